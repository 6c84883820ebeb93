package mp3

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// frameHeader is section 2.4.1.3 of ISO/IEC 11172-3.
type frameHeader uint32

const (
	mpeg25 = 0
	mpeg1  = 3
	layer3 = 1
)

func headerAt(data []byte) frameHeader {
	if len(data) < 4 {
		return 0
	}
	return frameHeader(binary.BigEndian.Uint32(data))
}

func (h frameHeader) version() int { return int(h >> 19 & 3) }
func (h frameHeader) layer() int   { return int(h >> 17 & 3) }

func (h frameHeader) isValid() bool {
	return h>>21 == 0x7FF && h.version() != 1 && h.layer() != 0 && h>>12&15 != 15 && h>>10&3 != 3
}

func (h frameHeader) channels() int { return 2 - int(h>>6&3)/3 }

func (h frameHeader) rate() int { return [4]int{44100, 48000, 32000}[h>>10&3] >> min(3-h.version(), 2) }

func (h frameHeader) samples() int { return 576 << (h.version() / mpeg1) }

// size is 0 for a free bit rate.
func (h frameHeader) size() int {
	kilobits := [2][16]int{{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}, {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}}[h.version()/mpeg1][h>>12&15]
	return h.samples()*125*kilobits/h.rate() + int(h>>9&1)*min(kilobits, 1)
}

func (h frameHeader) sideInfoEnd() int {
	return 4 + [2][2]int{{9, 17}, {17, 32}}[h.version()/mpeg1][h.channels()-1]
}

// continues reports whether h could be a frame of the same stream.
func (h frameHeader) continues(first frameHeader) bool {
	const versionLayerRate = 0x001E0C00
	return h.isValid() && (h^first)&versionLayerRate == 0 && h.channels() == first.channels() && h.size() > h.sideInfoEnd()
}

// searchBytes is how far into a file its first frame is looked for.
const searchBytes = 16 << 10

// SkipToFrames passes over what comes before three frames in a row, as in a recording of
// a broadcast or after a tag with spare padding. If there are none, it reads nothing.
func SkipToFrames(env *media.Env, src *media.Source) bool {
	head, _ := src.Peek(searchBytes)
	for start := range head {
		first, at, run := headerAt(head[start:]), start, 0
		for first.layer() == layer3 && run < 3 && at < len(head) && headerAt(head[at:]).continues(first) {
			at, run = at+headerAt(head[at:]).size(), run+1
		}
		if run == 3 {
			if len(bytes.TrimLeft(head[:start], "\x00")) > 0 {
				env.Lose(media.LostUnexplained, "bytes before the first MP3 frame are dropped")
			}
			_, _ = src.Discard(start) // it was peeked
			return true
		}
	}
	return false
}

// splitter gives the decoder whole frames and nothing else, because the library takes
// any four likely bytes for a header, and a cut for the end.
type splitter struct {
	src         *media.Source
	tally       *sound.Tally
	first       frameHeader
	frame       []byte
	count       int64
	cut         bool
	skipped     int            // bytes that were no frame, between frames
	unexplained bool           // there were others than zeros behind the last frame
	tags        sound.Metadata // from between and behind the frames
	err         error
}

func (s *splitter) Read(data []byte) (int, error) {
	if len(s.frame) == 0 && s.err == nil {
		s.frame, s.err = s.next()
	}
	if s.err != nil {
		return 0, s.err
	}
	n := copy(data, s.frame)
	s.frame = s.frame[n:]
	return n, nil
}

// next's frame is valid until the source is next read.
func (s *splitter) next() ([]byte, error) {
	for junk := 0; ; {
		head, err := s.src.Peek(id3.Version1Size + 1)
		if len(head) < 4 || err != nil && !errors.Is(err, io.EOF) {
			s.cut = s.cut || junk == 0 && len(head) > 0 && head[0] == 0xFF
			return nil, err
		}
		h, isUsed := headerAt(head), head[0] != 0
		switch {
		case trailer.TagSize(head) > 0 && (junk == 0 || head[0] != 'T' || len(head) == id3.Version1Size): // "TAG" may be chance
			if err := s.readTag(trailer.TagSize(head)); err != nil {
				return nil, err
			}
			continue
		case h.isValid() && h.layer() == layer3 && h.size() > 0:
			frame, _ := s.src.Peek(h.size() + 4)
			// After junk, one header proves little; the next must follow it.
			chained := len(frame) > h.size() && headerAt(frame[h.size():]).continues(h)
			if chained && junk == 0 && !h.continues(s.first) {
				return nil, media.Unsupported("MP3", "a change of rate or channels in mid-stream")
			}
			if !h.continues(s.first) || junk > 0 && !chained {
				break
			}
			s.cut = len(frame) < h.size()
			if s.cut {
				return nil, io.EOF
			}
			s.count, s.skipped, s.unexplained = s.count+1, s.skipped+junk, false
			_, err = s.src.Discard(h.size())
			return frame[:h.size()], err
		}
		junk++
		s.unexplained = s.unexplained || isUsed
		_, _ = s.src.Discard(1) // it was peeked
	}
}

func (s *splitter) readTag(size int64) error {
	tag, err := s.tally.Read(s.src, size)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		s.unexplained = true // if its size is what is wrong, frames may follow
		return io.EOF
	} else if err != nil {
		return err
	}
	s.tags.Add(trailer.ParseTag(tag, s.tally))
	return s.tally.Err()
}
