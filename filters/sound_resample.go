package filters

// Resampler changes a sound's rate with a polyphase windowed sinc. It adds no delay,
// is flat within 0.05 dB to 90% of the lower Nyquist rate, and keeps noise,
// distortion and aliases under −110 dB. It works in float32.
type Resampler[T Sound] struct {
	from, to   int
	scale      float64
	channels   [][]*polyphase // each channel's stages
	plane      []float32
	read, made int64
}

// maxDecimation bounds one stage, whose taps grow with its ratio.
const maxDecimation = 32

// NewResampler returns a Resampler at the start of a sound. Rates are above 0.
func NewResampler[T Sound](from, to, channels, bits int) *Resampler[T] {
	r := &Resampler[T]{from: from, to: to, scale: 1 / FullScale[T](bits), channels: make([][]*polyphase, channels)}
	var banks []*bank
	for ; from > to*maxDecimation; to *= maxDecimation / 2 {
		banks = append(banks, newBank(1, maxDecimation/2))
	}
	banks = append(banks, newBank(to, from))
	for c := range r.channels {
		for _, b := range banks {
			r.channels[c] = append(r.channels[c], &polyphase{bank: b, held: make([]float32, b.taps/2-1)})
		}
	}
	return r
}

// ResampledLength is the number of frames that so many become, rounded to nearest.
func ResampledLength(frames int64, from, to int) int64 {
	return frames/int64(from)*int64(to) + (frames%int64(from)*int64(to)+int64(from/2))/int64(from)
}

// Process takes whole frames, and appends those that are ready to dst. They have
// full scale 1 and may pass it; [Requantize] saturates them.
func (r *Resampler[T]) Process(dst []float64, src []T) []float64 {
	r.read += int64(len(src) / len(r.channels))
	return r.run(dst, src)
}

// Flush appends the rest, up to [ResampledLength].
func (r *Resampler[T]) Flush(dst []float64) []float64 {
	want := ResampledLength(r.read, r.from, r.to)
	for silence := make([]T, max(1, min(256, r.from*256/r.to))*len(r.channels)); r.made < want; {
		dst = r.run(dst, silence)
	}
	dst, r.made = dst[:len(dst)-int(r.made-want)*len(r.channels)], want
	return dst
}

func (r *Resampler[T]) run(dst []float64, src []T) []float64 {
	at, channels := len(dst), len(r.channels)
	for c, stages := range r.channels {
		first := stages[0]
		first.held = appendChannel(first.held, src, c, channels)
		for i, stage := range stages[1:] {
			stage.held = stages[i].drain(stage.held)
		}
		r.plane = stages[len(stages)-1].drain(r.plane[:0])
		if c == 0 {
			dst = append(dst, make([]float64, len(r.plane)*channels)...)
			r.made += int64(len(r.plane))
		}
		for i, v := range r.plane {
			dst[at+i*channels+c] = float64(v) * r.scale
		}
	}
	return dst
}
