// Package gif reads and writes GIF89a. Frames keep their palettes and their places.
package gif

import (
	"bytes"
	"io"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Format is GIF. It fits a palette to a frame that has none.
var Format = &picture.Format{
	Name:       "gif",
	Extensions: []string{"gif"},
	Holds:      picture.HoldsAlpha | picture.HoldsPalette | picture.HoldsPaletteAlpha | picture.HoldsAnimation | picture.HoldsPatches | picture.HoldsICC | picture.HoldsXMP,
	Sniff: func(head []byte) bool {
		return bytes.HasPrefix(head, []byte("GIF89a")) || bytes.HasPrefix(head, []byte("GIF87a"))
	},
	Open:   open,
	Create: create,
}

// From sections 18 to 27.
const (
	introducesExtension = 0x21
	introducesImage     = 0x2C
	trailer             = 0x3B

	labelPlainText   = 0x01
	labelControl     = 0xF9
	labelComment     = 0xFE
	labelApplication = 0xFF

	hasPalette   = 0x80
	isInterlaced = 0x40

	tick = 10 * time.Millisecond

	loopApplication = "NETSCAPE2.0"
	iccApplication  = "ICCRGBG1012"
	xmpApplication  = "XMP DataXMP"
)

// xmpTrailer follows XMP, which is not cut into sub-blocks, and leads a reader that
// takes it for them to their end.
var xmpTrailer = func() []byte {
	ramp := []byte{1}
	for i := range 256 {
		ramp = append(ramp, byte(255-i))
	}
	return append(ramp, 0)
}()

// native is the background's index, and other applications' extensions, whole.
type native struct {
	background byte
	plays      int // which a still picture may state too
	extensions []byte
}

func (n *native) Stripped() picture.Native { return &native{background: n.background, plays: n.plays} }

func damaged(cause string) error { return media.Damaged("GIF", cause) }

// subBlocks reads the data of a run of sub-blocks (section 15).
type subBlocks struct {
	src   *media.Source
	left  int
	ended bool
}

func (s *subBlocks) ReadByte() (byte, error) {
	if s.left == 0 && !s.ended {
		size, err := s.src.ReadByte()
		if err != nil {
			return 0, media.CutShort("GIF", err)
		}
		s.left, s.ended = int(size), size == 0
	}
	if s.ended {
		return 0, io.EOF
	}
	s.left--
	b, err := s.src.ReadByte()
	if err != nil {
		err = media.CutShort("GIF", err)
	}
	return b, err
}

func (s *subBlocks) Read(data []byte) (n int, err error) {
	for ; n < len(data); n++ {
		if data[n], err = s.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}

func (s *subBlocks) skip() error {
	for !s.ended {
		if _, err := s.src.Discard(s.left); err != nil {
			return media.CutShort("GIF", err)
		}
		size, err := s.src.ReadByte()
		if err != nil {
			return media.CutShort("GIF", err)
		}
		s.left, s.ended = int(size), size == 0
	}
	return nil
}

func appendSubBlocks(file, data []byte) []byte {
	for len(data) > 0 {
		n := min(len(data), 255)
		file, data = append(append(file, byte(n)), data[:n]...), data[n:]
	}
	return append(file, 0)
}
