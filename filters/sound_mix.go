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

// MixSounds adds tracks as long as dst in a wide accumulator, and saturates once,
// so their order never matters. With wraps it keeps the sum's low bits instead.
func MixSounds[T Sound](dst []T, tracks []Track[T], bits int, wraps bool) (mixed Mixed) {
	if isFloat[T]() {
		return mixFloats(dst, tracks)
	}
	unity := !slices.ContainsFunc(tracks, func(t Track[T]) bool { return t.Gain.Float() != 1 })
	if shorts, ok := any(dst).([]int16); ok && unity && !wraps && len(tracks) < 1<<16 {
		return mixShorts(shorts, any(tracks).([]Track[int16]))
	}
	scratch := make([]int64, min(stretch, len(dst)))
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
			dst[at+i] = T(fitBits((sum>>(sumBits-1)+1)>>1, bits, wraps, &mixed.Clips))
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

// mixFloats adds each sample's terms in sorted order, because float sums depend on it.
func mixFloats[T Sound](dst []T, tracks []Track[T]) Mixed {
	terms, gains := make([]T, len(tracks)), make([]T, len(tracks))
	for k, track := range tracks {
		gains[k] = T(track.Gain.Float())
	}
	for i := range dst {
		for k, track := range tracks {
			terms[k] = track.Samples[i] * gains[k]
		}
		if len(terms) > 2 {
			slices.Sort(terms)
		}
		var sum T
		for _, term := range terms {
			sum += term
		}
		dst[i] = sum
	}
	return Mixed{Peak: Peak(dst, 0)}
}
