package ffmpeg

import (
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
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
	s.cutShort, s.isChecked = found.CutShort, !found.Chained
	if found.HasGaps {
		s.damage = "some of its pages are missing"
	}
	if found.Comments != nil {
		h.Meta = sound.Metadata{}
		flac.ReadOggMetadata(h, found.Comments, found.Blocks, s.tally)
	}
	if found.Chained {
		h.Meta.Note(sound.Text, "", "the tags of the streams that are joined on")
		s.listing.isGuess = true
	}
	if h.Coding.Name == opus.Name && found.Samples > 0 {
		h.Coding.BitRate = int(min(8*found.SoundBytes*int64(h.Rate)/found.Samples, math.MaxInt32))
	}
	return s.readTrailer(found.End)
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
