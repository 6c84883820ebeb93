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
