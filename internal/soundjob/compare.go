package soundjob

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/wav"
	"github.com/satkit-go/satkit/numeric"
)

// The rows, in order.
const (
	original = iota
	wrapped
	saturated
)

const waveWidth, zoomWidth, rowHeight = 1100, 520, 190

// column is the frames behind one pixel of the whole waveform.
type column struct {
	low, high         [3]int32
	clipLow, clipHigh bool
}

type comparison struct {
	*pass
	gain    numeric.Factor
	frames  int64
	columns [waveWidth]column
	// The zoom is of the channel with the highest peak, around it.
	peak, zoomStart int64
	channel         int
	zoom            [3][]int32
	rows            [3][]int32
	clipped         filters.Clips
}

// Compare returns the job that draws what a gain does with and without saturation.
func Compare(options Options, gain numeric.Factor, title string) batch.Job {
	return func(work *batch.Work) error {
		format, c := work.Format, &comparison{gain: gain}
		work.Format = wav.Format.Name
		for _, use := range []func(position int64, samples []int32){c.findPeak, c.gather} {
			var err error
			if c.pass, err = (&job{Work: work, Options: options}).open(true, nil); err != nil {
				return err
			}
			position := int64(0)
			if err := c.eachInteger(func(samples []int32) {
				use(position, samples)
				position += int64(len(samples))
			}); cmp.Or(err, c.checkEnds()) != nil {
				return err
			}
			work.Samples, c.frames = position, position/int64(c.header.Channels)
		}
		work.ClippedLow, work.ClippedHigh = c.clipped.Low, c.clipped.High
		out, err := work.Output()
		if err != nil {
			return err
		}
		return c.draw(title).Write(work.Env, out, format)
	}
}

// bits is the depth of the demonstration. Floats cannot wrap, so they are shown at 24.
func (c *comparison) bits() int {
	if c.width.IsFloat() {
		return sound.S24.Bits()
	}
	return c.width.Bits()
}

func (c *comparison) eachInteger(use func([]int32)) error {
	if !c.width.IsFloat() {
		return eachBlock(c.pass, nil, use)
	}
	var longs []int32
	return eachBlock(c.pass, nil, func(samples []float64) {
		longs = media.Sized(longs, len(samples))
		filters.Requantize(longs, samples, filters.Depth{To: c.bits()}, 0)
		use(longs)
	})
}

func (c *comparison) zoomFrames() int64 { return int64(min(max(c.header.Rate/160, 32), zoomWidth)) }

func (c *comparison) findPeak(position int64, samples []int32) {
	for i, v := range samples {
		if magnitude, channels := max(int64(v), -int64(v)), int64(c.header.Channels); magnitude > c.peak {
			at := position + int64(i)
			c.peak, c.channel, c.zoomStart = magnitude, int(at%channels), max(0, at/channels-c.zoomFrames()/2)
		}
	}
}

func (c *comparison) gather(position int64, samples []int32) {
	c.rows = [3][]int32{samples, media.Sized(c.rows[wrapped], len(samples)), media.Sized(c.rows[saturated], len(samples))}
	filters.AmplifyWrapping(c.rows[wrapped], samples, c.gain, c.bits())
	c.clipped = c.clipped.Add(filters.Amplify(c.rows[saturated], samples, c.gain, c.bits()))
	channels := c.header.Channels
	for at := 0; at < len(samples); at += channels {
		frame := (position + int64(at)) / int64(channels)
		// A sound shorter than the picture is wide gives each frame several columns.
		for x := frame * waveWidth / c.frames; x < waveWidth && (x == frame*waveWidth/c.frames || x < (frame+1)*waveWidth/c.frames); x++ {
			for i := at; i < at+channels; i++ {
				c.add(&c.columns[x], i)
			}
		}
		for row := 0; row < 3 && frame >= c.zoomStart && frame < c.zoomStart+c.zoomFrames(); row++ {
			c.zoom[row] = append(c.zoom[row], c.rows[row][at+c.channel])
		}
	}
}

func (c *comparison) add(to *column, i int) {
	for row, samples := range c.rows {
		to.low[row] = min(to.low[row], samples[i])
		to.high[row] = max(to.high[row], samples[i])
	}
	if v := c.rows[original][i]; c.clips(v) {
		to.clipLow, to.clipHigh = to.clipLow || v < 0, to.clipHigh || v > 0
	}
}

func (c *comparison) clips(sample int32) bool {
	result, scale := c.gain.Apply(sample), int64(1)<<(c.bits()-1)
	return result < -scale || result >= scale
}

func (c *comparison) draw(title string) *chart.Canvas {
	const gap, top, pitch = 20, 132, rowHeight + 84
	canvas := chart.New(waveWidth+zoomWidth+3*gap, top+3*pitch-40)
	rate := float64(c.header.Rate)
	canvas.Heading(gap, title, c.Names[0])
	clipped := fmt.Sprintf("%s (%s), marked in yellow,", printable.Count(c.clipped.Total(), "sample"), printable.Percent(c.clipped.Total(), c.Samples))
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
