package filters

import "slices"

// Resampler changes a sound's rate with a polyphase windowed sinc. It adds no delay,
// is flat within 0.05 dB to 90% of the lower Nyquist rate, and keeps noise,
// distortion and aliases under −110 dB. It works in float32, and cannot overflow: a
// float that is not finite, or is from [WildLevel] up, counts as silence.
//
// Results have full scale 1 and may pass it; [Requantize] rounds and saturates them.
// Process and Flush return all that is ready. Feed, End and Drain give the same
// results in pieces, so that memory does not grow with the ratio of the rates.
type Resampler[T Sound] struct {
	from, to  int
	scale     float64
	channels  [][]*polyphase // each channel's stages
	plane     []float32
	fed, made int64 // frames
	ended     bool
}

// maxDecimation bounds one stage, whose taps grow with its ratio.
const maxDecimation = 32

func newBanks(from, to int) (banks []*bank) {
	for ; from > to*maxDecimation; to *= maxDecimation / 2 {
		banks = append(banks, newBank(1, maxDecimation/2))
	}
	return append(banks, newBank(to, from))
}

// NewResampler returns a Resampler at the start of a sound. Rates are above 0.
func NewResampler[T Sound](from, to, channels, bits int) *Resampler[T] {
	r := &Resampler[T]{from: from, to: to, scale: 1 / FullScale[T](bits), channels: make([][]*polyphase, channels)}
	for _, b := range newBanks(from, to) {
		b.fill()
		for c := range r.channels {
			r.channels[c] = append(r.channels[c], &polyphase{bank: b, held: make([]float32, b.taps/2-1)})
		}
	}
	return r
}

// ResamplerBytes bounds what a [Resampler] holds, beside the frames that it has been
// fed and has not given back.
func ResamplerBytes(from, to, channels int) (bytes int64) {
	for _, b := range newBanks(from, to) {
		// A channel holds a filter's length, the same of padding, and room to grow.
		bytes += 4 * int64(b.size()+3*b.taps*channels)
	}
	return bytes
}

// ResampledLength is the number of frames that so many become, rounded to nearest.
// It overflows only if that number does.
func ResampledLength(frames int64, from, to int) int64 {
	return frames/int64(from)*int64(to) + (frames%int64(from)*int64(to)+int64(from/2))/int64(from)
}

// Feed takes whole frames.
func (r *Resampler[T]) Feed(src []T) {
	r.fed += int64(len(src) / len(r.channels))
	for c, stages := range r.channels {
		stages[0].held = appendChannel(stages[0].held, src, c, len(r.channels))
		for i, next := range stages[1:] {
			next.held = stages[i].drain(next.held, stages[i].ready())
		}
	}
}

// End makes the rest ready, up to [ResampledLength]. No frame may follow it.
func (r *Resampler[T]) End() {
	r.ended = true
	// Padding each stage in turn costs a filter's length, whatever the ratio.
	for _, stages := range r.channels {
		stages[0].pad()
		for i, next := range stages[1:] {
			next.held = stages[i].drain(next.held, stages[i].ready())
			next.pad()
		}
	}
}

func (r *Resampler[T]) readyFrames() int {
	stages := r.channels[0]
	ready := stages[len(stages)-1].ready()
	if r.ended {
		return min(ready, int(ResampledLength(r.fed, r.from, r.to)-r.made))
	}
	return ready
}

// Drain fills dst with whole frames, as far as they are ready, and counts their samples.
func (r *Resampler[T]) Drain(dst []float64) int {
	channels := len(r.channels)
	frames := min(r.readyFrames(), len(dst)/channels)
	for c, stages := range r.channels {
		r.plane = stages[len(stages)-1].drain(r.plane[:0], frames)
		for i, v := range r.plane {
			dst[i*channels+c] = float64(v) * r.scale
		}
	}
	r.made += int64(frames)
	return frames * channels
}

// Process takes whole frames, and appends those that are ready to dst.
func (r *Resampler[T]) Process(dst []float64, src []T) []float64 {
	r.Feed(src)
	return r.appendReady(dst)
}

// Flush appends the rest, up to [ResampledLength].
func (r *Resampler[T]) Flush(dst []float64) []float64 {
	r.End()
	return r.appendReady(dst)
}

func (r *Resampler[T]) appendReady(dst []float64) []float64 {
	at, samples := len(dst), r.readyFrames()*len(r.channels)
	dst = slices.Grow(dst, samples)[:at+samples]
	r.Drain(dst[at:])
	return dst
}
