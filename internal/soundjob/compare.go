package soundjob

import (
	"cmp"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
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
	pass    *pass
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

// Compare returns the job that shows what a gain does with and without saturation: as a
// sound in a format of sound, and else as a drawing.
func Compare(options Options, gain numeric.Factor, title string) batch.Job {
	return func(work *batch.Work) error {
		format, c := work.Format, &comparison{gain: gain}
		work.Format = wav.Format.Name // which holds any sound as it is
		j := newJob(work, options)
		j.options.Dither = false // the demonstration itself is not narrowed
		if formats.Find(format) != nil {
			return c.listen(j, format, options)
		}
		for _, use := range []func(position int64, samples []int32){c.findPeak, c.gather} {
			if err := c.read(j, use); err != nil {
				return err
			}
		}
		if options.Encoding >= c.pass.inputs[0].header.Depth() { // a narrower one is not shown
			work.Env.Heed("encoding")
		}
		work.ClippedLow, work.ClippedHigh = c.clipped.Low, c.clipped.High
		out, err := j.openOutput()
		if err != nil {
			return err
		}
		return c.draw(title).Write(work.Env, out, format)
	}
}

// read is one pass. It tells use how many samples came before each block.
func (c *comparison) read(j *job, use func(position int64, samples []int32)) (err error) {
	if c.pass, err = j.open(true, nil); err != nil {
		return err
	}
	position := int64(0)
	err = c.eachInteger(func(samples []int32) {
		use(position, samples)
		position += int64(len(samples))
	})
	j.work.Samples, c.frames = position, position/int64(c.pass.header.Channels)
	return cmp.Or(err, c.pass.checkEnds())
}

// bits is the depth of the demonstration. Floats cannot wrap, so they are shown at 24.
func (c *comparison) bits() int {
	depth := max(c.pass.inputs[0].header.Depth(), c.pass.options.Encoding)
	if depth.IsFloat() {
		return sound.S24.Bits()
	}
	return depth.Bits()
}

func (c *comparison) eachInteger(use func([]int32)) error {
	if !c.pass.width.IsFloat() {
		return eachBlock(c.pass, nil, use)
	}
	var longs []int32
	return eachBlock(c.pass, nil, func(samples []float64) {
		longs = media.Sized(longs, len(samples))
		filters.Requantize(longs, samples, filters.Depth{To: c.bits()}, 0)
		use(longs)
	})
}

func (c *comparison) zoomFrames() int64 {
	return int64(min(max(c.pass.header.Rate/160, 32), zoomWidth))
}

func (c *comparison) findPeak(position int64, samples []int32) {
	for i, v := range samples {
		if magnitude, channels := max(int64(v), -int64(v)), int64(c.pass.header.Channels); magnitude > c.peak {
			at := position + int64(i)
			c.peak, c.channel, c.zoomStart = magnitude, int(at%channels), max(0, at/channels-c.zoomFrames()/2)
		}
	}
}

func (c *comparison) gather(position int64, samples []int32) {
	c.rows = [3][]int32{samples, media.Sized(c.rows[wrapped], len(samples)), media.Sized(c.rows[saturated], len(samples))}
	filters.AmplifyWrapping(c.rows[wrapped], samples, c.gain, c.bits())
	c.clipped = c.clipped.Add(filters.Amplify(c.rows[saturated], samples, c.gain, c.bits()))
	channels := c.pass.header.Channels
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
