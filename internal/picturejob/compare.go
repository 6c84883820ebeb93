package picturejob

import (
	"cmp"
	"image"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/numeric"
)

// The panels, in order.
const (
	original = iota
	wrapped
	saturated
	clipped
)

const (
	panelWidth, panelMaxHeight = 420, 520
	plotHeight                 = 120
)

// brightening is what one amount does to 8-bit samples.
type brightening struct {
	levels         float64
	tones          *tones
	wrap, saturate [256]uint8 // each level's result
	clips          [256]bool
}

func newBrightening(levels float64) *brightening {
	b := &brightening{levels: levels, tones: newTones(filters.Brighten(levels))}
	wrapping := b.tones.wrapping()
	for v := range 256 {
		level := []uint8{numeric.SaturateCast[uint8](v)}
		wrapping.at8().Apply(b.wrap[v:v+1], level, 1)
		b.clips[v] = b.tones.at8().Apply(b.saturate[v:v+1], level, 1).Total() > 0
	}
	return b
}

// comparison is what one pass over the picture gathers.
type comparison struct {
	amount  *brightening
	shown   image.Point
	panels  [4]*thumbnail
	counts  histogram     // of the drawing, which is 8-bit
	clipped filters.Clips // at the picture's own depth

	scratch buffer
}

// Compare returns the job that draws what brightening does with and without saturation.
func Compare(options Options, levels float64) batch.Job {
	amount := newBrightening(levels)
	return func(work *batch.Work) error { return newJob(work, options).compare(amount) }
}

func (j *job) compare(amount *brightening) error {
	j.output = cmp.Or(j.output, png.Format)
	c := &comparison{amount: amount, counts: histogram{visibleOnly: true}}
	if err := j.study(c.add); err != nil {
		return err
	}
	j.pass.clips, c.scratch = c.clipped, buffer{}
	frame, pixels := c.draw(j.work.Names[0], j.pass.samples).Frame()
	return j.write(&still{frame: frame, unread: pixels})
}

// A student is shown each block of a picture, and its rows in drawingLayout.
type student func(env *media.Env, b *block, drawn []byte) error

// study reads the one frame that a drawing is about, upright and after the steps of the
// flags, and counts its samples. The drawing is no copy, so nothing counts as lost.
func (j *job) study(learn student) error {
	j.options.Frame = max(j.options.Frame, 1)
	losses, err := j.aside(func(side *job) error {
		err := side.showFrame(learn)
		j.pass.samples = side.pass.samples
		return err
	})
	for _, loss := range losses {
		if loss.Kind == media.LostDamaged {
			j.work.Env.Warn(loss.Message)
		}
	}
	return err
}

func (j *job) showFrame(learn student) error {
	in, err := j.read(0, picture.ReadOptions{})
	if err != nil {
		return err
	}
	frames, err := j.pass.run(suitedTo(in, j.options.steps()), j.widened(j.wholeFrames(in)))
	if err != nil {
		return err
	}
	env := j.work.Env
	conversion, shallow := conversion{env: env}, buffer{}
	err = eachBlock(env, j.pass.counted(j.pass.convert(j.pass.upright(frames), direct)), func(b *block) error {
		if b.frame.Layout == drawingLayout {
			return learn(env, b, b.rows.bytes)
		}
		if err := shallow.resize(env, len(b.rows.bytes)/b.frame.PixelBytes()*drawingLayout.PixelBytes()); err != nil {
			return err
		}
		if err := conversion.run(shallow.bytes, drawingLayout, b.rows.bytes, &b.frame); err != nil {
			return err
		}
		return learn(env, b, shallow.bytes)
	})
	j.reportDamage(&in.first)
	if hadInks(&in.first.Meta) {
		env.Warn(picture.CMYKWarning)
	}
	return err
}

var drawingLayout = picture.Layout{Model: picture.RGBA, Depth: 8}

// shownSize is that of a picture in a panel.
func shownSize(size, panel image.Point) image.Point {
	scale := min(float64(panel.X)/float64(size.X), float64(panel.Y)/float64(size.Y))
	if scale > 1 {
		scale = math.Floor(scale) // so that an icon's pixels stay square
	}
	scaled := func(side int) int { return max(1, int(math.Round(float64(side)*scale))) }
	return image.Pt(scaled(size.X), scaled(size.Y))
}

func (c *comparison) add(env *media.Env, b *block, rows []byte) error {
	if b.y == 0 {
		size := image.Pt(b.frame.Width, b.frame.Height)
		c.shown = shownSize(size, image.Pt(panelWidth, panelMaxHeight))
		for i := range c.panels {
			c.panels[i] = newThumbnail(size, c.shown)
		}
	}
	if err := c.scratch.resize(env, max(len(rows), len(b.rows.bytes))); err != nil {
		return err
	}
	c.clipped = c.clipped.Add(c.amount.tones.apply(c.scratch.bytes[:len(b.rows.bytes)], b.rows.bytes, b.frame.Layout))
	c.counts.add(rows, drawingLayout, 1)
	painted := c.scratch.bytes[:len(rows)]
	copy(painted, rows)
	for panel, thumbnail := range c.panels {
		for i := 0; panel != original && i < len(rows); i += 4 {
			rgb := c.amount.paint(panel, rows[i], rows[i+1], rows[i+2])
			copy(painted[i:], rgb[:])
		}
		thumbnail.add(painted, b.y)
	}
	return nil
}

func (b *brightening) paint(panel int, red, green, blue uint8) [3]uint8 {
	switch {
	case panel == wrapped:
		return [3]uint8{b.wrap[red], b.wrap[green], b.wrap[blue]}
	case panel == saturated:
		return [3]uint8{b.saturate[red], b.saturate[green], b.saturate[blue]}
	case b.clips[red] || b.clips[green] || b.clips[blue]:
		return [3]uint8{chart.Clipped.R, chart.Clipped.G, chart.Clipped.B}
	}
	// The rest is at half its brightness, and clear of the paper.
	brightness := (int(red) + 2*int(green) + int(blue)) / 4
	grey := numeric.SaturateCast[uint8](brightness/2 + 24)
	return [3]uint8{grey, grey, grey}
}
