package picturejob

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

func modelOf(gray, alpha bool) picture.Model {
	model := picture.RGB
	if gray {
		model = picture.Gray
	}
	if alpha {
		model++
	}
	return model
}

func hasAlpha(frame *picture.Frame) bool {
	return frame.Model.HasAlpha() || slices.ContainsFunc(frame.Palette, func(c color.NRGBA) bool { return c.A != 255 })
}

// direct is a frame's layout without a palette.
func direct(frame *picture.Frame) picture.Layout {
	return picture.Layout{Model: modelOf(frame.Model.IsGray(), hasAlpha(frame)), Depth: frame.Depth}
}

func colourChannels(model picture.Model) int {
	if model.IsGray() {
		return 1
	}
	return 3
}

// converter changes each frame to the layout that choose gives. Colour never becomes grey.
type converter struct {
	picture.Reader
	env        *media.Env
	choose     func(*picture.Frame) picture.Layout
	background color.NRGBA

	from, to picture.Frame
	stored   []byte
	scratch  [3][]byte
}

func (j *job) convert(r picture.Reader, choose func(*picture.Frame) picture.Layout) picture.Reader {
	return &converter{Reader: r, env: j.work.Env, choose: choose, background: j.options.Background}
}

func (c *converter) NextFrame() (_ picture.Frame, err error) {
	if c.from, err = c.Reader.NextFrame(); err != nil {
		return c.from, err
	}
	c.to = c.from
	if c.from.Layout == c.choose(&c.from) {
		return c.to, nil
	}
	c.to.Layout = c.choose(&c.from)
	c.to.Palette = nil
	c.to.Bits = 0
	c.to.Key = nil
	if icc := c.to.Meta.ICC; len(icc) >= 20 && string(icc[16:20]) == "GRAY" && !c.to.Model.IsGray() {
		c.env.Warn("the grey colour profile is dropped, because the output is RGB")
		c.to.Meta.ICC = nil
	}
	return c.to, nil
}

func (c *converter) ReadRows(rows []byte) error {
	if c.from.Layout == c.to.Layout {
		return c.Reader.ReadRows(rows)
	}
	pixels := len(rows) / c.to.PixelBytes()
	c.stored = media.Sized(c.stored, pixels*c.from.PixelBytes())
	if err := c.Reader.ReadRows(c.stored); err != nil {
		return err
	}
	src, layout := c.stored, c.from.Layout
	// next is where a stage writes: the last one straight into rows.
	next := func(stage int, to picture.Layout) []byte {
		layout = to
		if to == c.to.Layout {
			return rows
		}
		c.scratch[stage] = media.Sized(c.scratch[stage], pixels*to.PixelBytes())
		return c.scratch[stage]
	}
	if layout.Model == picture.Indexed {
		dst := next(0, direct(&c.from))
		expandPalette(dst, src, c.from.Palette, layout.Model.Channels())
		src = dst
	}
	if from := layout; from.Depth != c.to.Depth {
		dst := next(1, picture.Layout{Model: from.Model, Depth: c.to.Depth})
		if from.Depth == 8 {
			filters.Rescale(media.View[uint16](dst), src)
		} else {
			filters.Rescale(dst, media.View[uint16](src))
		}
		src = dst
	}
	if layout.Model != c.to.Model && layout.Depth == 16 {
		changeModel(c, media.View[uint16](rows), media.View[uint16](src), layout.Model)
	} else if layout.Model != c.to.Model {
		changeModel(c, rows, src, layout.Model)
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

func changeModel[T vec.Level](c *converter, dst, src []T, from picture.Model) {
	to, white := c.to.Model, ^T(0)
	if !from.HasAlpha() || to.HasAlpha() {
		addChannels(dst, src, to, from)
		return
	}
	if from.IsGray() != to.IsGray() {
		c.scratch[2] = media.Sized(c.scratch[2], 2*len(media.View[byte](src)))
		addChannels(media.View[T](c.scratch[2]), src, picture.RGBA, from)
		src = media.View[T](c.scratch[2])
	}
	for i := to.Channels(); i < len(src); i += to.Channels() + 1 {
		if src[i] != white {
			c.env.Warn("the output has no alpha, so the picture is flattened onto the background")
			break
		}
	}
	filled := copy(dst, []T{T(c.background.R) * (white / 255), T(c.background.G) * (white / 255), T(c.background.B) * (white / 255)}[:to.Channels()])
	for filled < len(dst) {
		filled += copy(dst[filled:], dst[:filled])
	}
	filters.Over(dst, to.Channels(), src, white)
}

// addChannels spreads grey to RGB, and adds an opaque alpha.
func addChannels[T vec.Level](dst, src []T, to, from picture.Model) {
	toStep, fromStep := to.Channels(), from.Channels()
	for c := range toStep {
		source := min(c, colourChannels(from)-1)
		if isAlpha := c == colourChannels(to); isAlpha && from.HasAlpha() {
			source = fromStep - 1
		} else if isAlpha {
			for i := c; i < len(dst); i += toStep {
				dst[i] = ^T(0)
			}
			continue
		}
		for i, k := c, source; i < len(dst); i, k = i+toStep, k+fromStep {
			dst[i] = src[k]
		}
	}
}
