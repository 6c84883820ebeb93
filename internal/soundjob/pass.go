package soundjob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/numeric"
)

// pass is one reading of a job's inputs.
type pass struct {
	work     *batch.Work
	options  Options // as the user gave them; header has what came of them
	tracks   []Track // nil unless it is a mix
	inputs   []*input
	offsets  [][]float64 // to take from each input; nil for none
	silences *outliers   // nil unless they, and what is not finite, are read as 0

	format *sound.Format  // of the output
	coder  *sound.Coder   // of the output, if its format has several or is lossy
	header sound.Header   // of the output
	width  sound.Encoding // what the steps work in
	change sound.Change   // all that is done to the first input

	clips   ledger
	remarks []func() // see onceWritten
	memory  *media.Hold
	held    int64 // bytes of memory
}

type input struct {
	sound.Reader
	format *sound.Format
	header sound.Header
	index  int
	floats *census // nil for integers
}

// open starts a pass through the steps. With again, the inputs can be read once more after it.
func (j *job) open(again bool, steps []Step) (*pass, error) {
	if j.options.RemoveDC && j.offsets == nil {
		if err := j.measureOffsets(); err != nil {
			return nil, err
		}
	}
	p := &pass{offsets: j.offsets, work: j.work, options: j.options, tracks: j.tracks, silences: j.silences, memory: j.memory}
	for i := range j.work.Sources {
		in, err := j.openInput(i, again)
		if err != nil {
			return nil, j.work.Blame(i, err)
		}
		p.inputs = append(p.inputs, in)
	}
	if err := p.chooseFormat(); err != nil {
		return nil, err
	}
	if err := p.chooseChannels(); err != nil {
		return nil, err
	}
	p.header.Rate = cmp.Or(p.options.Rate, p.highestRate())
	if err := p.fitCoder(); err != nil {
		return nil, err
	}
	p.forecastLength(j.countedFrames)
	if err := p.chooseEncoding(); err != nil {
		return nil, err
	}
	p.stateChange(steps)
	return p, nil
}

func (j *job) openInput(i int, again bool) (in *input, err error) {
	in, src := &input{format: j.options.Raw, index: i}, j.work.Sources[i]
	if again {
		_, err = src.Spool()
	}
	if err == nil && src.File() != nil {
		err = src.Rewind()
	}
	if err == nil && in.format != nil {
		in.Reader, err = in.format.Open(j.work.Env, src)
	} else if err == nil {
		in.format, in.Reader, err = formats.Open(j.work.Env, src)
	}
	if err == nil {
		in.header = in.Header()
	}
	return in, err
}

func (p *pass) highestRate() (highest int) {
	for _, in := range p.inputs {
		highest = max(highest, in.header.Rate)
	}
	return highest
}

// forecastLength prefers what an earlier pass counted, unless that is sound.UnknownLength.
func (p *pass) forecastLength(counted int64) {
	h := &p.header
	h.Certain = true
	if counted != sound.UnknownLength {
		h.Frames = counted
		return
	}
	for i, in := range p.inputs {
		h.Certain = h.Certain && in.header.Certain
		if in.header.Frames == sound.UnknownLength || h.Frames == sound.UnknownLength {
			h.Frames = sound.UnknownLength
		} else {
			h.Frames = max(h.Frames, p.delay(i)+filters.ResampledLength(in.header.Frames, in.header.Rate, h.Rate))
		}
	}
}

// chooseEncoding sets the output's encoding, and a width that holds it and every input.
func (p *pass) chooseEncoding() error {
	h := &p.header
	for _, in := range p.inputs {
		p.width, h.Encoding = max(p.width, in.header.Encoding), max(h.Encoding, in.header.Depth())
	}
	encodings := p.format.Encodings
	if p.coder != nil {
		encodings = p.coder.Encodings
	}
	deepest := slices.Max(encodings)
	if p.isLossy() { // which has no depth, so nothing need be rounded away before it
		h.Encoding = deepest
	}
	h.Encoding = max(cmp.Or(p.options.Encoding, h.Encoding), slices.Min(encodings))
	if h.Encoding > deepest {
		if p.options.Encoding != 0 {
			return fmt.Errorf("%s is written at no more than %s, not %s", strings.ToUpper(p.format.Name), deepest, h.Encoding)
		}
		h.Encoding = deepest
	}
	p.width = max(p.width, h.Encoding)
	return nil
}

// stateChange is the one place that says what the job does to the sound.
func (p *pass) stateChange(steps []Step) {
	first := p.inputs[0].header
	change := sound.Change{Channels: first.Channels != p.header.Channels, FromRate: first.Rate, ToRate: p.header.Rate, Delay: p.delay(0)}
	change.Level = p.tracks != nil || change.Channels || change.FromRate != change.ToRate
	ownEnd := change.Delay + filters.ResampledLength(max(first.Frames, 0), first.Rate, p.header.Rate)
	if len(p.inputs) > 1 && p.header.Frames != ownEnd {
		change.GrownTo = p.header.Frames
	}
	if p.offsets != nil {
		change.Level, p.width = true, sound.F64
	}
	for _, step := range steps {
		change = step.change(change)
	}
	// Dither must come before the only rounding to the output's depth.
	if p.options.Dither && change.Level {
		p.width = max(p.width, sound.S32)
	}
	change.Level = change.Level || p.header.Encoding < first.Depth() || p.isLossy()
	change.Decoded, change.Encoded = first.Coding.Lossy, p.coder != nil
	p.change = change
}

// frames is a length of time at the output's rate, rounded to nearest.
func (p *pass) frames(seconds float64) int64 {
	return numeric.SaturateFloat[int64](float64(seconds*float64(p.header.Rate)) + 0.5)
}

func (p *pass) delay(input int) int64 {
	if p.tracks == nil {
		return 0
	}
	return p.frames(p.tracks[input].Delay)
}

// subject is how a warning, which already has the output's name, speaks of an input.
func (p *pass) subject(in *input) string {
	if p.tracks == nil {
		return "the file"
	}
	return p.work.Names[in.index]
}

// reserve counts more memory, which the job's next pass takes over.
func (p *pass) reserve(bytes int64) error {
	p.held += bytes
	return p.memory.Set(p.held)
}

// onceWritten runs remark after the last frame, unless the pass only measures.
func (p *pass) onceWritten(remark func()) { p.remarks = append(p.remarks, remark) }

// underNarrowing lowers a level so that rounding and dither at the output's depth
// cannot take a sample past it, nor past full scale.
func (p *pass) underNarrowing(level float64) float64 {
	if p.header.Encoding.IsFloat() {
		return level
	}
	scale := filters.FullScale[int32](p.header.Encoding.Bits())
	steps := min(math.Floor(level*scale), scale-1)
	if p.options.Dither {
		steps = max(0, steps-1)
	}
	return steps / scale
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
