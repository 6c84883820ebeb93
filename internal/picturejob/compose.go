package picturejob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// composer draws an animation's patches on its canvas, and gives the canvas as each frame.
type composer struct {
	picture.Reader
	env *media.Env

	patches       picture.Reader // in the canvas's layout
	layout        picture.Layout
	canvas, saved []byte
	last          picture.Frame
	row, unread   []byte
}

func (c *composer) NextFrame() (picture.Frame, error) {
	if c.patches == nil {
		c.patches = &converter{Reader: c.Reader, env: c.env, choose: func(f *picture.Frame) picture.Layout {
			return picture.Layout{Model: modelOf(f.Model.IsGray(), true), Depth: f.Depth}
		}}
	}
	patch, err := c.patches.NextFrame()
	if err != nil {
		return patch, err
	}
	info := c.Info()
	if c.canvas == nil {
		size := info.Width * info.Height * patch.PixelBytes()
		if err := c.env.Reserve(2 * int64(size)); err != nil {
			return patch, err
		}
		c.layout, c.canvas = patch.Layout, media.Sized([]byte(nil), size)
	}
	for y := range c.last.Height {
		switch area := c.area(&c.last, y); c.last.Dispose {
		case picture.DisposeClear:
			clear(area)
		case picture.DisposePrevious:
			copy(area, c.saved[y*len(area):])
		}
	}
	c.last, c.saved, c.unread = patch, c.saved[:0], c.canvas
	for y := range patch.Height {
		if err := c.drawRow(c.area(&patch, y)); err != nil {
			return patch, err
		}
	}
	return picture.Frame{Width: info.Width, Height: info.Height, Layout: c.layout, Delay: patch.Delay, Meta: patch.Meta}, nil
}

func (c *composer) area(patch *picture.Frame, y int) []byte {
	return c.canvas[((patch.Y+y)*c.Info().Width+patch.X)*c.layout.PixelBytes():][:patch.RowBytes()]
}

func (c *composer) drawRow(area []byte) error {
	if c.last.Dispose == picture.DisposePrevious {
		c.saved = append(c.saved, area...)
	}
	if !c.last.Blend {
		return c.patches.ReadRows(area)
	}
	c.row = media.Sized(c.row, len(area))
	err := c.patches.ReadRows(c.row)
	layOver(area, c.layout, c.row, 0xFFFF)
	return err
}

// layOver takes a 16-bit opacity at either depth.
func layOver(pixels []byte, layout picture.Layout, layer []byte, opacity uint16) {
	if layout.Depth == 16 {
		filters.Over(media.View[uint16](pixels), layout.Model.Channels(), media.View[uint16](layer), opacity)
	} else {
		filters.Over(pixels, layout.Model.Channels(), layer, uint8((int(opacity)+128)/257))
	}
}

func (c *composer) ReadRows(rows []byte) error {
	c.unread = c.unread[copy(rows, c.unread):]
	return nil
}
