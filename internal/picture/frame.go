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
	if m == Indexed {
		return 1
	}
	return int(m)
}

// HasAlpha reports whether a pixel has an alpha sample.
func (m Model) HasAlpha() bool { return m == GrayAlpha || m == RGBA }

// IsGray reports whether a pixel has one colour sample.
func (m Model) IsGray() bool { return m == Gray || m == GrayAlpha }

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

	// In an animation, a frame is a patch inside the canvas.
	X, Y    int
	Delay   time.Duration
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
