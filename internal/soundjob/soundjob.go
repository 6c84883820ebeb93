// Package soundjob joins audio formats to filters. A job is a chain of streams, each
// pulling from the last, in the order widen, channels, rate, steps, dither, narrow.
// It knows no flag.
package soundjob

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/sound/wav"
	"github.com/satkit-go/satkit/numeric"
)

// Options are what every job may be told. A zero keeps what the input has.
type Options struct {
	Encoding       sound.Encoding
	Rate, Channels int
	Raw            *sound.Format // reads every input, if set
	Dither, Strip  bool
	Wraps          bool
}

// Track is how one input joins a mix.
type Track struct {
	Gain  numeric.Factor
	Delay float64 // seconds
}

// job is one output's making.
type job struct {
	*batch.Work
	Options
	tracks []Track // nil unless it is a mix
}

// pass is one reading of a job's inputs.
type pass struct {
	*job
	inputs []*input
	format *sound.Format
	header sound.Header   // of the output
	width  sound.Encoding // what the steps work in
	clips  ledger

	limited func() bool // whether a limiter for true peaks had to act
	mixPeak float64
}

type input struct {
	sound.Reader
	format *sound.Format
	header sound.Header
	index  int
}

// open starts a pass. With again, the inputs can be read once more after it.
func (j *job) open(again bool, steps []Step) (*pass, error) {
	p := &pass{job: j, format: formats.Find(j.Format)}
	h := &p.header
	for i := range j.Sources {
		in, err := j.openInput(i, again)
		if err != nil {
			return nil, j.Blame(i, err)
		}
		p.inputs = append(p.inputs, in)
		if in.header.Channels > h.Channels {
			h.Channels, h.Mask = in.header.Channels, in.header.Mask
		}
		h.Rate = max(h.Rate, in.header.Rate)
		p.width = max(p.width, in.header.Encoding)
	}
	p.format = cmp.Or(p.format, p.inputs[0].format)
	if p.format.Create == nil {
		p.format = wav.Format
		if j.InPlace {
			return nil, errors.New("MP3 is only read, so it cannot be replaced in place; give -o, and it becomes WAV")
		}
	}
	if err := p.chooseChannels(); err != nil {
		return nil, err
	}
	h.Rate, h.Certain = cmp.Or(j.Rate, h.Rate), true
	for i, in := range p.inputs {
		h.Certain = h.Certain && in.header.Certain
		if in.header.Frames == sound.UnknownLength || h.Frames == sound.UnknownLength {
			h.Frames = sound.UnknownLength
		} else {
			h.Frames = max(h.Frames, p.delay(i)+filters.ResampledLength(in.header.Frames, in.header.Rate, h.Rate))
		}
	}
	return p, p.chooseEncodings(steps)
}

func (j *job) openInput(i int, again bool) (in *input, err error) {
	in, src := &input{format: j.Raw, index: i}, j.Sources[i]
	if again {
		_, err = src.Spool()
	}
	if err == nil && src.File() != nil {
		err = src.Rewind()
	}
	if err == nil && j.Raw != nil {
		in.Reader, err = j.Raw.Open(j.Env, src)
	} else if err == nil {
		in.format, in.Reader, err = formats.Open(j.Env, src)
	}
	if err == nil {
		in.header = in.Header()
	}
	return in, err
}

func (p *pass) frames(seconds float64) int64 {
	return int64(float64(seconds*float64(p.header.Rate)) + 0.5)
}

func (p *pass) delay(input int) int64 {
	if p.tracks == nil {
		return 0
	}
	return p.frames(p.tracks[input].Delay)
}

func (p *pass) chooseChannels() error {
	h := &p.header
	if p.Channels != 0 && p.Channels != h.Channels {
		h.Channels, h.Mask = p.Channels, 0
		if h.Channels > 2 {
			h.Mask = sound.UsualMask(h.Channels)
		}
	}
	for _, in := range p.inputs {
		from := in.header.Channels
		if p.Channels == 0 && from != 1 && from != h.Channels {
			other := slices.IndexFunc(p.inputs, func(other *input) bool { return other.header.Channels == h.Channels })
			return p.Blame(other, fmt.Errorf("%d channels cannot be mixed with the %d of %s; add --channels 2", h.Channels, from, p.Names[in.index]))
		}
		if from != h.Channels && min(from, h.Channels) > 2 {
			return p.Blame(in.index, fmt.Errorf("%d channels cannot become %d; --channels 1 and 2 mix down", from, h.Channels))
		}
	}
	return nil
}

// changesSamples reports whether the job does more than change the depth.
func (p *pass) changesSamples(steps []Step) bool {
	first := p.inputs[0].header
	return p.tracks != nil || first.Rate != p.header.Rate || first.Channels != p.header.Channels || slices.ContainsFunc(steps, Step.changes)
}

func (p *pass) chooseEncodings(steps []Step) error {
	h, name := &p.header, strings.ToUpper(p.format.Name)
	h.Encoding = cmp.Or(p.Encoding, p.width)
	if !slices.Contains(p.format.Encodings, h.Encoding) {
		deepest := slices.Max(p.format.Encodings)
		if p.Encoding != 0 || p.InPlace {
			return fmt.Errorf("%s is written at no more than %s, not %s", name, deepest, h.Encoding)
		}
		p.Env.Warn(fmt.Sprintf("%s is written at no more than %s, so the %s samples are narrowed", name, deepest, h.Encoding))
		h.Encoding = deepest
	}
	// Dither must come before the only rounding to the output's depth.
	p.width = max(p.width, h.Encoding)
	if p.Dither && p.changesSamples(steps) {
		p.width = max(p.width, sound.S32)
	}
	return nil
}

// byWidth picks the instance of a generic function that the pass works in.
func byWidth[F any](p *pass, short, long, float F) F {
	switch {
	case p.width.IsFloat():
		return float
	case p.width == sound.S16:
		return short
	}
	return long
}

// Process returns the job that runs steps over each input. With none it only converts.
func Process(options Options, steps ...Step) batch.Job {
	return func(work *batch.Work) error { return (&job{Work: work, Options: options}).write(steps) }
}

// Mix returns the job that adds its inputs, each as its track says.
func Mix(options Options, tracks []Track) batch.Job {
	return func(work *batch.Work) error { return (&job{work, options, tracks}).write(nil) }
}
