package soundjob

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/printable"
)

func (c *comparison) draw(title string) *chart.Canvas {
	const gap, top, pitch = 20, 132, rowHeight + 84
	canvas := chart.New(waveWidth+zoomWidth+3*gap, top+3*pitch-40)
	rate := float64(c.pass.header.Rate)
	canvas.Heading(gap, title, c.pass.work.Names[0])
	clipped := fmt.Sprintf("%s (%s), marked in yellow,", printable.Count(c.clipped.Total(), "sample"), printable.Percent(c.clipped.Total(), c.pass.work.Samples))
	notes := [3]string{fmt.Sprintf("peak %.1f dBFS", decibels(float64(c.peak)/filters.FullScale[int32](c.bits()))), clipped + " jump to the other side", clipped + " stop at full scale"}
	if c.clipped.Total() == 0 {
		notes[wrapped] = "nothing clips at this gain"
		notes[saturated] = "nothing clips at this gain"
	}
	for row, name := range []string{"Original", "Wrapped around", "Saturated"} {
		colour := [3]color.RGBA{chart.Faint, chart.Wrapped, chart.Saturated}[row]
		whole := image.Rect(0, 0, waveWidth, rowHeight).Add(image.Pt(gap, top+row*pitch))
		zoomed := image.Rect(whole.Max.X+gap, whole.Min.Y, whole.Max.X+gap+zoomWidth, whole.Max.Y)
		canvas.Caption(whole.Min.Sub(image.Pt(0, 38)), name, notes[row], [3]color.RGBA{chart.Ink, colour, colour}[row])
		canvas.Text(zoomed.Min.Sub(image.Pt(0, 11)), fmt.Sprintf("the highest peak, %.1f ms wide", 1000*float64(c.zoomFrames())/rate), chart.Body, chart.Faint, chart.Left)
		c.drawWhole(canvas, whole, row, colour)
		c.drawZoom(canvas, zoomed, row, colour)
		if row == saturated {
			canvas.Text(image.Pt(gap, whole.Max.Y+22), clock(0), chart.Small, chart.Faint, chart.Left)
			canvas.Text(whole.Max.Add(image.Pt(0, 22)), clock(float64(c.frames)/rate), chart.Small, chart.Faint, chart.Right)
			canvas.Text(image.Pt(zoomed.Min.X, whole.Max.Y+22), clock(float64(c.zoomStart)/rate), chart.Small, chart.Faint, chart.Left)
		}
	}
	return canvas
}

// height leaves a margin beyond full scale, for the marks.
func (c *comparison) height(area image.Rectangle, sample int32) int {
	return area.Min.Y + rowHeight/2 - int(math.Round(float64(sample)/filters.FullScale[int32](c.bits())*(rowHeight/2-12)))
}

func (c *comparison) drawWhole(canvas *chart.Canvas, area image.Rectangle, row int, colour color.RGBA) {
	canvas.Fill(area, chart.Panel)
	for i, col := range c.columns {
		x := area.Min.X + i
		canvas.Fill(image.Rect(x, c.height(area, col.high[row]), x+1, c.height(area, col.low[row])+1), colour)
		if row != original && col.clipHigh {
			canvas.Fill(image.Rect(x, area.Min.Y+2, x+2, area.Min.Y+9).Intersect(area), chart.Clipped)
		}
		if row != original && col.clipLow {
			canvas.Fill(image.Rect(x, area.Max.Y-9, x+2, area.Max.Y-2).Intersect(area), chart.Clipped)
		}
	}
	x := area.Min.X + int(c.zoomStart*waveWidth/max(c.frames, 1))
	canvas.Fill(image.Rect(x, area.Min.Y, x+1, area.Max.Y), chart.Ink)
}

func (c *comparison) drawZoom(canvas *chart.Canvas, area image.Rectangle, row int, colour color.RGBA) {
	canvas.Fill(area, chart.Panel)
	for _, y := range []int{12, rowHeight / 2, rowHeight - 12} {
		canvas.Fill(image.Rect(area.Min.X, area.Min.Y+y, area.Max.X, area.Min.Y+y+1), chart.Grid)
	}
	point := func(i int) image.Point {
		return image.Pt(area.Min.X+2+i*(zoomWidth-4)/int(c.zoomFrames()), c.height(area, c.zoom[row][i]))
	}
	for i := range c.zoom[row] {
		canvas.Line(point(max(i-1, 0)), point(i), colour)
	}
	for i, v := range c.zoom[original] {
		if row != original && c.clips(v) {
			canvas.Fill(image.Rect(-2, -2, 3, 3).Add(point(i)), chart.Clipped)
		}
	}
}
