package picturejob

import (
	"image/color"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// flattener lays frames that have an alpha channel over a background.
// Grey frames take only a grey one.
type flattener struct {
	picture.Reader
	pass       *pass
	background *color.NRGBA // nil for white, which the user did not ask for
	from, to   picture.Layout
	stored     buffer
	hasShown   bool // the background, through some pixel
}

func (f *flattener) NextFrame() (picture.Frame, error) {
	frame, err := f.Reader.NextFrame()
	f.from = frame.Layout
	if err == nil && frame.Model.HasAlpha() {
		// Whether any pixel changes is known only after the metadata is written.
		f.pass.state(picture.Change{Levels: true})
		frame.Model, frame.Bits, frame.Key = frame.Model.WithoutAlpha(), 0, nil
	}
	f.to = frame.Layout
	return frame, err
}

func (f *flattener) ReadRows(rows []byte) error {
	if f.from == f.to {
		return f.Reader.ReadRows(rows)
	}
	if err := f.stored.resize(f.pass.env, len(rows)/f.to.PixelBytes()*f.from.PixelBytes()); err != nil {
		return err
	}
	if err := f.Reader.ReadRows(f.stored.bytes); err != nil {
		return err
	}
	if f.to.Depth == 16 {
		flatten(f, media.View[uint16](rows), media.View[uint16](f.stored.bytes))
	} else {
		flatten(f, rows, f.stored.bytes)
	}
	return nil
}

func flatten[T vec.Level](f *flattener, dst, src []T) {
	colours := f.to.Model.Channels()
	if !f.hasShown && !isOpaque(src, colours+1) {
		f.hasShown = true
		f.report()
	}
	rgb := []uint8{255, 255, 255}
	if b := f.background; b != nil {
		rgb = []uint8{b.R, b.G, b.B}
	}
	filters.Rescale(dst[:colours], rgb[:colours])
	for filled := colours; filled < len(dst); {
		filled += copy(dst[filled:], dst[:filled])
	}
	filters.Over(dst, colours, src, ^T(0))
}

func isOpaque[T vec.Level](pixels []T, channels int) bool {
	for i := channels - 1; i < len(pixels); i += channels {
		if pixels[i] != ^T(0) {
			return false
		}
	}
	return true
}

func (f *flattener) report() {
	const message = "the output has no alpha, so the picture is flattened onto the background"
	f.pass.env.Heed(settingBackground)
	if f.background == nil {
		f.pass.env.Lose(media.LostAlpha, message)
	} else {
		f.pass.env.Warn(message)
	}
}
