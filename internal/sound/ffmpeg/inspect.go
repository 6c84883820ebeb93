package ffmpeg

import (
	"encoding/binary"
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
	// ffmpeg trims Vorbis wrongly when its first page of sound is also its last.
	if h.Coding.Name == vorbis.Name && found.SoundPages == 1 && !found.Chained && !found.CutShort {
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
	const fileProperties, sizeAt, flagsAt, isBroadcast = "\xA1\xDC\xAB\x8C\x47\xA9\xCF\x11", 40, 88, 1
	for at, count := int64(30), 0; count < sound.ChunkItem.Limit(); count++ {
		object := s.peek(at, flagsAt+1)
		if string(object[:len(fileProperties)]) == fileProperties {
			s.cutShort = object[flagsAt]&isBroadcast == 0 && s.isPastEnd(le.Uint64(object[sizeAt:]))
			break
		}
		at += int64(le.Uint32(object[16:]))
	}
	return nil
}

func (s *source) inspectWave64() error {
	s.cutShort = s.isPastEnd(le.Uint64(s.peek(16, 8)))
	return nil
}

// inspectCAF also names the chunks that ffmpeg passes over.
func (s *source) inspectCAF() error {
	const headerSize = 12
	for at := int64(8); at+headerSize <= s.contents.Size() && s.tally.Admit(sound.ChunkItem, 0); {
		head := s.peek(at, headerSize)
		kind, size := string(head[:4]), binary.BigEndian.Uint64(head[4:])
		switch kind {
		case "desc", "data", "pakt", "kuki", "chan", "info", "free", "peak", "ovvw":
		case "mark", "regn", "inst":
			s.header.Meta.Note(sound.Marks, "", "CAF's "+kind)
		default:
			s.header.Meta.Note(sound.Text, "", "CAF's "+media.Text(head[:4]))
		}
		if size > uint64(s.contents.Size()-at-headerSize) {
			s.cutShort = s.isPastEnd(size+uint64(at)+headerSize) && size != math.MaxUint64
			break
		}
		at += headerSize + int64(size)
	}
	return nil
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
