package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric/vec"
)

const oversampleTaps = 32

// oversampler finds the wave between samples, as in annex 2 of ITU-R BS.1770.
// Its results lag by half its taps.
type oversampler struct {
	phases  [][]float32
	gain    float32     // no point between samples passes their peak by more
	planes  [][]float32 // each channel's samples that a result still needs
	between []float32
}

func newOversampler(rate, channels int) *oversampler {
	o := &oversampler{planes: make([][]float32, channels), gain: 1}
	ratio := min(max((176400+rate-1)/rate, 1), 8)
	for phase := 1; phase < ratio; phase++ {
		taps := make([]float32, oversampleTaps)
		fillSinc(taps, float64(phase)/float64(ratio), 1, 8)
		var gain float32
		for _, tap := range taps {
			gain += max(tap, -tap)
		}
		o.phases, o.gain = append(o.phases, taps), max(o.gain, gain)
	}
	for c := range o.planes {
		o.planes[c] = make([]float32, oversampleTaps/2-1)
	}
	return o
}

// feed adds frames, and shows visit each channel's samples that are now complete,
// with their neighbours on both sides.
func feed[T Sound](o *oversampler, samples []T, visit func(plane []float32, frames int)) {
	for c := range o.planes {
		plane := appendChannel(o.planes[c], samples, c, len(o.planes))
		if frames := len(plane) - oversampleTaps + 1; frames > 0 {
			visit(plane, frames)
			plane = plane[:copy(plane, plane[frames:])]
		}
		o.planes[c] = plane
	}
}

func (o *oversampler) phase(taps, plane []float32, frames int) []float32 {
	o.between = append(o.between[:0], make([]float32, frames)...)
	vec.Convolve(o.between, 1, plane, 1, taps, frames)
	return o.between
}

// appendTruePeaks appends the greatest magnitude from each frame up to the next.
func appendTruePeaks[T Sound](peaks []float64, o *oversampler, samples []T) []float64 {
	at := len(peaks)
	feed(o, samples, func(plane []float32, frames int) {
		peaks = append(peaks, make([]float64, at+frames-len(peaks))...)
		raise := func(values []float32) {
			for i, v := range values {
				// Positive floats are ordered as their bits, which compare without a branch.
				peaks[at+i] = math.Float64frombits(max(math.Float64bits(peaks[at+i]), math.Float64bits(float64(v))&^(1<<63)))
			}
		}
		raise(plane[oversampleTaps/2-1:][:frames])
		for _, taps := range o.phases {
			raise(o.phase(taps, plane, frames))
		}
	})
	return peaks
}

// raiseTruePeak returns the greater of peak and the true peak of samples. It passes
// over stretches that are too quiet to beat it.
func raiseTruePeak[T Sound](peak float32, o *oversampler, samples []T) float32 {
	const run = 256
	feed(o, samples, func(plane []float32, frames int) {
		for at := 0; at < frames; at += run {
			n := min(run, frames-at)
			loudest := magnitude(plane[at : at+n+oversampleTaps-1])
			peak = max(peak, loudest)
			if loudest*o.gain <= peak {
				continue
			}
			for _, taps := range o.phases {
				peak = max(peak, magnitude(o.phase(taps, plane[at:], n)))
			}
		}
	})
	return peak
}

func magnitude(values []float32) float32 {
	var even, odd uint32
	for ; len(values) >= 2; values = values[2:] {
		even = max(even, math.Float32bits(values[0])<<1)
		odd = max(odd, math.Float32bits(values[1])<<1)
	}
	for _, v := range values {
		even = max(even, math.Float32bits(v)<<1)
	}
	return math.Float32frombits(max(even, odd) >> 1)
}
