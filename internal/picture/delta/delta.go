// Package delta turns the whole frames of an animation into patches of what changed.
// It knows no format: each states its Rules, and codes the patches itself.
package delta

import (
	"errors"
	"image"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Coder is a format's writer.
type Coder interface {
	picture.Writer
	// Rules is asked once, and only if the frames are whole.
	Rules(first *picture.Frame) Rules
	// WritePatch then takes the place of NextFrame and WriteRows. It keeps no pixels.
	WritePatch(*Patch) error
}

// Rules say what a format's patches can do. The zero value allows only rectangles that
// replace what is under them.
type Rules struct {
	RGBA bool // frames, which must have 8-bit colour or a palette, become RGBA
	// Palette, if set, is the frames' own with a transparent entry, which Blends needs of a palette.
	Palette []color.NRGBA

	Blends bool // a patch may have transparent gaps, through which the canvas shows
	// OnlyBlends says that no patch can make a pixel transparent, so a disposal must.
	// Every pixel is then opaque or all zeros.
	OnlyBlends bool
	Clears     bool // picture.DisposeClear may be used
	Restores   bool // picture.DisposePrevious may be used

	// Widen, if set, gives the area to write for one that changed. It may pass the canvas.
	Widen func(changed image.Rectangle) image.Rectangle
	// Prepare, if set, may alter each frame before it is compared with the last, which
	// is as Prepare left it. Before the first frame the last is transparent.
	Prepare func(next, last Canvas) error
}

// Canvas is a whole frame.
type Canvas struct {
	Pixels        []byte
	Width, Height int
	pixelBytes    int
}

func (c Canvas) bounds() image.Rectangle { return image.Rect(0, 0, c.Width, c.Height) }

// row is row y of the canvas, between the sides of an area.
func (c Canvas) row(area image.Rectangle, y int) []byte {
	return c.Pixels[(y*c.Width+area.Min.X)*c.pixelBytes:][:area.Dx()*c.pixelBytes]
}

// Wrap returns a Writer that gives the coder whole frames of an animation as patches.
// A still picture passes through as it is, and so do frames that are all patches already.
func Wrap(env *media.Env, info picture.Info, coder Coder) picture.Writer {
	if !info.Animated || info.Frames < 2 {
		return coder
	}
	return &writer{env: env, coder: coder}
}

// writer stays one frame behind, since a patch's disposal depends on the next frame.
type writer struct {
	env   *media.Env
	coder Coder
	rules Rules

	first, frame picture.Frame
	next         Canvas
	filled       int // bytes of next

	pending    Patch // with no area before the first frame
	comparison comparison
}

func (w *writer) NextFrame(frame picture.Frame) error {
	w.frame, w.filled = frame, 0
	switch {
	case frame.Patch:
		return w.coder.NextFrame(frame)
	case w.first.Width == 0:
		return w.begin()
	case !w.suitsFirst(&frame):
		return errors.New("its frames differ in size or in kind of pixel, so they make no animation; pick one with --frame K")
	}
	return nil
}

func (w *writer) suitsFirst(frame *picture.Frame) bool {
	first := &w.first
	return frame.Width == first.Width && frame.Height == first.Height &&
		(w.rules.RGBA || frame.Layout == first.Layout && slices.Equal(frame.Palette, first.Palette))
}

func (w *writer) begin() error {
	w.first, w.rules = w.frame, w.coder.Rules(&w.frame)
	canvas := Canvas{Width: w.first.Width, Height: w.first.Height, pixelBytes: w.described().PixelBytes()}
	canvases := []*Canvas{&w.next, &w.pending.shown, &w.pending.under}
	size := canvas.Width * canvas.Height * canvas.pixelBytes
	if err := w.env.Reserve(int64(len(canvases)) * int64(size)); err != nil {
		return err
	}
	for _, c := range canvases {
		*c = canvas
		c.Pixels = media.Sized[byte](nil, size) // new memory is zero, which is transparent
	}
	w.comparison = newComparison(canvas)
	return nil
}

// described is the frame as the canvas holds it.
func (w *writer) described() picture.Frame {
	frame := w.frame
	if w.rules.RGBA {
		frame.Layout, frame.Palette, frame.Bits, frame.Key = picture.Layout{Model: picture.RGBA, Depth: 8}, nil, 0, nil
	} else if w.rules.Palette != nil {
		frame.Palette = w.rules.Palette
	}
	return frame
}

func (w *writer) WriteRows(rows []byte) error {
	switch {
	case w.frame.Patch:
		return w.coder.WriteRows(rows)
	case w.rules.RGBA:
		w.filled = len(AppendRGBA(w.next.Pixels[:w.filled], rows, &w.frame))
	default:
		w.filled += copy(w.next.Pixels[w.filled:], rows)
	}
	if w.filled < len(w.next.Pixels) {
		return nil
	}
	if w.rules.Prepare != nil {
		if err := w.rules.Prepare(w.next, w.pending.shown); err != nil {
			return err
		}
	}
	return w.advance()
}

// advance writes the pending patch, and makes the next frame pending.
func (w *writer) advance() error {
	p := &w.pending
	next := Patch{Frame: w.described(), IsFirst: p.Width == 0, shown: w.next, under: p.under, blends: w.rules.Blends}
	area, spare := w.next.bounds(), p.shown
	if !next.IsFirst {
		changed := w.chooseDisposal()
		area, next.isRepeat = w.areaFor(changed), changed.Empty()
		if err := w.coder.WritePatch(p); err != nil {
			return err
		}
		next.under, spare = p.dispose()
	}
	next.place(area)
	w.pending, w.next = next, spare
	return nil
}

// areaFor is never empty, since a frame that repeats the last is still a frame.
func (w *writer) areaFor(changed image.Rectangle) image.Rectangle {
	switch {
	case changed.Empty():
		return image.Rect(0, 0, 1, 1)
	case w.rules.Widen != nil:
		return w.rules.Widen(changed).Intersect(w.next.bounds())
	}
	return changed
}

func (w *writer) Close() error {
	if w.pending.Width > 0 {
		if err := w.coder.WritePatch(&w.pending); err != nil {
			return err
		}
	}
	return w.coder.Close()
}

// AppendRGBA appends rows of a frame that is RGB, RGBA or Indexed, at 8 bits.
func AppendRGBA(pixels, rows []byte, frame *picture.Frame) []byte {
	switch frame.Model {
	case picture.Indexed:
		for _, index := range rows {
			entry := frame.Palette[index]
			pixels = append(pixels, entry.R, entry.G, entry.B, entry.A)
		}
	case picture.RGB:
		for i := 0; i < len(rows); i += 3 {
			pixels = append(pixels, rows[i], rows[i+1], rows[i+2], opaque)
		}
	default:
		pixels = append(pixels, rows...)
	}
	return pixels
}
