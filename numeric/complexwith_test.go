package numeric

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

type complexQ30 = Complex[int32, Binary[[Exp0 - 30]byte]]

func TestComplexWithAgainstBig(t *testing.T) {
	type (
		complexQ31    = Complex[int32, Frac31]
		complexFine   = Complex[uint64, frac64]
		complexInches = Complex[int64, inches]
	)
	checkComplexWith(t, ComplexQ15{}, ComplexQ15{}, complexQ30{})
	checkComplexWith(t, ComplexQ15{}, ComplexQ15{}, complexQ31{})
	checkComplexWith(t, complexQ31{}, ComplexQ15{}, ComplexQ15{})
	checkComplexWith(t, complexQ31{}, complexQ31{}, complexQ31{})
	checkComplexWith(t, complexQ31{}, complexQ31{}, Complex[int64, frac62]{})
	checkComplexWith(t, complexQ31{}, complexQ31{}, Complex[int32, Unit]{})
	checkComplexWith(t, Complex[int32, Unit]{}, ComplexQ15{}, Complex[int64, frac62]{})
	checkComplexWith(t, ComplexQ15{}, complexQ31{}, Complex[uint32, Frac32]{})
	checkComplexWith(t, Complex[uint32, Frac32]{}, complexQ31{}, complexQ31{})
	checkComplexWith(t, Complex[int32, Milli]{}, ComplexQ15{}, Complex[int32, Milli]{})
	checkComplexWith(t, complexFine{}, complexFine{}, complexFine{})
	checkComplexWith(t, complexInches{}, complexFine{}, complexInches{})
}

// complexProbes is every pair of parts from the ends of the range, and seeded ones.
func complexProbes[R Integer, S Scale](random *rand.Rand) (values []Complex[R, S]) {
	least, greatest := Limits[R]()
	ends, reps := []R{least, greatest, 1, greatest/2 + 1}, probes[R](false)
	for i := range 4 * 4 {
		values = append(values, complexOf[R, S](int64(ends[i%4]), int64(ends[i/4])))
	}
	for range 12 {
		values = append(values, complexOf[R, S](int64(reps[random.IntN(len(reps))]), int64(reps[random.IntN(len(reps))])))
	}
	return values
}

// checkComplexWith takes only the types of its numbers: two operands, and the result.
func checkComplexWith[RZ, RW, R Integer, SZ, SW, S Scale](t *testing.T, _ Complex[RZ, SZ], _ Complex[RW, SW], _ Complex[R, S]) {
	type T = Complex[R, S]
	oracle := func(re, im *big.Rat, mode Mode) (T, bool) {
		x, reOK := expected[R, S](re, mode)
		y, imOK := expected[R, S](im, mode)
		return T{x, y}, reOK && imOK
	}
	random := rand.New(rand.NewPCG(15, 30))
	for _, z := range complexProbes[RZ, SZ](random) {
		a, b := ratOf(z.Re), ratOf(z.Im)
		for _, mode := range allModes {
			got, ok := ConvertComplexWith[T](z, mode)
			if want, wantOK := oracle(a, b, mode); got != want || ok != wantOK {
				t.Fatalf("%T %[1]v as %T in mode %d: got %[2]v, %[4]v, want %v, %v", z, got, mode, ok, want, wantOK)
			}
		}
		for _, w := range complexProbes[RW, SW](random) {
			c, d := ratOf(w.Re), ratOf(w.Im)
			re, im := new(big.Rat).Mul(a, c), new(big.Rat).Mul(a, d)
			re.Sub(re, new(big.Rat).Mul(b, d))
			im.Add(im, new(big.Rat).Mul(b, c))
			for _, mode := range allModes {
				got, ok := MulComplexWith[T](z, w, mode)
				if want, wantOK := oracle(re, im, mode); got != want || ok != wantOK {
					t.Fatalf("%T %[1]v × %T %[2]v as %T in mode %d: got %[3]v, %[5]v, want %v, %v", z, w, got, mode, ok, want, wantOK)
				}
			}
		}
	}
}

func BenchmarkMulComplexWith(b *testing.B) {
	z := FromComplex[ComplexQ15](0.375 - 0.5i)
	for b.Loop() {
		MulComplexWith[complexQ30](z, z, Nearest|Saturate)
	}
}
