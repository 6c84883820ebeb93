package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Sound is a sample of audio. Functions take its depth as bits: 16 for int16, and
// 8 to 32 for int32, whose samples then span −2^(bits−1) to 2^(bits−1) − 1.
// A float64 has full scale 1, ignores bits, and never clips.
type Sound interface{ int16 | int32 | float64 }

func isFloat[T Sound]() bool { return T(1)/2 != 0 }

// FullScale is the magnitude of the lowest sample that does not clip.
func FullScale[T Sound](bits int) float64 {
	if isFloat[T]() {
		return 1
	}
	return float64(int64(1) << (bits - 1))
}

// Amplify multiplies samples by a factor, and counts what clipped. Powers of two
// are exact before rounding, and any other factor is within one step.
func Amplify[T Sound](dst, src []T, factor numeric.Factor, bits int) Clips {
	switch src := any(src).(type) {
	case []int16:
		return vec.Scale16(any(dst).([]int16), src, factor)
	case []int32:
		return vec.Scale32(any(dst).([]int32), src, factor, bits)
	}
	gain := T(factor.Float())
	for i, v := range src {
		dst[i] = v * gain
	}
	return Clips{}
}

// AmplifyWrapping is [Amplify] with the fault that this package exists to prevent:
// results keep their low bits. They still count as clipped.
func AmplifyWrapping[T Sound](dst, src []T, factor numeric.Factor, bits int) (clips Clips) {
	if isFloat[T]() {
		return Amplify(dst, src, factor, bits)
	}
	if gain, shift := factor.Q15(); bits == 16 && shift < 31 {
		factor, _ = numeric.NewFactor(math.Ldexp(gain.Float(), int(shift)))
	}
	for i, v := range src {
		dst[i] = T(fitBits(factor.Apply(int32(v)), bits, true, &clips))
	}
	return clips
}

// fitBits brings a result into a signed range of so many bits.
func fitBits(result int64, bits int, wraps bool, clips *Clips) int64 {
	spare := (64 - bits) & 63
	wrapped := result << spare >> spare
	if wrapped == result {
		return result
	}
	clips.Low += result >> 63 & 1
	clips.High += ^result >> 63 & 1
	if wraps {
		return wrapped
	}
	return (result>>63 ^ math.MaxInt64) >> spare
}

// Peak returns the greatest magnitude among samples, as a share of full scale.
// Floats that are not finite are passed over.
func Peak[T Sound](samples []T, bits int) float64 {
	switch samples := any(samples).(type) {
	case []int16:
		return float64(vec.Peak(samples)) / FullScale[T](bits)
	case []int32:
		return float64(vec.Peak(samples)) / FullScale[T](bits)
	}
	peak := 0.0
	for _, v := range samples {
		if magnitude := math.Abs(float64(v)); magnitude > peak && magnitude <= math.MaxFloat64 {
			peak = magnitude
		}
	}
	return peak
}

// scaleFrame multiplies one frame by mantissa ÷ 2^right. The caller sees that it fits.
func scaleFrame[T Sound](frame []T, mantissa int64, right uint) {
	for i, v := range frame {
		if isFloat[T]() {
			frame[i] = v * T(float64(mantissa)/float64(int64(1)<<right))
		} else {
			frame[i] = T((int64(v)*mantissa + 1<<right>>1) >> right)
		}
	}
}
