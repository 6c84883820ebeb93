package picturejob

import (
	"image"

	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/printable"
)

// sweepPanel is the most room for the picture. Two of them fit the width of a README.
var sweepPanel = image.Pt(368, 368)

const (
	sweepGap        = 20
	sweepTop        = 156 // of the panels
	sweepPlotHeight = 56
)

func (s *sweep) canvasSize() image.Point {
	return image.Pt(2*sweepPanel.X+3*sweepGap, sweepTop+s.shown.Y+sweepPlotHeight+44)
}

func (s *sweep) draw(amount *brightening) *chart.Canvas {
	size := s.canvasSize()
	canvas := chart.New(size.X, size.Y)
	canvas.Shades = s.shades
	canvas.Text(image.Pt(sweepGap, 46), amount.command(), chart.Large, chart.Ink, chart.Left)
	share := printable.Percent(s.all.clips(amount.tones).Total(), s.samples)
	right := size.X - sweepGap
	right -= canvas.Text(image.Pt(right, 46), " of the samples clipped", chart.Body, chart.Faint, chart.Right)
	canvas.Text(image.Pt(right-4, 46), share, chart.Large, chart.Clipped, chart.Right)
	s.drawSlider(canvas, amount)
	example := s.last().example(&s.visible.shallow)
	for i, panel := range []int{wrapped, saturated} {
		left := sweepGap + i*(sweepPanel.X+sweepGap)
		canvas.Caption(image.Pt(left, sweepTop-40), panelTitles[panel], amount.sum(example, panel), panelColours[panel])
		s.drawPicture(canvas, image.Pt(left+(sweepPanel.X-s.shown.X)/2, sweepTop), amount, panel)
		plot := image.Rect(0, 0, sweepPanel.X, sweepPlotHeight).Add(image.Pt(left, sweepTop+s.shown.Y+10))
		amount.drawHistogram(canvas, plot, panel, &s.visible.shallow)
	}
	return canvas
}

func (s *sweep) drawSlider(canvas *chart.Canvas, amount *brightening) {
	track := image.Rect(sweepGap, 67, canvas.Rect.Dx()-sweepGap, 71)
	const knobWidth = 6
	knob := track.Min.X
	if s.last().levels != 0 {
		knob += int(amount.levels / s.last().levels * float64(track.Dx()-knobWidth))
	}
	canvas.Fill(track, chart.Grid)
	canvas.Fill(image.Rect(track.Min.X, track.Min.Y, knob, track.Max.Y), chart.Ink)
	canvas.Fill(image.Rect(knob, track.Min.Y-6, knob+knobWidth, track.Max.Y+6), chart.Ink)
}

func (s *sweep) drawPicture(canvas *chart.Canvas, corner image.Point, amount *brightening, panel int) {
	for i := 0; i < len(s.pixels); i += 4 {
		x, y, pixel := i/4%s.shown.X, i/4/s.shown.X, s.pixels[i:i+4]
		painted := cellOf(amount.paint(panel, pixel[0], pixel[1], pixel[2]), int64(pixel[3]))
		canvas.SetRGBA(corner.X+x, corner.Y+y, painted.overChequers(x, y))
	}
}
