package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Depth changes the depth of sound, keeping its level.
type Depth struct {
	From, To int // bits; see [Sound]
	// Dither adds triangular noise of ±1 step before rounding. It depends only on a
	// sample's position, so runs repeat, and a sample of 0 stays 0.
	Dither bool
	// Wraps keeps the low bits of a float past full scale, for demonstrations.
	Wraps bool
}

// Requantize converts samples, and counts what clipped. Widening is exact. Narrowing
// rounds to nearest with ties upward, and saturates; NaN becomes 0. Position counts
// the samples that came before src, for the dither.
func Requantize[To, From Sound](dst []To, src []From, depth Depth, position int64) (clips Clips) {
	dst = dst[:len(src)]
	switch {
	case isFloat[To]():
		floats, scale := any(dst).([]float64), 1/FullScale[From](depth.From)
		for i, v := range src {
			floats[i] = float64(v) * scale
		}
	case isFloat[From]():
		return quantize(dst, any(src).([]float64), depth, position)
	case depth.To >= depth.From:
		widen(dst, src, depth)
	default:
		return dropBits(dst, src, depth, position)
	}
	return clips
}

func widen[To, From Sound](dst []To, src []From, depth Depth) {
	left := (depth.To - depth.From) & 31
	if same, isSame := any(src).([]To); isSame && left > 0 && left < 31 {
		factor, _ := numeric.NewFactor(math.Ldexp(1, left)) // it is in range
		Amplify(dst, same, factor, depth.To)
		return
	}
	for i, v := range src {
		dst[i] = numeric.SaturateBits[To](int64(v)<<left, 32)
	}
}

// ditherBits is the fraction of what triangular returns.
const ditherBits = 32

func quantize[To Sound](dst []To, src []float64, depth Depth, position int64) (clips Clips) {
	if longs, isLong := any(dst).([]int32); isLong && !depth.Dither && !depth.Wraps {
		return vec.Quantize(longs, src, depth.To)
	}
	scale := FullScale[To](depth.To)
	dst = dst[:len(src)]
	for i, v := range src {
		steps := float64(v * scale)
		if depth.Dither && v != 0 {
			steps += float64(triangular(position+int64(i))) / (1 << ditherBits)
		}
		switch rounded := math.Floor(steps + 0.5); {
		case rounded >= -scale && rounded < scale:
			dst[i] = numeric.SaturateBits[To](int64(rounded), 32)
		case math.IsNaN(rounded):
			dst[i] = 0
		default:
			dst[i] = numeric.SaturateBits[To](overflow(numeric.SaturateFloat[int64](rounded), depth.To, depth.Wraps, &clips), 32)
		}
	}
	return clips
}

func dropBits[To, From Sound](dst []To, src []From, depth Depth, position int64) (clips Clips) {
	right := (depth.From - depth.To) & 31
	half := int64(1) << right >> 1
	dst, full := dst[:len(src)], int64(FullScale[To](depth.To))
	for i, v := range src {
		wide := int64(v) + half
		if depth.Dither && v != 0 {
			wide += triangular(position+int64(i)) >> (ditherBits - right)
		}
		result := wide >> right
		if !inRange(result, full) {
			result = overflow(result, depth.To, false, &clips)
		}
		dst[i] = numeric.SaturateBits[To](result, 32)
	}
	return clips
}

// triangular is the difference of two uniform 32-bit numbers, hashed from the
// position with the constants of SplitMix64.
func triangular(position int64) int64 {
	z := uint64(position+1) * 0x9E3779B97F4A7C15
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	z ^= z >> 31
	return int64(z>>32) - int64(z&math.MaxUint32)
}
