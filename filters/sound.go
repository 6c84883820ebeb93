package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Sound is a sample of audio. Functions take its depth as bits: 16 for int16, and
// 8 to 32 for int32, whose samples then span −2^(bits−1) to 2^(bits−1) − 1.
//
// A float64 has full scale 1 and ignores bits. It may pass full scale, and saturates
// only where it would become infinite. A NaN or an infinity never reaches another
// sample: a gain or a fade leaves it in its place, and whatever adds or measures
// samples takes it for silence.
type Sound interface{ int16 | int32 | float64 }

// WildLevel is the magnitude, 240 dB past full scale, from which a float is damage
// and not sound. A [Limiter], a [Resampler] and a [Meter], in which one sample bears
// on many, treat it as they do an infinity.
const WildLevel = 1e12

func isFloat[T Sound]() bool { return T(1)/2 != 0 }

// Both are false of NaN.
func isFinite(v float64) bool { return v >= -math.MaxFloat64 && v <= math.MaxFloat64 }
func isTame(v float64) bool   { return v > -WildLevel && v < WildLevel }

// FullScale is the magnitude of the lowest sample that does not clip. It is exact.
func FullScale[T Sound](bits int) float64 {
	if isFloat[T]() {
		return 1
	}
	return float64(int64(1) << (bits - 1))
}

// inRange reports whether a result is from −full up to, but not at, full.
func inRange(result, full int64) bool { return uint64(result+full) < uint64(2*full) }

// overflow counts a result that is out of range, and saturates it, or with wraps
// keeps its low bits.
func overflow(result int64, bits int, wraps bool, clips *Clips) int64 {
	if result < 0 {
		clips.Low++
	} else {
		clips.High++
	}
	if wraps {
		return numeric.WrapBits[int64](result, bits)
	}
	return numeric.SaturateBits[int64](result, bits)
}

// fitFloat saturates and counts a result that has overflowed to an infinity.
func fitFloat(result float64, clips *Clips) float64 {
	switch {
	case result > math.MaxFloat64:
		clips.High++
		return math.MaxFloat64
	case result < -math.MaxFloat64:
		clips.Low++
		return -math.MaxFloat64
	}
	return result
}

// Peak returns the greatest magnitude among samples, exactly, as a share of full
// scale. Floats that are not finite are passed over.
func Peak[T Sound](samples []T, bits int) float64 {
	switch samples := any(samples).(type) {
	case []int16:
		return float64(vec.Peak(samples)) / FullScale[T](bits)
	case []int32:
		return float64(vec.Peak(samples)) / FullScale[T](bits)
	}
	peak := 0.0
	for _, v := range samples {
		if magnitude := math.Abs(float64(v)); magnitude > peak && isFinite(magnitude) {
			peak = magnitude
		}
	}
	return peak
}
