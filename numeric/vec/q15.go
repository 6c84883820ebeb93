package vec

import (
	"unsafe"

	"github.com/satkit-go/satkit/numeric"
)

// AsQ15 views samples as Q15 numbers, without copying.
func AsQ15(samples []int16) []numeric.Q15 {
	return unsafe.Slice((*numeric.Q15)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples))
}

// Reps views fixed-point numbers as their representations, without copying.
// Through it, [AddSat], [SubSat] and [Peak] serve any [numeric.Fixed].
func Reps[R numeric.Integer, S numeric.Scale](numbers []numeric.Fixed[R, S]) []R {
	return unsafe.Slice((*R)(unsafe.Pointer(unsafe.SliceData(numbers))), len(numbers))
}

// MulQ15 sets each dst[i] to a[i] × b[i], rounded to nearest with ties upward.
// Only −1 × −1 saturates.
func MulQ15(dst, a, b []numeric.Q15) {
	restDst, restA, restB := runBinary(simd.mulQ15, Reps(dst), Reps(a), Reps(b))
	dst, a, b = AsQ15(restDst), AsQ15(restA), AsQ15(restB)
	for i := range dst {
		dst[i] = a[i].MulSat(b[i])
	}
}

// Q30 is a sum of products of Q15 numbers.
type Q30 = numeric.Fixed[int64, numeric.Binary[[numeric.Exp0 - 30]byte]]

// DotQ15 returns the sum of a[i] × b[i]. It is exact for fewer than 2³³ elements.
func DotQ15(a, b []numeric.Q15) Q30 {
	checkLengths(len(a), len(b))
	var sum Q30
	done := 0
	if n := inBlocks[int16](len(a)); simd.dotQ15 != nil && n > 0 {
		sum = numeric.FromRep[Q30](simd.dotQ15(start(Reps(a)), start(Reps(b)), 2*n))
		done = n
	}
	for i := done; i < len(a); i++ {
		sum = sum.Add(numeric.MulTo[Q30](a[i], b[i]))
	}
	return sum
}
