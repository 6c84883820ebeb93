// Package png streams PNG and APNG (PNG, third edition). Only an interlaced
// picture is held, and of that only the even rows.
package png

import (
	"bytes"
	"image/color"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

//go:generate go run -C ../../../tools/asmgen ./png -pkg png -out ../../internal/picture/png/kernels_amd64.s -stubs ../../internal/picture/png/stubs_asm.go

const (
	formatName = "png"
	signature  = "\x89PNG\r\n\x1a\n"
)

// Format is PNG.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"png", "apng"},
	Holds: picture.HoldsGray | picture.HoldsAlpha | picture.HoldsGrayAlpha | picture.HoldsDeep | picture.HoldsPalette | picture.HoldsPaletteAlpha |
		picture.HoldsAnimation | picture.HoldsPatches | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP |
		picture.HoldsIPTC | picture.HoldsText | picture.HoldsResolution | picture.HoldsColour,
	Sniff:  func(head []byte) bool { return bytes.HasPrefix(head, []byte(signature[:4])) },
	Open:   open,
	Create: create,
}

// colourTypes is table 9.
var colourTypes = map[picture.Model]byte{picture.Gray: 0, picture.RGB: 2, picture.Indexed: 3, picture.GrayAlpha: 4, picture.RGBA: 6}

// storage is how pixels lie in the file.
type storage struct {
	model picture.Model
	bits  int // of a sample
}

func (s storage) rowBytes(width int) int { return (width*s.model.Channels()*s.bits + 7) / 8 }

// filterStep is the distance to the byte that filters take as the left neighbour.
func (s storage) filterStep() int { return s.rowBytes(1) }

// takesFilters is false for palettes and packed samples, as section 12.7 advises.
func (s storage) takesFilters() bool { return s.model != picture.Indexed && s.bits >= 8 }

// native is how the source stored its pixels, which some chunks are relative to.
type native struct {
	stored  storage
	palette []color.NRGBA
}

func (n *native) Stripped() picture.Native { return n }

func damaged(cause string) error { return media.Damaged("PNG", cause) }
