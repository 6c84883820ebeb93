package picturejob

import (
	"cmp"
	"image/color"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/gif"
)

// Step is a tone step, or levels that are found from each picture.
type Step struct {
	Tone       filters.Tone
	AutoLevels bool
}

// curves compiles steps for a depth when a picture first needs it.
type curves struct {
	steps []filters.Tone
	at8   func() *filters.Curve[uint8]
	at16  func() *filters.Curve[uint16]
}

func newCurves(steps []filters.Tone) *curves {
	return &curves{
		steps,
		sync.OnceValue(func() *filters.Curve[uint8] { return filters.NewCurve[uint8](steps...) }),
		sync.OnceValue(func() *filters.Curve[uint16] { return filters.NewCurve[uint16](steps...) }),
	}
}

// Tone returns the job that runs steps over each input. With none it only converts.
func Tone(options Options, steps ...Step) batch.Job {
	var tones []filters.Tone
	for _, step := range steps {
		tones = append(tones, step.Tone)
	}
	shared := newCurves(tones)
	return func(work *batch.Work) error {
		j, chain := newJob(work, options), shared
		for i, step := range steps {
			if step.AutoLevels {
				found := slices.Clone(chain.steps)
				var err error
				if found[i], err = j.findLevels(newCurves(found[:i])); err != nil {
					return err
				}
				chain = newCurves(found)
			}
		}
		in, err := j.open(0, true)
		if err != nil {
			return err
		}
		var frames picture.Reader = in
		if !j.keepsPatches(in, len(steps) > 0) {
			frames = j.wholeFrames(in)
		}
		return j.write(j.tone(frames, chain))
	}
}

// keepsPatches reports whether an animation can pass through as it is stored. A step
// on a translucent patch would differ from one on the picture that it helps to make.
func (j *job) keepsPatches(in *input, changes bool) bool {
	info, first := in.Info(), &in.first
	covers := first.Width == info.Width && first.Height == info.Height
	return j.keepsFormat && j.output.Holds.Has(picture.HoldsPatches) && j.options.Frame == 0 &&
		(covers || j.output == gif.Format) && (!changes || !first.Model.HasAlpha())
}

// toner runs the steps, and counts samples and clips.
type toner struct {
	picture.Reader
	work   *batch.Work
	curves *curves
	frame  picture.Frame
	// paletteClips is what each entry's three samples did.
	paletteClips [256]filters.Clips
}

func (j *job) tone(r picture.Reader, chain *curves) picture.Reader {
	coloured := slices.ContainsFunc(chain.steps, filters.Tone.PerChannel)
	return &toner{work: j.work, curves: chain, Reader: j.convert(r, func(frame *picture.Frame) picture.Layout {
		depth := frame.Depth
		if j.output.Holds.Has(picture.HoldsDeep) {
			depth = max(depth, j.options.Depth)
		}
		if depth == frame.Depth && (!coloured || !frame.Model.IsGray()) {
			return frame.Layout
		}
		return picture.Layout{Model: modelOf(frame.Model.IsGray() && !coloured, hasAlpha(frame)), Depth: depth}
	})}
}

func (t *toner) NextFrame() (_ picture.Frame, err error) {
	if t.frame, err = t.Reader.NextFrame(); err != nil {
		return t.frame, err
	}
	t.work.Samples += int64(t.frame.Width) * int64(t.frame.Height) * int64(colourChannels(t.frame.Model))
	if len(t.curves.steps) == 0 {
		return t.frame, nil
	}
	t.frame.Key = nil
	if t.frame.Model != picture.Indexed {
		t.frame.Bits = 0
	}
	for i, entry := range t.frame.Palette {
		rgb := []byte{entry.R, entry.G, entry.B}
		t.paletteClips[i] = t.curves.at8().Apply(rgb, rgb, 3)
		t.frame.Palette[i] = color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: entry.A}
	}
	return t.frame, nil
}

func (t *toner) ReadRows(rows []byte) error {
	if err := t.Reader.ReadRows(rows); err != nil || len(t.curves.steps) == 0 {
		return err
	}
	var clips filters.Clips
	if channels := t.frame.Model.Channels(); t.frame.Model == picture.Indexed {
		for _, index := range rows {
			clips = clips.Add(t.paletteClips[index])
		}
	} else {
		clips = byDepth(t.frame.Depth, rows,
			func(samples []uint8) filters.Clips { return t.curves.at8().Apply(samples, samples, channels) },
			func(samples []uint16) filters.Clips { return t.curves.at16().Apply(samples, samples, channels) })
	}
	t.work.ClippedLow += clips.Low
	t.work.ClippedHigh += clips.High
	return nil
}

// findLevels reads the input once, through the steps so far, and leaves it at its start.
func (j *job) findLevels(before *curves) (filters.Tone, error) {
	if _, err := j.work.Sources[0].Spool(); err != nil {
		return filters.Tone{}, err
	}
	in, err := j.open(0, true)
	if err != nil {
		return filters.Tone{}, err
	}
	counts, err := j.histogram(j.tone(j.wholeFrames(in), before), true)
	j.work.Samples, j.work.ClippedLow, j.work.ClippedHigh = 0, 0, 0
	low, high := counts.bounds(1000)
	if err == nil && low >= high {
		j.work.Env.Warn("the picture is all one level, so automatic levels leave it alone")
	}
	return filters.Levels(float64(low)/257, float64(high)/257), cmp.Or(err, j.work.Sources[0].Rewind())
}
