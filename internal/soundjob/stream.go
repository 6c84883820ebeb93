package soundjob

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// stream fills dst, which holds whole frames. It returns less only at the end,
// and nothing after that.
type stream[T filters.Sound] func(dst []T) (samples int, err error)

// blockSamples of 16 bits go through the chain at a time, and fewer of wider ones.
const blockSamples = 128 << 10

// blockLength is in whole frames. A short sound needs less, and many inputs get less
// each, so that memory does not grow with their number.
func (p *pass) blockLength() int {
	frames := int64(max(16, blockSamples/byWidth(p, 1, 2, 4)/p.header.Channels/(1+len(p.inputs)/16)))
	if p.header.Certain {
		frames = min(frames, p.header.Frames+1)
	}
	return int(frames) * p.header.Channels
}

// chain builds the streams up to the last step.
func chain[T filters.Sound](p *pass, steps []Step) stream[T] {
	var tracks []stream[T]
	for i, in := range p.inputs {
		s := decode[T](p, in)
		if in.header.Channels != p.header.Channels {
			s = remix(s, remixMatrix(in.header, p.header.Channels))
		}
		if in.header.Rate != p.header.Rate {
			s = resample(p, s, in.header.Rate, p.delay(i))
		}
		tracks = append(tracks, s)
	}
	s := tracks[0]
	if p.tracks != nil {
		s = mix(p, tracks)
	}
	for _, step := range steps {
		s = apply(p, s, step)
	}
	return s
}

// decode widens an input's samples to the pass's width.
func decode[T filters.Sound](p *pass, in *input) stream[T] {
	encoding, ended := in.header.Encoding, false
	depth := filters.Depth{From: encoding.Bits(), To: p.width.Bits()}
	_, isShort := any(T(0)).(int16)
	inPlace := encoding == sound.S16 && isShort || encoding == sound.S32 && !p.width.IsFloat() || encoding == sound.F64
	var packed []byte
	var longs []int32
	return func(dst []T) (int, error) {
		if inPlace {
			packed = media.View[byte](dst)
		} else {
			packed = media.Sized(packed, len(dst)*encoding.Bytes())
		}
		filled := 0
		for filled < len(packed) && !ended {
			n, err := in.Read(packed[filled:])
			filled, ended = filled+n, errors.Is(err, io.EOF)
			if err != nil && !ended {
				return 0, p.Blame(in.index, err)
			}
		}
		dst = dst[:filled/encoding.Bytes()]
		switch same, isLong := any(dst).([]int32); {
		case inPlace:
		case encoding == sound.F32:
			for i, v := range media.View[float32](packed)[:len(dst)] {
				dst[i] = T(v)
			}
		case isLong && encoding == p.width:
			pcm.Unpack(same, packed, encoding)
		default:
			longs = media.Sized(longs, len(dst))
			pcm.Unpack(longs, packed, encoding)
			filters.Requantize(dst, longs, depth, 0)
		}
		return len(dst), nil
	}
}

// buffered turns a stage that gives what it has ready into a stream. Each call of
// produce appends to ready, until one says that it was the last.
func buffered[T filters.Sound](produce func(ready []T) (_ []T, last bool, _ error)) stream[T] {
	var buffer, ready []T
	ended := false
	return func(dst []T) (n int, err error) {
		for n < len(dst) && err == nil && (len(ready) > 0 || !ended) {
			if len(ready) == 0 {
				buffer, ended, err = produce(buffer[:0])
				ready = buffer
			}
			copied := copy(dst[n:], ready)
			n, ready = n+copied, ready[copied:]
		}
		return n, err
	}
}

// stageFrames keeps a buffered stage's work in cache.
func (p *pass) stageFrames() int { return max(64, 16<<10/p.header.Channels) }

// resample's clips are counted at their places in the mix, delay frames on.
func resample[T filters.Sound](p *pass, src stream[T], rate int, delay int64) stream[T] {
	channels, bits := p.header.Channels, p.width.Bits()
	resampler := filters.NewResampler[T](rate, p.header.Rate, channels, bits)
	block := make([]T, max(1, min(p.stageFrames(), 2*p.stageFrames()*rate/p.header.Rate))*channels)
	clips := p.clips.stage(!p.width.IsFloat(), delay*int64(channels))
	var floats []float64
	return buffered(func(ready []T) ([]T, bool, error) {
		n, err := src(block)
		floats = resampler.Process(floats[:0], block[:n])
		if n < len(block) {
			floats = resampler.Flush(floats)
		}
		ready = media.Sized(ready, len(floats))
		clips.run(len(ready), func(from, to int) filters.Clips {
			return filters.Requantize(ready[from:to], floats[from:to], filters.Depth{To: bits}, 0)
		})
		return ready, n < len(block), err
	})
}
