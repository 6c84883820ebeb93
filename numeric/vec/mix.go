package vec

import "github.com/satkit-go/satkit/numeric"

// Sum is a wide accumulator's element.
type Sum interface{ ~int32 | ~int64 }

// Sample is an integer that can be accumulated.
type Sample interface {
	~uint8 | ~uint16 | ~int16 | ~int32
}

// Accumulate adds src[i] × weight to each sums[i], exactly. The caller chooses an
// S that is wide enough: a sum that leaves its range wraps.
func Accumulate[S Sum, T Sample](sums []S, src []T, weight S) {
	checkLengths(len(sums), len(src))
	done := 0
	if kernel, n := simd.accumulate[kindOf[T]()], inBlocks[T](len(src)); kernel != nil && n > 0 && sizeOf[S]() == 4 {
		kernel(start(sums), start(src), n*sizeOf[T](), uint32(weight))
		done = n
	}
	sums, src = sums[done:], src[done:]
	for i, sample := range src {
		sums[i] += S(sample) * weight
	}
}

// Narrow sets each dst[i] to sums[i] ÷ 2^shift, rounded to nearest with ties upward
// and saturated, and counts what clipped. The shift is at most 30.
func Narrow[T Sample, S Sum](dst []T, sums []S, shift uint) Clips {
	if shift > 30 {
		panic("vec: a shift above 30")
	}
	kernel := simd.narrow[kindOf[T]()]
	if sizeOf[S]() != 4 {
		kernel = nil
	}
	least, greatest := numeric.Limits[T]()
	half := int64(1) << shift >> 1
	lo := numeric.SaturateCast[S](int64(least)<<shift - half)
	hi := numeric.SaturateCast[S]((int64(greatest)+1)<<shift - half - 1)
	done, clips := runCounting(kernel, dst, sums, lo, hi, 0, 0, uint32(shift))
	for i := done; i < len(dst); i++ {
		// Halving last keeps the rounding from overflowing.
		sum := int64(sums[i])
		dst[i] = T(clips.clamp(sum>>(shift&31)+count(sum&half != 0), int64(least), int64(greatest)))
	}
	return clips
}
