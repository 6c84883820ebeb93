package picturejob

import (
	"image/color"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/pipeline"
)

// inColoursOf brings each frame from its own colour space to that of the target, which it asks for in
// each NextFrame. It states no change. Afterwards sameColours is true of the frame and the target,
// unless either has an unusable profile: then it has warned, and the frame is as it was.
func (p *pass) inColoursOf(r picture.Reader, target func() *picture.Metadata) picture.Reader {
	return &recolourer{
		Reader: r, env: p.env,
		target:      func() icc.Statement { return icc.StatementOf(target()) },
		consequence: "the pictures are not brought into one colour space",
		converted: func(meta *picture.Metadata, to icc.Statement) {
			meta.ICC, meta.Colour, meta.Recoloured = to.ICC, to.Colour, false
			if to.Equal(icc.Statement{}) { // a mark in the frame's own EXIF must not count
				meta.BecomeSRGB()
			}
		},
	}
}

// recolourer converts samples to another colour space, or only the palette of a frame that has one.
type recolourer struct {
	picture.Reader
	env         *media.Env
	target      func() icc.Statement
	converted   func(meta *picture.Metadata, to icc.Statement) // is told of each frame that is
	consequence string                                         // of an unusable profile

	route    route // of the last frame, which the next mostly shares
	source   picture.Frame
	layout   picture.Layout
	widening conversion
	parts    *pipeline.Ordered[[]byte]
}

// route is the way between two colour spaces.
type route struct {
	from, to icc.Statement
	depth    int
	colours  icc.Conversion // nil if the spaces agree, or there is no way
}

func (r *route) find() error {
	if r.from.Matches(r.to) {
		return nil
	}
	from, err := r.from.Profile()
	if err != nil {
		return err
	}
	to, err := r.to.Profile()
	if err == nil {
		r.colours, err = from.To(to, r.depth)
	}
	return err
}

func (r *recolourer) NextFrame() (picture.Frame, error) {
	frame, err := r.Reader.NextFrame()
	if err != nil {
		return frame, err
	}
	if r.parts == nil {
		r.widening.env, r.parts = r.env, pipeline.NewOrdered(r.env, r.convertPart)
	}
	next := route{from: icc.StatementOf(&frame.Meta), to: r.target(), depth: frame.Depth}
	if next.depth != r.route.depth || !next.from.Equal(r.route.from) || !next.to.Equal(r.route.to) {
		if err := next.find(); err != nil {
			r.env.Warn(err.Error() + ", so " + r.consequence)
		}
		r.route = next
	}
	r.source = frame
	if colours := r.route.colours; colours != nil {
		recolourFrame(&frame, colours)
		r.converted(&frame.Meta, r.route.to)
	}
	r.layout = frame.Layout
	return frame, nil
}

func recolourFrame(frame *picture.Frame, colours icc.Conversion) {
	frame.Key = nil
	if frame.Model == picture.Indexed {
		frame.Palette = recolourPalette(frame.Palette, colours)
		return
	}
	frame.Bits = 0
	if frame.Model.IsGray() && !colours.KeepsGray() {
		frame.Layout = inColour(frame)
	}
}

func recolourPalette(palette []color.NRGBA, colours icc.Conversion) []color.NRGBA {
	converted, rgb := make([]color.NRGBA, len(palette)), make([]byte, 3)
	for i, entry := range palette {
		rgb[0], rgb[1], rgb[2] = entry.R, entry.G, entry.B
		colours.Apply(rgb, rgb, false)
		converted[i] = color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: entry.A}
	}
	return converted
}

// leastPartPixels take much longer to convert than to hand to another goroutine.
const leastPartPixels = 8 << 10

func (r *recolourer) ReadRows(rows []byte) error {
	err := r.widening.readRows(rows, r.layout, r.Reader, &r.source)
	if err != nil || r.route.colours == nil || r.layout.Model == picture.Indexed {
		return err
	}
	size := r.layout.PixelBytes()
	share := max(len(rows)/size/r.env.Workers()+1, leastPartPixels) * size
	for len(rows) > share {
		part := rows[:share]
		r.parts.Start(&part)
		rows = rows[share:]
	}
	_ = r.convertPart(&rows)
	return r.parts.Drain(true, func(*[]byte) error { return nil })
}

// convertPart never fails.
func (r *recolourer) convertPart(pixels *[]byte) error {
	if model := r.layout.Model; model.IsGray() {
		r.route.colours.ApplyGray(*pixels, model.HasAlpha())
	} else {
		r.route.colours.Apply(*pixels, *pixels, model.HasAlpha())
	}
	return nil
}
