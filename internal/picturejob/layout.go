package picturejob

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

func hasAlpha(frame *picture.Frame) bool {
	return frame.Model.HasAlpha() || slices.ContainsFunc(frame.Palette, func(c color.NRGBA) bool { return c.A != 255 })
}

// direct is a frame's layout without a palette.
func direct(frame *picture.Frame) picture.Layout {
	return picture.Layout{Model: picture.DirectModel(frame.Model.IsGray(), hasAlpha(frame)), Depth: frame.Depth}
}

// withAlpha is direct, and always has alpha.
func withAlpha(frame *picture.Frame) picture.Layout {
	return picture.Layout{Model: frame.Model.WithAlpha(), Depth: frame.Depth}
}

// inColour is a frame's layout, with RGB for grey.
func inColour(frame *picture.Frame) picture.Layout {
	if !frame.Model.IsGray() {
		return frame.Layout
	}
	return picture.Layout{Model: picture.DirectModel(false, frame.Model.HasAlpha()), Depth: frame.Depth}
}

// narrowest is the layout that every other one holds.
var narrowest = picture.Layout{Model: picture.Gray, Depth: 8}

// widest is the least layout that holds two direct ones.
func widest(a, b picture.Layout) picture.Layout {
	model := picture.DirectModel(a.Model.IsGray() && b.Model.IsGray(), a.Model.HasAlpha() || b.Model.HasAlpha())
	return picture.Layout{Model: model, Depth: max(a.Depth, b.Depth)}
}
