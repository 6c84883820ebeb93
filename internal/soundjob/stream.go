package soundjob

import "github.com/satkit-go/satkit/filters"

// stream fills dst, which holds whole frames. It returns less only at the end,
// and nothing after that.
type stream[T filters.Sound] func(dst []T) (samples int, err error)

// anyStream is a stream of int16, int32 or float64, whichever the pass works in.
type anyStream interface{ isStream() }

func (stream[T]) isStream() {}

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
func chain[T filters.Sound](p *pass, steps []Step) (stream[T], error) {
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
		wrapped, err := step.wrap(p, s)
		if err != nil {
			return nil, err
		}
		s = wrapped.(stream[T])
	}
	return s, nil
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
