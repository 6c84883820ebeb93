package ffmpeg

import (
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/asf"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/mp4"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/ogg"
	"github.com/satkit-go/satkit/internal/sound/flac"
)

func (s *source) inspectMP4() error {
	file, err := mp4.Read(s.env, s.contents)
	if err != nil {
		return err
	}
	s.frames, s.cutShort = file.Frames(s.header.Rate), file.CutShort
	s.isChecked = s.frames != sound.UnknownLength
	meta := &s.header.Meta
	own := file.Metadata(s.tally, meta.Tags)
	meta.Tags, meta.Home = nil, own.Home
	meta.Add(own)
	// A track of chapters starts with the sound, so an unnamed first one only fills the time.
	if len(meta.Cues) > 1 && meta.Cues[0] == (sound.Cue{}) {
		meta.Cues = meta.Cues[1:]
	}
	return s.readTrailer(file.End)
}

func (s *source) inspectOgg() error {
	found, err := ogg.Survey(s.env, io.NewSectionReader(s.contents, 0, s.contents.Size()))
	if err != nil {
		return err
	}
	h := &s.header
	s.cutShort, s.isChecked = found.CutShort, true
	if found.HasGaps {
		s.damage = "some of its pages are missing"
	}
	if found.Comments != nil {
		h.Meta = sound.Metadata{}
		flac.ReadOggMetadata(h, found.Comments, found.Blocks, s.tally)
	}
	if found.Links != nil {
		h.Meta.Note(sound.Text, "", "the tags of the streams that are joined on")
		s.links = slices.Concat([]int64{0}, found.Links, []int64{found.End})
	}
	// ffmpeg trims Vorbis wrongly when its first page of sound is also its last.
	if h.Coding.Name == vorbis.Name && found.SoundPages == 1 && !found.CutShort {
		s.frames, s.untrimmed = found.Samples, true
	}
	if h.Coding.Name == opus.Name && found.Samples > 0 {
		h.Coding.BitRate = int(min(8*found.SoundBytes*int64(h.Rate)/found.Samples, math.MaxInt32))
	}
	return s.readTrailer(found.End)
}

// peek gives so many bytes at an offset, with zeros for those that the file lacks.
func (s *source) peek(offset int64, size int) []byte {
	data := make([]byte, size)
	_, _ = s.contents.ReadAt(data, offset) // ffmpeg reports a file that cannot be read
	return data
}

// isPastEnd takes a size that cannot be true for a writer's way of saying "unknown".
func (s *source) isPastEnd(offset uint64) bool {
	return offset > uint64(s.contents.Size()) && offset < 1<<60
}

func (s *source) inspectASF() error {
	file, err := asf.Read(s.contents, s.tally)
	if err != nil {
		return err
	}
	s.header.Meta.Tags = nil
	s.header.Meta.Add(file.Meta)
	if s.cutShort = s.isPastEnd(file.Size); s.cutShort || file.Size == 0 || file.Size > uint64(s.contents.Size()) {
		return nil
	}
	return s.readTrailer(max(file.End, int64(file.Size)))
}

// explain prefers our own word on a file that ffmpeg could not open.
func (s *source) explain(failure error) error {
	if s.demuxer == "mov" {
		if _, err := mp4.Read(s.env, s.contents); err != nil {
			return err
		}
	}
	return failure
}

// HoldsLossless reports, without ffmpeg, whether a file is M4A or Ogg in a lossless coding.
func HoldsLossless(contents *io.SectionReader) bool {
	head := make([]byte, sound.SniffBytes)
	_, _ = contents.ReadAt(head, 0) // what cannot be read is not
	if !isMP4(head) {
		return isOggOf("\x7FFLAC")(head)
	}
	file, err := mp4.Read(new(media.Env), contents)
	return err == nil && file.IsALAC()
}
