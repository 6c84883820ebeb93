package picturejob

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/gif"
)

// keepsPatches reports whether an animation can pass through as it is stored.
func (j *job) keepsPatches(in *input, change picture.Change) bool {
	info, first := in.Info(), &in.first
	if !info.Animated || !j.keepsFormat || !j.output.Holds.Has(picture.HoldsPatches) || j.options.Frame > 0 || !isPixelByPixel(change) {
		return false
	}
	// Only in GIF may the first frame be smaller than the canvas.
	covers := first.Width == info.Width && first.Height == info.Height
	// A step on a translucent patch would differ from one on the picture that it helps to make.
	isTranslucent := first.Model.HasAlpha() || slices.ContainsFunc(first.Palette, func(c color.NRGBA) bool { return c.A != 0 && c.A != 255 })
	return (covers || j.output == gif.Format) && (!change.Levels || !isTranslucent)
}

// composer draws an animation's patches on its canvas, and gives the canvas as each frame.
// A frame whose rows are not read costs only the area of its patch.
type composer struct {
	env     *media.Env
	patches picture.Reader // in the canvas's layout
	info    picture.Info

	last   picture.Frame // the patch that was drawn last
	canvas buffer
	saved  buffer // what lay under it, if that is to be put back
	row    buffer
	unread []byte
}

func (p *pass) compose(animation picture.Reader) *composer {
	return &composer{env: p.env, patches: p.convert(animation, withAlpha), info: animation.Info()}
}

func (c *composer) Info() picture.Info { return c.info }

func (c *composer) NextFrame() (picture.Frame, error) {
	patch, err := c.nextPatch()
	if err != nil {
		return patch, err
	}
	c.dispose()
	err = c.draw(patch)
	c.unread = c.canvas.bytes
	return picture.Frame{Width: c.info.Width, Height: c.info.Height, Layout: patch.Layout, Delay: patch.Delay, Meta: patch.Meta}, err
}

// nextPatch makes the canvas for the first patch, and frees it after the last.
func (c *composer) nextPatch() (picture.Frame, error) {
	patch, err := c.patches.NextFrame()
	switch {
	case err != nil:
		c.unread = nil
		c.canvas.free()
		c.saved.free()
		c.row.free()
	case c.canvas.bytes == nil: // new memory is zero, which is transparent
		err = c.canvas.resize(c.env, c.info.Width*c.info.Height*patch.PixelBytes())
	}
	return patch, err
}

// area is the canvas under row y of a patch.
func (c *composer) area(patch *picture.Frame, y int) []byte {
	return c.canvas.bytes[((patch.Y+y)*c.info.Width+patch.X)*patch.PixelBytes():][:patch.RowBytes()]
}

func (c *composer) dispose() {
	for y := range c.last.Height {
		switch area := c.area(&c.last, y); c.last.Dispose {
		case picture.DisposeClear:
			clear(area)
		case picture.DisposePrevious:
			copy(area, c.saved.bytes[y*len(area):])
		}
	}
}

func (c *composer) draw(patch picture.Frame) error {
	c.last = patch
	if patch.Dispose == picture.DisposePrevious {
		if err := c.saved.resize(c.env, patch.Height*patch.RowBytes()); err != nil {
			return err
		}
		for y := range patch.Height {
			copy(c.saved.bytes[y*patch.RowBytes():], c.area(&patch, y))
		}
	}
	for y := range patch.Height {
		if err := c.drawRow(c.area(&patch, y)); err != nil {
			return err
		}
	}
	return nil
}

func (c *composer) drawRow(area []byte) error {
	if !c.last.Blend {
		return c.patches.ReadRows(area)
	}
	if err := c.row.resize(c.env, len(area)); err != nil {
		return err
	}
	if err := c.patches.ReadRows(c.row.bytes); err != nil {
		return err
	}
	layOver(area, c.last.Layout, c.row.bytes, opaque)
	return nil
}

func (c *composer) ReadRows(rows []byte) error {
	c.unread = c.unread[copy(rows, c.unread):]
	return nil
}

// opacity is one share at both depths.
type opacity struct {
	at8  uint8
	at16 uint16
}

var opaque = opacity{0xFF, 0xFFFF}

// layOver takes a layer in the layout of the pixels, with alpha.
func layOver(pixels []byte, layout picture.Layout, layer []byte, opacity opacity) {
	if layout.Depth == 16 {
		filters.Over(media.View[uint16](pixels), layout.Model.Channels(), media.View[uint16](layer), opacity.at16)
	} else {
		filters.Over(pixels, layout.Model.Channels(), layer, opacity.at8)
	}
}
