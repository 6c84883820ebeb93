package soundjob

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// write ends every job that has an output.
func (j *job) write(steps []Step) error {
	needsLength := slices.ContainsFunc(steps, func(s Step) bool { return s.kind == fadingOut })
	p, err := j.open(needsLength, steps)
	if err == nil && needsLength && !p.header.Certain {
		var found measures
		if found, err = j.measure(nil, false); err == nil {
			p, err = j.open(false, steps)
		}
		if err == nil {
			p.header.Frames, p.header.Certain = found.frames, true
		}
	}
	if err != nil {
		return err
	}
	first := p.inputs[0]
	change := sound.Change{
		Level: p.changesSamples(steps) || p.header.Encoding < first.header.Encoding, Channels: first.header.Channels != p.header.Channels,
		FromRate: first.header.Rate, ToRate: p.header.Rate, Delay: p.delay(0),
	}
	account := &account{env: j.Env, inputs: p.inputs, to: p.format, change: change, strip: j.Strip, inPlace: j.InPlace, encoding: j.Encoding}
	writer, err := p.create(account)
	if err == nil {
		err = byWidth(p, pump[int16], pump[int32], pump[float64])(p, steps, writer)
	}
	j.ClippedLow, j.ClippedHigh = p.clips.total.Low, p.clips.total.High
	if err = cmp.Or(err, p.checkEnds()); err != nil {
		return err
	}
	if p.limited != nil && p.limited() {
		j.Env.Warn("peaks were limited to stay under the ceiling")
	}
	if p.tracks != nil && p.clips.total.Total() > 0 && p.mixPeak > 0 {
		over := math.Ceil(10*decibels(p.mixPeak/p.underNarrowing(1))+0.01) / 10
		j.Env.Warn(fmt.Sprintf("the mix clips; a gain of %.1fdB on every input would not", -max(over, 0.1)))
	}
	return account.finish(writer)
}

func decibels(share float64) float64 { return 20 * math.Log10(share) }

func (p *pass) create(account *account) (sound.Writer, error) {
	out, err := p.Output()
	if err != nil {
		return nil, err
	}
	return account.create(out, p.header)
}

func (p *pass) checkEnds() error {
	var names []string
	if p.tracks != nil {
		names = p.Names
	}
	return checkEnds(p.Env, p.inputs, names, p.InPlace)
}

// block is samples, and the same at the output's depth if that is a narrower integer.
type block[T filters.Sound] struct {
	samples  []T
	narrowed []int32
}

func pump[T filters.Sound](p *pass, steps []Step, writer sound.Writer) error {
	src, encoding := chain[T](p, steps), p.header.Encoding
	narrows := p.width != encoding && !encoding.IsFloat()
	clips := p.clips.stage(narrows, 0)
	depth := filters.Depth{From: p.width.Bits(), To: encoding.Bits(), Dither: p.Dither, Wraps: p.Wraps}
	var packed []byte
	return pipeline.Relay(p.Env.Workers(), func(b *block[T]) error {
		b.samples = media.Sized(b.samples, p.blockLength())
		n, err := src(b.samples)
		b.samples = b.samples[:n]
		if err != nil || n == 0 {
			return cmp.Or(err, io.EOF)
		}
		if narrows {
			b.narrowed = media.Sized(b.narrowed, n)
			clips.run(n, func(from, to int) filters.Clips {
				return filters.Requantize(b.narrowed[from:to], b.samples[from:to], depth, clips.position+int64(from))
			})
		}
		p.clips.forget(n)
		p.Samples += int64(n)
		return nil
	}, func(b *block[T]) error { return writer.Write(b.pack(&packed, encoding)) })
}

// pack uses buffer unless the samples are in the encoding already.
func (b *block[T]) pack(buffer *[]byte, encoding sound.Encoding) []byte {
	longs, _ := any(b.samples).([]int32)
	if b.narrowed != nil {
		longs = b.narrowed
	}
	if longs == nil && encoding != sound.F32 {
		return media.View[byte](b.samples)
	}
	*buffer = media.Sized(*buffer, len(b.samples)*encoding.Bytes())
	if longs != nil {
		pcm.Pack(*buffer, longs, encoding)
		return *buffer
	}
	for i, floats := 0, media.View[float32](*buffer); i < len(floats); i++ {
		floats[i] = float32(b.samples[i])
	}
	return *buffer
}
