package picturejob

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/printable"
)

func (c *comparison) draw(name string, levels float64) *chart.Canvas {
	const gap, top = 20, 132
	canvas := chart.New(4*panelWidth+5*gap, top+c.shown.Y+plotHeight+56)
	canvas.Heading(gap, fmt.Sprintf("brighten %+.4g", levels), name)
	// The example is the commonest level that clips.
	example, sign, bins := 255, "+", &c.counts.shallow
	if levels < 0 {
		example, sign = 0, "−"
	}
	for v, count := range bins {
		if c.clips[v] && count > bins[example] {
			example = v
		}
	}
	sum := fmt.Sprintf("%d %s %.4g gives ", example, sign, math.Abs(levels))
	notes := [4]string{
		fmt.Sprintf("%d × %d pixels", c.panels[0].source.X, c.panels[0].source.Y), fmt.Sprint(sum, c.wrap[example]), fmt.Sprint(sum, c.saturate[example]),
		printable.Percent(c.clipped.Total(), c.samples) + " of the samples",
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
		to := [4]int{original: v, wrapped: int(c.wrap[v]), saturated: int(c.saturate[v]), clipped: v}[panel]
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
	baseline := area.Max.Y + 20
	canvas.Text(image.Pt(area.Min.X, baseline), "0", chart.Small, chart.Faint, chart.Left)
	canvas.Text(image.Pt(area.Min.X+panelWidth/2, baseline), "128", chart.Small, chart.Faint, chart.Centre)
	canvas.Text(image.Pt(area.Max.X, baseline), "255", chart.Small, chart.Faint, chart.Right)
}
