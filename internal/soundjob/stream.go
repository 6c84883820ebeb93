package soundjob

import (
	"unsafe"

	"github.com/satkit-go/satkit/filters"
)

// stream fills dst, which holds whole frames. It returns less only at the end,
// and nothing after that.
type stream[T filters.Sound] func(dst []T) (samples int, err error)

// anyStream is a stream of int16, int32 or float64, whichever the pass works in.
type anyStream interface{ isStream() }

func (stream[T]) isStream() {}

const (
	// blockBytes go through the chain at a time.
	blockBytes = 256 << 10
	// stageSamples keep in cache the work of a stage that has a buffer of its own.
	stageSamples = 16 << 10
	// decodeBytes is the most that decode holds for each sample that it is asked for.
	decodeBytes = 8
)

func sampleBytes[T filters.Sound]() int { return int(unsafe.Sizeof(T(0))) }

// blockLength is in whole frames. A short sound needs less, and many inputs get less
// each, so that 16 of them and more take about as much together.
func (p *pass) blockLength() int {
	const fullInputs, leastFrames = 16, 16
	frameBytes := byWidth(p, sampleBytes[int16], sampleBytes[int32], sampleBytes[float64])() * p.header.Channels
	frames := int64(max(leastFrames, blockBytes/frameBytes/(1+len(p.inputs)/fullInputs)))
	if p.header.Certain {
		frames = min(frames, p.header.Frames+1)
	}
	return int(frames) * p.header.Channels
}

func (p *pass) stageFrames() int { return max(1, stageSamples/p.header.Channels) }

// chain builds the streams up to the last step.
func chain[T filters.Sound](p *pass, steps []Step) (_ stream[T], err error) {
	sources := make([]stream[T], len(p.inputs))
	for i, in := range p.inputs {
		if sources[i], err = conform[T](p, in); err != nil {
			return nil, err
		}
	}
	s := sources[0]
	if p.tracks != nil {
		if s, err = mix(p, sources); err != nil {
			return nil, err
		}
	}
	for _, step := range steps {
		wrapped, err := step.wrap(p, s)
		if err != nil {
			return nil, err
		}
		s = wrapped.(stream[T])
	}
	return s, nil
}

// conform gives an input the pass's width, channels and rate.
func conform[T filters.Sound](p *pass, in *input) (s stream[T], err error) {
	s = decode[T](p, in)
	if p.offsets != nil {
		s = centre(s, p.offsets[in.index])
	}
	if in.header.Channels != p.header.Channels {
		s, err = remix(p, s, in)
	}
	if err == nil && in.header.Rate != p.header.Rate {
		s, err = resample(p, s, in.header.Rate, p.delay(in.index))
	}
	return s, err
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
