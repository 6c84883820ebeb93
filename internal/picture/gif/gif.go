// Package gif reads and writes GIF89a. Frames keep their palettes and their places.
package gif

import (
	"bytes"
	"image/color"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const formatName = "gif"

// Format is GIF. It fits a palette to a frame that has none.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"gif"},
	Holds: picture.HoldsAlpha | picture.HoldsPalette | picture.HoldsPaletteAlpha | picture.HoldsAnimation | picture.HoldsPatches |
		picture.HoldsICC | picture.HoldsXMP | picture.HoldsText,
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

	hasPalette     = 0x80
	isInterlaced   = 0x40
	paletteDepth   = 0x07 // 1 less than the bits of an index
	eightBitColour = 0x70

	hasTransparency = 0x01
	waitsForUser    = 0x02
	disposalShift   = 2
	disposalMask    = 0x07

	tick     = 10 * time.Millisecond
	maxShort = 65535

	// A pixel's width over its height is (byte + aspectOffset) / aspectUnit, and 0 states none.
	aspectOffset = 15
	aspectUnit   = 64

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

// native is the fields of the source's header, and of a frame's, that no picture shows.
type native struct {
	background byte        // its index
	behind     color.NRGBA // its colour, or zero if the header has none
	aspect     byte
	plays      int  // which a still picture may state too
	waits      bool // the frame does, for a key or a click
}

func (n *native) Stripped() picture.Native { return n }

func damaged(cause string) error { return media.Damaged("GIF", cause) }
