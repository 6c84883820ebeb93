package picturejob

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/internal/printable"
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
	counts         histogram
	scratch        []byte
}

// Compare returns the job that draws what brightening does with and without saturation.
func Compare(options Options, levels float64) batch.Job {
	step := filters.Brighten(levels)
	return func(work *batch.Work) error {
		j := newJob(work, options)
		j.output, j.options.Frame = cmp.Or(j.output, png.Format), max(j.options.Frame, 1)
		in, err := j.open(0, false)
		if err != nil {
			return err
		}
		c := newComparison(step)
		// The report counts at the picture's own depth; the drawing is 8-bit.
		counted := &clipCounter{Reader: j.convert(j.upright(j.wholeFrames(in)), direct), work: work, curves: newCurves([]filters.Tone{step})}
		err = eachBlock(j.work.Env, j.convert(counted, func(*picture.Frame) picture.Layout { return picture.Layout{Model: picture.RGBA, Depth: 8} }), c.add)
		if err != nil {
			return err
		}
		frame, pixels := c.draw(work, levels).Frame()
		return j.write(&still{frame: frame, pixels: pixels})
	}
}

// clipCounter passes rows on unchanged, and counts what the steps would clip.
type clipCounter struct {
	picture.Reader
	work    *batch.Work
	curves  *curves
	copies  still
	toner   toner
	scratch []byte
}

func (c *clipCounter) NextFrame() (picture.Frame, error) {
	frame, err := c.Reader.NextFrame()
	frame.Meta = (picture.Metadata{})
	if err == nil {
		c.copies, c.toner = still{frame: frame}, toner{Reader: &c.copies, work: c.work, curves: c.curves}
		_, err = c.toner.NextFrame()
	}
	return frame, err
}

func (c *clipCounter) ReadRows(rows []byte) error {
	c.copies.pixels, c.scratch = rows, media.Sized(c.scratch, len(rows))
	return cmp.Or(c.Reader.ReadRows(rows), c.toner.ReadRows(c.scratch))
}

func newComparison(step filters.Tone) *comparison {
	c := new(comparison)
	wrap := filters.NewCurve[uint8](step.Wrapping())
	saturate := filters.NewCurve[uint8](step)
	for v := range 256 {
		wrap.Apply(c.wrap[v:v+1], []uint8{uint8(v)}, 1)
		c.clips[v] = saturate.Apply(c.saturate[v:v+1], []uint8{uint8(v)}, 1).Total() > 0
	}
	return c
}

func (c *comparison) add(b *block) error {
	if size := image.Pt(b.frame.Width, b.frame.Height); b.y == 0 {
		scale := min(float64(panelWidth)/float64(size.X), float64(panelMaxHeight)/float64(size.Y))
		if scale > 1 {
			scale = float64(int(scale)) // so that an icon's pixels stay square
		}
		c.shown = image.Pt(max(1, int(float64(size.X)*scale+0.5)), max(1, int(float64(size.Y)*scale+0.5)))
		for i := range c.panels {
			c.panels[i] = newThumbnail(size, c.shown)
		}
	}
	c.counts.add(b.rows, b.frame.Layout, true)
	c.scratch = append(c.scratch[:0], b.rows...)
	for panel, thumbnail := range c.panels {
		for i := 0; panel != original && i < len(b.rows); i += 4 {
			rgb := c.paint(panel, b.rows[i], b.rows[i+1], b.rows[i+2])
			copy(c.scratch[i:], rgb[:])
		}
		thumbnail.add(c.scratch, b.y)
	}
	return nil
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
	grey := uint8((int(r)+2*int(g)+int(b))/8 + 24)
	return [3]uint8{grey, grey, grey}
}

