package picturejob

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/numeric"
)

var (
	panelTitles  = [4]string{"Original", "Wrapped around", "Saturated", "Where it clipped"}
	panelColours = [4]color.RGBA{chart.Ink, chart.Wrapped, chart.Saturated, chart.Clipped}
)

func (c *comparison) draw(name string, samples int64) *chart.Canvas {
	const gap, top = 20, 132
	canvas := chart.New(4*panelWidth+5*gap, top+c.shown.Y+plotHeight+56)
	canvas.Heading(gap, c.amount.command(), name)
	example := c.amount.example(&c.counts.shallow)
	notes := [4]string{
		fmt.Sprintf("%d × %d pixels", c.panels[0].source.X, c.panels[0].source.Y),
		c.amount.sum(example, wrapped), c.amount.sum(example, saturated),
		printable.Percent(c.clipped.Total(), samples) + " of the samples",
	}
	for panel, title := range panelTitles {
		left := gap + panel*(panelWidth+gap)
		canvas.Caption(image.Pt(left, top-38), title, notes[panel], panelColours[panel])
		for y := range c.shown.Y {
			for x := range c.shown.X {
				canvas.SetRGBA(left+(panelWidth-c.shown.X)/2+x, top+y, c.panels[panel].at(x, y, c.shown))
			}
		}
		plot := image.Rect(0, 0, panelWidth, plotHeight).Add(image.Pt(left, top+c.shown.Y+14))
		c.amount.drawHistogram(canvas, plot, panel, &c.counts.shallow)
		if panel == saturated {
			c.labelPile(canvas, plot)
		}
	}
	return canvas
}

func (b *brightening) command() string { return fmt.Sprintf("brighten %+.4g", b.levels) }

// example is the commonest level that clips.
func (b *brightening) example(bins *[256]int64) (level uint8) {
	if !math.Signbit(b.levels) {
		level = 255
	}
	for v, count := range bins {
		if b.clips[v] && count > bins[level] {
			level = numeric.SaturateCast[uint8](v)
		}
	}
	return level
}

// sum spells out what a panel makes of a level.
func (b *brightening) sum(level uint8, panel int) string {
	sign := "+"
	if math.Signbit(b.levels) {
		sign = "−"
	}
	return fmt.Sprintf("%d %s %.4g gives %d", level, sign, math.Abs(b.levels), b.paint(panel, level, level, level)[0])
}

// drawHistogram colours the samples that clipped, wherever the panel puts them.
func (b *brightening) drawHistogram(canvas *chart.Canvas, area image.Rectangle, panel int, bins *[256]int64) {
	var kept, moved [256]int64
	for v, count := range bins {
		to := [4]int{original: v, wrapped: int(b.wrap[v]), saturated: int(b.saturate[v]), clipped: v}[panel]
		if b.clips[v] && panel != original {
			moved[to] += count
		} else {
			kept[to] += count
		}
	}
	// One scale serves every panel, and leaves room for the pile to stand above the rest.
	sorted := slices.Sorted(slices.Values(bins[:]))
	scale := float64(area.Dy()) / float64(max(sorted[251]*3/2, sorted[255]/8, 1))
	colour := panelColours[panel]
	canvas.Fill(area, chart.Panel)
	bar := func(left, right int, from, to int64, colour color.RGBA) {
		height := func(count int64) int { return int(min(math.Ceil(float64(count)*scale), float64(area.Dy()))) }
		canvas.Fill(image.Rect(left, area.Max.Y-height(to), right, area.Max.Y-height(from)), colour)
	}
	for v := range 256 {
		left, right := area.Min.X+v*area.Dx()/256, area.Min.X+(v+1)*area.Dx()/256
		bar(left, right, 0, kept[v], chart.Faint)
		bar(left, right, kept[v], kept[v]+moved[v], colour)
	}
	if panel == saturated && moved[255] > 0 {
		bar(area.Max.X-7, area.Max.X, 0, kept[255]+moved[255], colour)
	} else if panel == saturated && moved[0] > 0 {
		bar(area.Min.X, area.Min.X+7, 0, kept[0]+moved[0], colour)
	}
	baseline := area.Max.Y + 20
	canvas.Text(image.Pt(area.Min.X, baseline), "0", chart.Small, chart.Faint, chart.Left)
	canvas.Text(image.Pt(area.Min.X+area.Dx()/2, baseline), "128", chart.Small, chart.Faint, chart.Centre)
	canvas.Text(image.Pt(area.Max.X, baseline), "255", chart.Small, chart.Faint, chart.Right)
}

// labelPile says what share of the visible samples saturation holds at an end.
func (c *comparison) labelPile(canvas *chart.Canvas, area image.Rectangle) {
	clips := c.counts.clips(c.amount.tones)
	_, total := c.counts.levels()
	if clips.High > 0 {
		canvas.Text(image.Pt(area.Max.X-14, area.Min.Y+20), printable.Percent(clips.High, total)+" held at 255", chart.Small, chart.Saturated, chart.Right)
	} else if clips.Low > 0 {
		canvas.Text(image.Pt(area.Min.X+14, area.Min.Y+20), printable.Percent(clips.Low, total)+" held at 0", chart.Small, chart.Saturated, chart.Left)
	}
}
