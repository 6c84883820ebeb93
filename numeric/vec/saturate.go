package vec

import "github.com/satkit-go/satkit/numeric"

// AddSat sets each dst[i] to [numeric.AddSat] of a[i] and b[i].
func AddSat[T numeric.Integer](dst, a, b []T) {
	dst, a, b = runBinary(simd.add[kindOf[T]()], dst, a, b)
	for i := range dst {
		dst[i] = numeric.AddSat(a[i], b[i])
	}
}

// SubSat sets each dst[i] to [numeric.SubSat] of a[i] and b[i].
func SubSat[T numeric.Integer](dst, a, b []T) {
	dst, a, b = runBinary(simd.sub[kindOf[T]()], dst, a, b)
	for i := range dst {
		dst[i] = numeric.SubSat(a[i], b[i])
	}
}

// MulSat sets each dst[i] to [numeric.MulSat] of a[i] and b[i].
func MulSat[T numeric.Integer](dst, a, b []T) {
	dst, a, b = runBinary(simd.mul[kindOf[T]()], dst, a, b)
	for i := range dst {
		dst[i] = numeric.MulSat(a[i], b[i])
	}
}

// DivSat sets each dst[i] to [numeric.DivSat] of a[i] and b[i].
// It panics at the first b[i] that is 0.
func DivSat[T numeric.Integer](dst, a, b []T) {
	dst, a, b = runBinary(nil, dst, a, b)
	for i := range dst {
		dst[i] = numeric.DivSat(a[i], b[i])
	}
}

// SaturateCast sets each dst[i] to [numeric.SaturateCast] of src[i].
func SaturateCast[To, From numeric.Integer](dst []To, src []From) {
	checkLengths(len(dst), len(src))
	done := 0
	if kernel, n := simd.cast[kindOf[To]()][kindOf[From]()], inBlocks[To](len(dst)); kernel != nil && n > 0 {
		kernel(start(dst), start(src), n*sizeOf[To]())
		done = n
	}
	for i := done; i < len(dst); i++ {
		dst[i] = numeric.SaturateCast[To](src[i])
	}
}

// Peak returns the greatest magnitude in src, or 0 if it is empty. The result is
// unsigned so that the least value of T has one too.
func Peak[T numeric.Integer](src []T) uint64 {
	var peak uint64
	if kernel, n := simd.peak[kindOf[T]()], inBlocks[T](len(src)); kernel != nil && n > 0 {
		peak, src = uint64(kernel(start(src), n*sizeOf[T]())), src[n:]
	}
	var least, greatest T
	for _, x := range src {
		least, greatest = min(least, x), max(greatest, x)
	}
	return max(peak, -uint64(least), uint64(greatest))
}
