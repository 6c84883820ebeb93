package soundjob

import (
	"cmp"
	"io"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// write ends every job that has an output.
func (j *job) write(steps []Step) error {
	steps, err := j.settle(steps)
	if err != nil {
		return err
	}
	p, err := j.open(false, steps)
	if err != nil {
		return err
	}
	account := p.newAccount()
	writer, err := p.create(account)
	if err == nil {
		err = byWidth(p, pump[int16], pump[int32], pump[float64])(p, steps, writer)
	}
	j.work.ClippedLow, j.work.ClippedHigh = p.clips.total.Low, p.clips.total.High
	if err = cmp.Or(err, p.checkEnds()); err != nil {
		return err
	}
	for _, remark := range p.remarks {
		remark()
	}
	return account.finish(writer)
}

func decibels(share float64) float64 { return 20 * math.Log10(share) }

func (p *pass) newAccount() *account {
	return &account{
		env: p.work.Env, inputs: p.inputs, to: p.format, change: p.change,
		strip: p.options.Strip, inPlace: p.work.InPlace, encoding: p.options.Encoding,
	}
}

func (p *pass) create(account *account) (sound.Writer, error) {
	out, err := p.work.Output()
	if err != nil {
		return nil, err
	}
	return account.create(out, p.header)
}

func (p *pass) checkEnds() error {
	var names []string
	if p.tracks != nil {
		names = p.work.Names
	}
	return checkEnds(p.work.Env, p.inputs, names, p.work.InPlace)
}

// block is samples, and the same at the output's depth if that is a narrower integer.
type block[T filters.Sound] struct {
	samples  []T
	narrowed []int32
}

func pump[T filters.Sound](p *pass, steps []Step, writer sound.Writer) error {
	src, err := chain[T](p, steps)
	if err != nil {
		return err
	}
	encoding := p.header.Encoding
	narrows := p.width != encoding && !encoding.IsFloat()
	clips := p.clips.stage(narrows, 0)
	depth := filters.Depth{From: p.width.Bits(), To: encoding.Bits(), Dither: p.options.Dither, Wraps: p.options.Wraps}
	var packed []byte
	return pipeline.Relay(p.work.Env.Workers(), func(b *block[T]) error {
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
		p.work.Samples += int64(n)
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
