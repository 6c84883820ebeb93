// Package picture is the contract between image formats and the jobs that use
// them: frames, rows, metadata, readers and writers. It knows no format and no
// filter.
package picture

import (
	"image/color"
	"time"
)

// Model says what a pixel's samples mean. Alpha is always straight and last.
type Model uint8

// The models. Indexed has one byte a pixel, always below len(Frame.Palette).
const (
	Gray Model = iota + 1
	GrayAlpha
	RGB
	RGBA
	Indexed
)

// Channels is the number of samples in a pixel, alpha included.
func (m Model) Channels() int {
	return [...]int{Gray: 1, GrayAlpha: 2, RGB: 3, RGBA: 4, Indexed: 1}[m]
}

// HasAlpha reports whether a pixel has an alpha sample.
func (m Model) HasAlpha() bool { return m == GrayAlpha || m == RGBA }

// IsGray reports whether a pixel has one colour sample.
func (m Model) IsGray() bool { return m == Gray || m == GrayAlpha }

// DirectModel is the model without a palette that is grey or RGB, with alpha or without.
func DirectModel(gray, alpha bool) Model {
	switch {
	case gray && alpha:
		return GrayAlpha
	case gray:
		return Gray
	case alpha:
		return RGBA
	}
	return RGB
}

// WithAlpha is GrayAlpha for grey, and else RGBA.
func (m Model) WithAlpha() Model { return DirectModel(m.IsGray(), true) }

// WithoutAlpha is Gray for grey, and else RGB.
func (m Model) WithoutAlpha() Model { return DirectModel(m.IsGray(), false) }

// ColourChannels is the number of a pixel's colour samples, once any palette is looked up.
func (m Model) ColourChannels() int { return m.WithoutAlpha().Channels() }

// Layout is the form of pixels in memory. Rows run from the top, with no
// padding. Samples span their depth's full range, and 16-bit ones are in the
// machine's byte order (see media.View).
type Layout struct {
	Model Model
	Depth int // 8 or 16; 8 for Indexed
}

// PixelBytes is the size of one pixel.
func (l Layout) PixelBytes() int { return l.Model.Channels() * l.Depth / 8 }

// Dispose says what becomes of a frame's area before the next is drawn.
type Dispose uint8

// The disposals.
const (
	DisposeKeep     Dispose = iota // leave it
	DisposeClear                   // make it transparent
	DisposePrevious                // put back what was there before
)

// Frame describes a still picture, a page, or one frame of an animation.
type Frame struct {
	Width, Height int // above 0
	Layout
	Palette []color.NRGBA // for Indexed: 1 to 256 entries; readers do not reuse it

	// How the source stored these same pixels, for a writer that can do so too.
	// Whatever changes the pixels clears what is then untrue.
	Bits int        // 1, 2 or 4 bits a Gray or Indexed sample, else 0
	Key  *[3]uint16 // the one transparent colour, as stored, that alpha was made from

	Delay time.Duration // how long a frame of an animation shows

	// Patch says that the frame is drawn on an animation's canvas, as the fields below
	// tell. Without it they are unset, and the frame is the whole of what shows.
	Patch   bool
	X, Y    int
	Dispose Dispose
	Blend   bool // drawn over the canvas by its alpha, instead of replacing it

	// A format with one set of metadata gives it with every frame, and writes
	// the first frame's.
	Meta Metadata
}

// RowBytes is the size of one row.
func (f *Frame) RowBytes() int { return f.Width * f.PixelBytes() }

// Info describes a whole file.
type Info struct {
	Frames int // 0 while unknown, which only a Netpbm stream may be

	// Animated says that frames are patches on a canvas that starts transparent.
	// Otherwise each frame is a whole picture of its own size, and the rest is unset.
	Animated      bool
	Width, Height int // the canvas
	Plays         int // times to play; 0 is for ever
}
