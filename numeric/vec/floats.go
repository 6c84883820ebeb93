package vec

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
)

// NarrowFloats sets each dst[i] to [numeric.SaturateFloat32] of src[i], and counts the
// finite values that would else have become infinite.
func NarrowFloats(dst []float32, src []float64) (clips Clips) {
	checkLengths(len(dst), len(src))
	// The exponent of an infinity or a NaN is all ones, so one more carries out of it.
	const exponent, one, carry = 0xFF << 23, 1 << 23, 1 << 31
	var carries uint32
	dst = dst[:len(src)]
	for i, v := range src {
		dst[i] = float32(v)
		carries |= math.Float32bits(dst[i])&exponent + one
	}
	if carries&carry == 0 {
		return clips
	}
	for i, v := range src {
		if math.IsInf(float64(dst[i]), 0) && !math.IsInf(v, 0) {
			dst[i] = numeric.SaturateFloat32(v)
			clips = clips.Add(Clips{Low: count(v < 0), High: count(v > 0)})
		}
	}
	return clips
}

// floatBlock is how many floats a kernel takes at a time.
const floatBlock = 8

// WidenFloats sets each dst[i] to src[i], which is exact.
func WidenFloats(dst []float64, src []float32) {
	checkLengths(len(dst), len(src))
	done := 0
	if n := len(src) &^ (floatBlock - 1); simd.widenFloats != nil && n > 0 {
		simd.widenFloats(&dst[0], &src[0], n)
		done = n
	}
	for i := done; i < len(src); i++ {
		dst[i] = float64(src[i])
	}
}

// Quantize turns floats of full scale 1 into signed integers of 1 to 32 bits, and counts
// what clipped. It rounds to nearest with ties upward, and saturates; NaN becomes 0.
func Quantize(dst []int32, src []float64, bits int) (clips Clips) {
	checkLengths(len(dst), len(src))
	if bits < 1 || bits > 32 {
		panic("vec: a depth outside 1 to 32 bits")
	}
	full, done := int64(1)<<(bits-1), 0
	if n := len(src) &^ (floatBlock - 1); simd.quantize != nil && n > 0 {
		low, high := simd.quantize(&dst[0], &src[0], n, float64(full))
		clips, done = Clips{Low: int64(low), High: int64(high)}, n
	}
	for i := done; i < len(src); i++ {
		rounded := numeric.SaturateFloat[int64](math.Floor(float64(src[i]*float64(full)) + 0.5))
		dst[i] = int32(clips.clamp(rounded, -full, full-1))
	}
	return clips
}
