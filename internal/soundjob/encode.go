package soundjob

import (
	"cmp"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/pipeline"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/numeric/vec"
)

// block is samples, and the same at the output's depth if that is a narrower integer.
type block[T filters.Sound] struct {
	samples  []T
	narrowed []int32
}

// pump reads the chain to its end, and writes it in the output's encoding.
func pump[T filters.Sound](p *pass, steps []Step, writer sound.Writer) error {
	src, err := chain[T](p, steps)
	if err != nil {
		return err
	}
	narrow, packer := narrowing[T](p), &packer[T]{encoding: p.header.Encoding}
	err = pipeline.Relay(p.work.Env.Workers(), func(b *block[T]) error {
		b.samples = media.Sized(b.samples, p.blockLength())
		n, err := src(b.samples)
		b.samples = b.samples[:n]
		if err != nil || n == 0 {
			return cmp.Or(err, io.EOF)
		}
		narrow(b)
		p.clips.forget(n)
		p.work.Samples += int64(n)
		return nil
	}, func(b *block[T]) error { return writer.Write(packer.pack(b)) })
	p.clips.total = p.clips.total.Add(packer.clips)
	return err
}

// narrowing returns what rounds each block, in turn, to an integer output's depth.
func narrowing[T filters.Sound](p *pass) func(*block[T]) {
	encoding := p.header.Encoding
	if p.width == encoding || encoding.IsFloat() {
		return func(*block[T]) {}
	}
	p.work.Env.Heed("dither")
	if p.width.IsFloat() {
		p.work.Env.Heed("overflow")
	}
	clips := p.clips.stage(true, 0)
	depth := filters.Depth{From: p.width.Bits(), To: encoding.Bits(), Dither: p.options.Dither, Wraps: p.options.Wraps}
	return func(b *block[T]) {
		b.narrowed = media.Sized(b.narrowed, len(b.samples))
		clips.run(len(b.samples), func(from, to int) filters.Clips {
			return filters.Requantize(b.narrowed[from:to], b.samples[from:to], depth, clips.position+int64(from))
		})
	}
}

// packer turns blocks into the bytes that a writer takes.
type packer[T filters.Sound] struct {
	encoding sound.Encoding
	buffer   []byte
	clips    filters.Clips // floats past the range of a float32
}

// pack copies nothing if the samples are in the encoding already.
func (k *packer[T]) pack(b *block[T]) []byte {
	longs, _ := any(b.samples).([]int32)
	if b.narrowed != nil {
		longs = b.narrowed
	}
	if longs == nil && k.encoding != sound.F32 {
		return media.View[byte](b.samples)
	}
	k.buffer = media.Sized(k.buffer, len(b.samples)*k.encoding.Bytes())
	if longs != nil {
		pcm.Pack(k.buffer, longs, k.encoding)
	} else {
		k.clips = k.clips.Add(vec.NarrowFloats(media.View[float32](k.buffer), any(b.samples).([]float64)))
	}
	return k.buffer
}
