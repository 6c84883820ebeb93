package picturejob

import (
	"image/color"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// convert changes each frame to the layout that choose gives. That may have another
// depth, but makes no palette, never makes colour grey, and never drops alpha.
func (p *pass) convert(r picture.Reader, choose func(*picture.Frame) picture.Layout) picture.Reader {
	return &converter{Reader: r, pass: p, choose: choose, conversion: conversion{env: p.env}}
}

type converter struct {
	picture.Reader
	pass       *pass
	choose     func(*picture.Frame) picture.Layout
	from       picture.Frame
	to         picture.Layout
	conversion conversion
}

func (c *converter) NextFrame() (_ picture.Frame, err error) {
	if c.from, err = c.Reader.NextFrame(); err != nil {
		return c.from, err
	}
	c.to = c.choose(&c.from)
	return c.pass.inLayout(c.from, c.to), nil
}

func (c *converter) ReadRows(rows []byte) error {
	return c.conversion.readRows(rows, c.to, c.Reader, &c.from)
}

// inLayout describes a frame as it is after a conversion, and states the change.
func (p *pass) inLayout(frame picture.Frame, to picture.Layout) picture.Frame {
	if frame.Layout == to {
		return frame
	}
	p.state(picture.Change{Levels: frame.Depth != to.Depth})
	frame.Layout, frame.Palette, frame.Bits, frame.Key = to, nil, 0, nil
	return frame
}

// conversion is the memory for changing the layout of pixels.
type conversion struct {
	env                        *media.Env
	stored, expanded, rescaled buffer
}

// readRows reads rows of a frame in another layout than its own.
func (c *conversion) readRows(rows []byte, to picture.Layout, r picture.Reader, from *picture.Frame) error {
	if from.Layout == to {
		return r.ReadRows(rows)
	}
	if err := c.stored.resize(c.env, len(rows)/to.PixelBytes()*from.PixelBytes()); err != nil {
		return err
	}
	if err := r.ReadRows(c.stored.bytes); err != nil {
		return err
	}
	return c.run(rows, to, c.stored.bytes, from)
}

// run looks up the palette, changes the depth, and adds channels, each only if needed.
func (c *conversion) run(dst []byte, to picture.Layout, src []byte, from *picture.Frame) error {
	// room is where a stage writes: the last one straight into dst.
	room := func(scratch *buffer, layout picture.Layout) ([]byte, error) {
		if layout == to {
			return dst, nil
		}
		err := scratch.resize(c.env, len(dst)/to.PixelBytes()*layout.PixelBytes())
		return scratch.bytes, err
	}
	layout := direct(from)
	if from.Model == picture.Indexed {
		layout.Model = picture.DirectModel(false, to.Model.HasAlpha())
		expanded, err := room(&c.expanded, layout)
		if err != nil {
			return err
		}
		expandPalette(expanded, src, from.Palette, layout.Model.Channels())
		src = expanded
	}
	if layout.Depth != to.Depth {
		layout.Depth = to.Depth
		rescaled, err := room(&c.rescaled, layout)
		if err != nil {
			return err
		}
		rescale(rescaled, to.Depth, src)
		src = rescaled
	}
	switch {
	case layout.Model == to.Model:
	case to.Depth == 16:
		addChannels(media.View[uint16](dst), media.View[uint16](src), to.Model, layout.Model)
	default:
		addChannels(dst, src, to.Model, layout.Model)
	}
	return nil
}

func expandPalette(dst, indexes []byte, palette []color.NRGBA, channels int) {
	for i, index := range indexes {
		entry, pixel := palette[index], dst[i*channels:][:channels]
		pixel[0], pixel[1], pixel[2] = entry.R, entry.G, entry.B
		if channels == 4 {
			pixel[3] = entry.A
		}
	}
}

// rescale fills dst from samples of the other depth.
func rescale(dst []byte, depth int, src []byte) {
	if depth == 16 {
		filters.Rescale(media.View[uint16](dst), src)
	} else {
		filters.Rescale(dst, media.View[uint16](src))
	}
}

// addChannels spreads grey to RGB, and adds an opaque alpha.
func addChannels[T vec.Level](dst, src []T, to, from picture.Model) {
	toStep, fromStep := to.Channels(), from.Channels()
	copyChannel := func(toChannel, fromChannel int) {
		for i, k := toChannel, fromChannel; i < len(dst); i, k = i+toStep, k+fromStep {
			dst[i] = src[k]
		}
	}
	for channel := range to.ColourChannels() {
		copyChannel(channel, min(channel, from.ColourChannels()-1))
	}
	if from.HasAlpha() {
		copyChannel(toStep-1, fromStep-1)
	} else if to.HasAlpha() {
		for i := toStep - 1; i < len(dst); i += toStep {
			dst[i] = ^T(0)
		}
	}
}
