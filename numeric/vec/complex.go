package vec

import (
	"unsafe"

	"github.com/satkit-go/satkit/numeric"
)

// ComplexQ30 is a sum of products of complex Q15 numbers.
type ComplexQ30 = numeric.Complex[int64, numeric.Binary[[numeric.Exp0 - 30]byte]]

// AsComplexQ15 views interleaved real and imaginary parts as complex numbers, without
// copying. It panics if their count is odd.
func AsComplexQ15(parts []int16) []numeric.ComplexQ15 {
	if len(parts)%2 != 0 {
		panic("vec: an odd number of parts of complex numbers")
	}
	return unsafe.Slice((*numeric.ComplexQ15)(unsafe.Pointer(unsafe.SliceData(parts))), len(parts)/2)
}

func partsOf(numbers []numeric.ComplexQ15) []int16 {
	return unsafe.Slice((*int16)(unsafe.Pointer(unsafe.SliceData(numbers))), 2*len(numbers))
}

// runComplex returns what the kernel left undone.
func runComplex(kernel binaryKernel, dst, a, b []numeric.ComplexQ15) (_, _, _ []numeric.ComplexQ15) {
	restDst, restA, restB := runBinary(kernel, partsOf(dst), partsOf(a), partsOf(b))
	return AsComplexQ15(restDst), AsComplexQ15(restA), AsComplexQ15(restB)
}

// MulComplexQ15 sets each dst[i] to a[i] × b[i]. Each part is rounded once, to nearest
// with ties upward, and clamped.
func MulComplexQ15(dst, a, b []numeric.ComplexQ15) {
	dst, a, b = runComplex(simd.mulComplexQ15, dst, a, b)
	for i := range dst {
		dst[i] = a[i].MulSat(b[i])
	}
}

// MulConjQ15 sets each dst[i] to a[i] times the conjugate of b[i], rounded and clamped
// as in [MulComplexQ15]. The conjugate is exact, even that of −i.
func MulConjQ15(dst, a, b []numeric.ComplexQ15) {
	dst, a, b = runComplex(simd.mulConjQ15, dst, a, b)
	for i := range dst {
		// Swapping the parts is i times the conjugate, and unlike negating cannot overflow.
		dst[i] = swapped(swapped(a[i]).MulSat(b[i]))
	}
}

func swapped(z numeric.ComplexQ15) numeric.ComplexQ15 { return numeric.ComplexQ15{Re: z.Im, Im: z.Re} }

// DotComplexQ15 returns the sum of a[i] × b[i], with neither conjugated. It is exact for
// fewer than 2³² elements.
func DotComplexQ15(a, b []numeric.ComplexQ15) ComplexQ30 {
	checkLengths(len(a), len(b))
	var re, im int64
	if n := inBlocks[int16](2 * len(a)); simd.dotComplexQ15 != nil && n > 0 {
		re, im = simd.dotComplexQ15(start(partsOf(a)), start(partsOf(b)), 2*n)
		a, b = a[n/2:], b[n/2:]
	}
	for i, z := range a {
		zRe, zIm, wRe, wIm := int64(z.Re.Rep()), int64(z.Im.Rep()), int64(b[i].Re.Rep()), int64(b[i].Im.Rep())
		re += zRe*wRe - zIm*wIm
		im += zRe*wIm + zIm*wRe
	}
	return ComplexQ30{Re: numeric.FromRep[Q30](re), Im: numeric.FromRep[Q30](im)}
}
