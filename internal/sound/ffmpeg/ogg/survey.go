package ogg

import (
	"bufio"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

// Findings is what a file's pages say of its first stream of sound.
type Findings struct {
	Comments []byte   // a Vorbis comment block, or nil
	Blocks   [][]byte // FLAC's other metadata blocks, with their headers
	// SoundBytes and Samples are of the stream's first link, and give its bit rate.
	SoundBytes, Samples int64
	SoundPages          int64

	Links    []int64 // where each stream with sound that follows it starts
	CutShort bool    // it has no last page
	HasGaps  bool    // pages are missing, or other bytes come between them
	End      int64   // of the last page
}

// stream follows the pages of the sound.
type stream struct {
	codec       *codec
	serial      uint32
	next        uint32 // page
	skipped     int64
	headers     packets
	headerBytes int64
	pastHeaders bool
	start       int64 // in the file
	isJoinedOn  bool
	hasSound    bool // so far
}

// Survey reads every page's header.
func Survey(env *media.Env, file io.Reader) (found Findings, err error) {
	from, memory := bufio.NewReaderSize(file, maxPage), env.NewHold()
	var s *stream
	for at, isAmongFirstPages := int64(0), false; ; {
		p, err := readPage(from)
		switch {
		case errors.Is(err, ErrNoPage):
			_, _ = from.Discard(1) // it was peeked
			at++
			continue
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			if errors.Is(err, io.ErrUnexpectedEOF) && from.Buffered() >= len(Mark) {
				found.CutShort, found.End = true, at+int64(from.Buffered())
			}
			return found, nil
		case err != nil:
			return found, err
		}
		found.HasGaps = found.HasGaps || at != found.End
		if c := codecOf(p.body()); p.is(begins) && c != nil && (s == nil || !isAmongFirstPages) {
			isJoinedOn := s != nil
			s = &stream{codec: c, serial: p.serial(), next: p.sequence(), skipped: preSkip(p.body()), start: at, isJoinedOn: isJoinedOn, pastHeaders: isJoinedOn}
		}
		at += int64(len(p))
		found.End, isAmongFirstPages = at, p.is(begins)
		if s != nil && p.serial() == s.serial {
			if err := s.add(p, &found, memory); err != nil {
				return found, err
			}
		}
	}
}

func (s *stream) add(p page, found *Findings, memory *media.Hold) error {
	// A recording of a broadcast joins it after the headers, at any page.
	found.HasGaps = found.HasGaps || p.sequence() != s.next && s.hasSound
	found.CutShort, s.next = !p.is(ends), p.sequence()+1
	if p.granule() > 0 {
		if err := s.addSound(p, found); err != nil {
			return err
		}
	}
	if s.pastHeaders {
		return nil
	}
	const copies = 3 // while a packet grows
	s.headerBytes += int64(len(p))
	if err := errors.Join(media.CheckMetadata(s.headerBytes), memory.Set(copies*s.headerBytes)); err != nil {
		return err
	}
	s.headers.add(p)
	for _, packet := range s.headers.whole {
		s.take(packet, found)
	}
	s.headers.whole = nil
	return nil
}

func (s *stream) addSound(p page, found *Findings) error {
	const maxLinks = 10_000
	if !s.isJoinedOn {
		found.SoundBytes, found.Samples = found.SoundBytes+int64(len(p.body())), p.granule()-s.skipped
		found.SoundPages++
	} else if !s.hasSound {
		found.Links = append(found.Links, s.start)
	}
	s.hasSound = true
	if len(found.Links) >= maxLinks {
		return media.OverLimit("10,000 streams in a row")
	}
	return nil
}

func (s *stream) take(packet []byte, found *Findings) {
	const frameSync = 0xFF
	switch {
	case s.pastHeaders, found.Comments == nil && codecOf(packet) == s.codec:
	case found.Comments == nil:
		found.Comments = append([]byte{}, packet[min(len(packet), len(s.codec.prefix)):]...)
		s.pastHeaders = !s.codec.isFLAC
	case len(packet) < len(s.codec.prefix) || packet[0] == frameSync:
		s.pastHeaders = true
	default:
		found.Blocks = append(found.Blocks, packet)
	}
}
