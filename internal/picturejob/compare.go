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

// comparison is what one pass over the picture gathers.
type comparison struct {
	wrap, saturate [256]uint8 // each level's result
	clips          [256]bool
	shown          image.Point
	panels         [4]*thumbnail
	counts         histogram // of the drawing, which is 8-bit
	samples        int64
	clipped        filters.Clips // at the picture's own depth

	env              *media.Env
	tones            *tones
	conversion       conversion
	shallow, scratch buffer
}

// Compare returns the job that draws what brightening does with and without saturation.
func Compare(options Options, levels float64) batch.Job {
	brighten := newTones(filters.Brighten(levels))
	return func(work *batch.Work) error {
		j := newJob(work, options)
		j.output, j.options.Frame = cmp.Or(j.output, png.Format), max(options.Frame, 1)
		c := newComparison(brighten)
		losses, err := j.aside(c.read)
		if err != nil {
			return err
		}
		for _, loss := range losses {
			if loss.Kind == media.LostDamaged {
				work.Env.Warn(loss.Message)
			}
		}
		j.pass.samples, j.pass.clips = c.samples, c.clipped
		frame, pixels := c.draw(work.Names[0], levels).Frame()
		return j.write(&still{frame: frame, unread: pixels})
	}
}

func newComparison(saturating *tones) *comparison {
	c := &comparison{tones: saturating, counts: histogram{visibleOnly: true}}
	wrapping := saturating.wrapping()
	for v := range 256 {
		level := []uint8{numeric.SaturateCast[uint8](v)}
		wrapping.at8().Apply(c.wrap[v:v+1], level, 1)
		c.clips[v] = saturating.at8().Apply(c.saturate[v:v+1], level, 1).Total() > 0
	}
	return c
}

func (c *comparison) read(j *job) error {
	in, err := j.read(0, picture.ReadOptions{})
	if err != nil {
		return err
	}
	c.env, c.conversion = j.work.Env, conversion{env: j.work.Env}
	err = eachBlock(c.env, j.pass.counted(j.pass.convert(j.pass.upright(j.wholeFrames(in)), direct)), c.add)
	c.samples = j.pass.samples
	c.conversion, c.shallow, c.scratch = conversion{}, buffer{}, buffer{}
	j.reportDamage(&in.first)
	if hadInks(&in.first.Meta) {
		c.env.Warn(picture.CMYKWarning)
	}
	return err
}

// start sizes the panels.
func (c *comparison) start(size image.Point) {
	scale := min(float64(panelWidth)/float64(size.X), float64(panelMaxHeight)/float64(size.Y))
	if scale > 1 {
		scale = math.Floor(scale) // so that an icon's pixels stay square
	}
	scaled := func(side int) int { return max(1, int(math.Round(float64(side)*scale))) }
	c.shown = image.Pt(scaled(size.X), scaled(size.Y))
	for i := range c.panels {
		c.panels[i] = newThumbnail(size, c.shown)
	}
}

func (c *comparison) add(b *block) error {
	if b.y == 0 {
		c.start(image.Pt(b.frame.Width, b.frame.Height))
	}
	rows, err := c.forDrawing(b)
	if err == nil {
		err = c.scratch.resize(c.env, max(len(rows), len(b.rows.bytes)))
	}
	if err != nil {
		return err
	}
	c.clipped = c.clipped.Add(c.tones.apply(c.scratch.bytes[:len(b.rows.bytes)], b.rows.bytes, b.frame.Layout))
	c.counts.add(rows, drawingLayout, 1)
	painted := c.scratch.bytes[:len(rows)]
	copy(painted, rows)
	for panel, thumbnail := range c.panels {
		for i := 0; panel != original && i < len(rows); i += 4 {
			rgb := c.paint(panel, rows[i], rows[i+1], rows[i+2])
			copy(painted[i:], rgb[:])
		}
		thumbnail.add(painted, b.y)
	}
	return nil
}

var drawingLayout = picture.Layout{Model: picture.RGBA, Depth: 8}

// forDrawing gives a block's rows in drawingLayout.
func (c *comparison) forDrawing(b *block) ([]byte, error) {
	if b.frame.Layout == drawingLayout {
		return b.rows.bytes, nil
	}
	if err := c.shallow.resize(c.env, len(b.rows.bytes)/b.frame.PixelBytes()*drawingLayout.PixelBytes()); err != nil {
		return nil, err
	}
	return c.shallow.bytes, c.conversion.run(c.shallow.bytes, drawingLayout, b.rows.bytes, &b.frame)
}

func (c *comparison) paint(panel int, r, g, b uint8) [3]uint8 {
	switch {
	case panel == wrapped:
		return [3]uint8{c.wrap[r], c.wrap[g], c.wrap[b]}
	case panel == saturated:
		return [3]uint8{c.saturate[r], c.saturate[g], c.saturate[b]}
	case c.clips[r] || c.clips[g] || c.clips[b]:
		return [3]uint8{chart.Clipped.R, chart.Clipped.G, chart.Clipped.B}
	}
	// The rest is at half its brightness, and clear of the paper.
	brightness := (int(r) + 2*int(g) + int(b)) / 4
	grey := numeric.SaturateCast[uint8](brightness/2 + 24)
	return [3]uint8{grey, grey, grey}
}
