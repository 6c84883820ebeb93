package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Amplify multiplies samples by a factor, rounds to nearest with ties upward,
// saturates, and counts what clipped. Powers of two are exact before rounding, and
// any other factor is within one step of the exact result, rounded. A factor of 0
// silences NaN and infinities too.
func Amplify[T Sound](dst, src []T, factor numeric.Factor, bits int) Clips {
	switch src := any(src).(type) {
	case []int16:
		return vec.Scale16(any(dst).([]int16), src, factor)
	case []int32:
		return vec.Scale32(any(dst).([]int32), src, factor, bits)
	}
	return amplifyFloats(any(dst).([]float64), any(src).([]float64), factor.Float())
}

func amplifyFloats(dst, src []float64, gain float64) (clips Clips) {
	dst = dst[:len(src)]
	if gain > 0 && gain <= 1 { // which makes no NaN and no infinity
		for i, v := range src {
			dst[i] = v * gain
		}
		return clips
	}
	for i, v := range src {
		switch product := v * gain; {
		case isFinite(product):
			dst[i] = product
		case isFinite(v):
			dst[i] = fitFloat(product, &clips)
		case gain == 0:
			dst[i] = 0
		default:
			dst[i] = v
		}
	}
	return clips
}

// AmplifyWrapping is [Amplify] with the fault that this package exists to prevent:
// integers round alike, but keep their low bits. They still count as clipped.
func AmplifyWrapping[T Sound](dst, src []T, factor numeric.Factor, bits int) (clips Clips) {
	if isFloat[T]() {
		return Amplify(dst, src, factor, bits)
	}
	if gain, shift := factor.Q15(); bits == 16 && shift < 31 {
		factor, _ = numeric.NewFactor(math.Ldexp(gain.Float(), int(shift))) // as vec.Scale16 has it
	}
	full := int64(FullScale[T](bits))
	for i, v := range src {
		result := factor.Apply(numeric.SaturateCast[int32](int64(v)))
		if !inRange(result, full) {
			result = overflow(result, bits, true, &clips)
		}
		dst[i] = numeric.SaturateBits[T](result, 32)
	}
	return clips
}
