package filters

import (
	"slices"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// MaxMixGain is the greatest gain of a [Track], about 60 dB. It keeps sums exact.
const MaxMixGain = 1024

// Track is one input of [MixSounds].
type Track[T Sound] struct {
	Samples []T
	Gain    numeric.Factor // at most MaxMixGain
}

// Mixed describes the result of [MixSounds].
type Mixed struct {
	Clips
	Peak float64 // of the sum before it saturated, as a share of full scale
}

// sumBits is the fraction that each track keeps until the sum is rounded.
const sumBits = 14

// MixSounds adds tracks as long as dst in a wide accumulator, and then rounds to
// nearest with ties upward and saturates, once, so their order never matters. With
// wraps it keeps the sum's low bits instead. Each gain has 31 bits.
func MixSounds[T Sound](dst []T, tracks []Track[T], bits int, wraps bool) (mixed Mixed) {
	if isFloat[T]() {
		return mixFloats(any(dst).([]float64), any(tracks).([]Track[float64]))
	}
	unity := !slices.ContainsFunc(tracks, func(t Track[T]) bool { return t.Gain.Float() != 1 })
	if shorts, ok := any(dst).([]int16); ok && unity && !wraps && len(tracks) < 1<<16 {
		return mixShorts(shorts, any(tracks).([]Track[int16]))
	}
	scratch, full := make([]int64, min(stretch, len(dst))), int64(FullScale[T](bits))
	for at := 0; at < len(dst); at += stretch {
		sums := scratch[:min(stretch, len(dst)-at)]
		clear(sums)
		for _, track := range tracks {
			gain, shift := track.Gain.Q31()
			if track.Gain.Float() > MaxMixGain {
				panic("filters: a track's gain is above MaxMixGain")
			}
			mantissa, right := int64(gain.Rep()), (31-sumBits-shift)&63
			for i, v := range track.Samples[at : at+len(sums)] {
				sums[i] = numeric.AddSat(sums[i], int64(v)*mantissa>>right)
			}
		}
		mixed.Peak = max(mixed.Peak, float64(vec.Peak(sums))/(1<<sumBits)/FullScale[T](bits))
		for i, sum := range sums {
			halves := sum >> (sumBits - 1) // halving last keeps the rounding from overflowing
			result := (halves + 1) >> 1
			if !inRange(result, full) {
				result = overflow(result, bits, wraps, &mixed.Clips)
			}
			dst[at+i] = numeric.SaturateBits[T](result, 32)
		}
	}
	return mixed
}

func mixShorts(dst []int16, tracks []Track[int16]) (mixed Mixed) {
	scratch := make([]int32, min(stretch, len(dst)))
	for at := 0; at < len(dst); at += stretch {
		sums := scratch[:min(stretch, len(dst)-at)]
		clear(sums)
		for _, track := range tracks {
			vec.Accumulate(sums, track.Samples[at:at+len(sums)], 1)
		}
		mixed.Peak = max(mixed.Peak, Peak(sums, 16))
		mixed.Clips = mixed.Add(vec.Narrow(dst[at:at+len(sums)], sums, 0))
	}
	return mixed
}

func mixFloats(dst []float64, tracks []Track[float64]) (mixed Mixed) {
	// At this scale no product or sum of finite samples overflows.
	const shrink = 0x1p-64
	terms, gains := make([]float64, len(tracks)), make([]float64, len(tracks))
	for k, track := range tracks {
		gains[k] = track.Gain.Float()
	}
	for i := range dst {
		for k := range tracks {
			terms[k] = tracks[k].Samples[i] * gains[k]
		}
		var sum float64
		if len(terms) == 2 {
			sum += terms[0] + terms[1]
		} else {
			sum = sortedSum(terms)
		}
		if !isFinite(sum) {
			clear(terms)
			for k, track := range tracks {
				if v := track.Samples[i]; isFinite(v) {
					terms[k] = v * shrink * gains[k]
				}
			}
			sum = fitFloat(sortedSum(terms)/shrink, &mixed.Clips)
		}
		dst[i] = sum
	}
	mixed.Peak = Peak(dst, 0)
	return mixed
}

// sortedSum sorts its terms, because a sum of floats depends on their order.
func sortedSum(terms []float64) (sum float64) {
	slices.Sort(terms)
	for _, term := range terms {
		sum += term
	}
	return sum
}