func (c *comparison) draw(work *batch.Work, levels float64) *chart.Canvas {
	const gap, top = 20, 132
	canvas := chart.New(4*panelWidth+5*gap, top+c.shown.Y+plotHeight+56)
	canvas.Heading(gap, fmt.Sprintf("brighten %+.4g", levels), work.Names[0])
	// The example is the commonest level that clips.
	example, bins := 255, &c.counts.shallow
	if levels < 0 {
		example = 0
	}
	for v, count := range bins {
		if c.clips[v] && count > bins[example] {
			example = v
		}
	}
	sum := fmt.Sprintf("%d %s %.4g gives ", example, map[bool]string{false: "+", true: "−"}[levels < 0], max(levels, -levels))
	notes := [4]string{
		fmt.Sprintf("%d × %d pixels", c.panels[0].source.X, c.panels[0].source.Y), fmt.Sprint(sum, c.wrap[example]), fmt.Sprint(sum, c.saturate[example]),
		printable.Percent(work.ClippedLow+work.ClippedHigh, work.Samples) + " of the samples",
	}
	for panel, title := range []string{"Original", "Wrapped around", "Saturated", "Where it clipped"} {
		left := gap + panel*(panelWidth+gap)
		canvas.Caption(image.Pt(left, top-38), title, notes[panel], [4]color.RGBA{chart.Ink, chart.Wrapped, chart.Saturated, chart.Clipped}[panel])
		for y := range c.shown.Y {
			for x := range c.shown.X {
				canvas.SetRGBA(left+(panelWidth-c.shown.X)/2+x, top+y, c.panels[panel].at(x, y, c.shown))
			}
		}
		c.drawHistogram(canvas, image.Rect(0, 0, panelWidth, plotHeight).Add(image.Pt(left, top+c.shown.Y+14)), panel)
	}
	return canvas
}

// drawHistogram colours the samples that clipped, wherever the panel puts them.
func (c *comparison) drawHistogram(canvas *chart.Canvas, area image.Rectangle, panel int) {
	var kept, moved [256]int64
	var total int64
	for v, count := range c.counts.shallow {
		to := [4]uint8{uint8(v), c.wrap[v], c.saturate[v], uint8(v)}[panel]
		total += count
		if c.clips[v] && panel != original {
			moved[to] += count
		} else {
			kept[to] += count
		}
	}
	// One scale serves every panel, and leaves room for the pile to stand above the rest.
	sorted := slices.Sorted(slices.Values(c.counts.shallow[:]))
	scale := float64(plotHeight) / float64(max(sorted[251]*3/2, sorted[255]/8, 1))
	colour := [4]color.RGBA{wrapped: chart.Wrapped, saturated: chart.Saturated, clipped: chart.Clipped}[panel]
	canvas.Fill(area, chart.Panel)
	bar := func(left, right int, from, to int64, colour color.RGBA) {
		height := func(count int64) int { return int(min(math.Ceil(float64(count)*scale), plotHeight)) }
		canvas.Fill(image.Rect(left, area.Max.Y-height(to), right, area.Max.Y-height(from)), colour)
	}
	for v := range 256 {
		left, right := area.Min.X+v*panelWidth/256, area.Min.X+(v+1)*panelWidth/256
		bar(left, right, 0, kept[v], chart.Faint)
		bar(left, right, kept[v], kept[v]+moved[v], colour)
	}
	if panel == saturated && moved[255] > 0 {
		bar(area.Max.X-7, area.Max.X, 0, kept[255]+moved[255], colour)
		canvas.Text(image.Pt(area.Max.X-14, area.Min.Y+20), printable.Percent(moved[255], total)+" held at 255", chart.Small, colour, chart.Right)
	} else if panel == saturated && moved[0] > 0 {
		bar(area.Min.X, area.Min.X+7, 0, kept[0]+moved[0], colour)
		canvas.Text(image.Pt(area.Min.X+14, area.Min.Y+20), printable.Percent(moved[0], total)+" held at 0", chart.Small, colour, chart.Left)
	}
	for i, label := range []string{"0", "128", "255"} {
		canvas.Text(image.Pt(area.Min.X+i*panelWidth/2, area.Max.Y+20), label, chart.Small, chart.Faint, chart.Align(i))
	}
}
