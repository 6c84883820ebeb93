package numeric

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"testing"
	"unsafe"
)

func TestComplexAgainstBig(t *testing.T) {
	checkComplex[int8, frac4](t)
	checkComplex[int8, dozens](t)
	checkComplex[uint8, Centi](t)
	checkComplex[int16, Frac15](t)
	checkComplex[int16, hundreds](t)
	checkComplex[int16, inches](t)
	checkComplex[uint16, Binary[[Exp0 - 29]byte]](t)
	checkComplex[uint16, times8](t)
	checkComplex[int32, Unit](t)
	checkComplex[int32, Frac31](t)
	checkComplex[int32, Frac32](t)
	checkComplex[int32, Milli](t)
	checkComplex[int32, samples](t)
	checkComplex[uint32, Frac32](t)
	checkComplex[uint32, ternary4](t)
	checkComplex[int64, Frac32](t)
	checkComplex[int64, frac62](t)
	checkComplex[int64, Micro](t)
	checkComplex[int64, deci25](t)
	checkComplex[uint64, frac64](t)
	checkComplex[uint64, inches](t)
}

// complexPairs is every choice of four parts from the ends of the range, and seeded ones.
func complexPairs[R Integer](random *rand.Rand) (pairs [][4]R) {
	least, greatest := Limits[R]()
	ends := []R{least, least + 1, 0, 1, greatest}
	if least == 0 {
		ends = []R{0, 1, 2, greatest/2 + 1, greatest}
	}
	for i := range 5 * 5 * 5 * 5 {
		pairs = append(pairs, [4]R{ends[i%5], ends[i/5%5], ends[i/25%5], ends[i/125]})
	}
	reps := probes[R](false)
	for range 600 {
		var pair [4]R
		for i := range pair {
			pair[i] = [...]R{reps[random.IntN(len(reps))], R(random.Uint64()) >> random.UintN(8*uint(unsafe.Sizeof(least)))}[random.IntN(2)]
		}
		pairs = append(pairs, pair)
	}
	return pairs
}

func ratProducts(a, b *big.Rat, sign int64, c, d *big.Rat) *big.Rat {
	second := new(big.Rat).Mul(c, d)
	return second.Add(new(big.Rat).Mul(a, b), second.Mul(second, big.NewRat(sign, 1)))
}

func checkComplex[R Integer, S Scale](t *testing.T) {
	type C = Complex[R, S]
	if unsafe.Sizeof(C{}) != 2*unsafe.Sizeof(R(0)) {
		t.Errorf("%T takes %d bytes", C{}, unsafe.Sizeof(C{}))
	}
	step := ratOf(Resolution[Fixed[R, S]]())
	for _, reps := range complexPairs[R](rand.New(rand.NewPCG(3, 7))) {
		var z, w C
		z.Re.rep, z.Im.rep, w.Re.rep, w.Im.rep = reps[0], reps[1], reps[2], reps[3]
		inSteps := func(rep R) *big.Rat { return new(big.Rat).Mul(new(big.Rat).SetInt(bigOf(rep)), step) }
		a, b, c, d := inSteps(reps[0]), inSteps(reps[1]), inSteps(reps[2]), inSteps(reps[3])
		check := func(name string, plain, saturated C, re, im *big.Rat) {
			re, im = new(big.Rat).Quo(re, step), new(big.Rat).Quo(im, step)
			var wantPlain, wantSaturated C
			wantPlain.Re.rep, wantPlain.Im.rep = wrap[R](rounded(re, TowardZero)), wrap[R](rounded(im, TowardZero))
			wantSaturated.Re.rep, _ = clamp[R](rounded(re, Nearest))
			wantSaturated.Im.rep, _ = clamp[R](rounded(im, Nearest))
			if plain != wantPlain || saturated != wantSaturated {
				t.Fatalf("%T: %s of %v and %v: got %v and %v, want %v and %v", z, name, z, w, plain, saturated, wantPlain, wantSaturated)
			}
		}
		check("Add", z.Add(w), z.AddSat(w), new(big.Rat).Add(a, c), new(big.Rat).Add(b, d))
		check("Sub", z.Sub(w), z.SubSat(w), new(big.Rat).Sub(a, c), new(big.Rat).Sub(b, d))
		check("Neg", z.Neg(), z.NegSat(), new(big.Rat).Neg(a), new(big.Rat).Neg(b))
		check("Conj", z.Conj(), z.ConjSat(), a, new(big.Rat).Neg(b))
		check("MulReal", z.MulReal(w.Re), z.MulRealSat(w.Re), new(big.Rat).Mul(a, c), new(big.Rat).Mul(b, c))
		check("Mul", z.Mul(w), z.MulSat(w), ratProducts(a, c, -1, b, d), ratProducts(a, d, 1, b, c))
		if norm := ratProducts(c, c, 1, d, d); norm.Sign() != 0 {
			re, im := ratProducts(a, c, 1, b, d), ratProducts(b, c, -1, a, d)
			check("Div", z.Div(w), z.DivSat(w), re.Quo(re, norm), im.Quo(im, norm))
		} else if !panics(func() { z.Div(w) }) || !panics(func() { z.DivSat(w) }) {
			t.Fatalf("%T: %v ÷ 0 does not panic", z, z)
		}
		checkPolar(t, reps[0], reps[1], z.AbsSat().rep, z.Phase())
	}
}

func checkPolar[R Integer](t *testing.T, re, im, magnitude R, phase Fixed[int64, Frac32]) {
	// The integer nearest to √n is ⌊(⌊√4n⌋ + 1) ÷ 2⌋.
	n := new(big.Int).Mul(bigOf(re), bigOf(re))
	n.Add(n, new(big.Int).Mul(bigOf(im), bigOf(im)))
	n.Sqrt(n.Lsh(n, 2)).Add(n, big.NewInt(1))
	if want, _ := clamp[R](n.Rsh(n, 1)); magnitude != want {
		t.Fatalf("%T: the magnitude of %d, %d is %d, want %d", re, re, im, magnitude, want)
	}
	if want := math.Atan2(float64(im), float64(re)); math.Abs(phase.Float()-want) > 0x1p-33+0x1p-48 {
		t.Fatalf("%T: the phase of %d, %d is %v, want %v", re, re, im, phase, want)
	}
}

// k⁴ + k² is a quarter under the square of k² + ½, which is as near a tie as a root gets.
func TestComplexMagnitudeBesideATie(t *testing.T) {
	for _, k := range []int64{1, 2, 181, 46340, 3037000499} {
		for _, parts := range [][2]int64{{k * k, k}, {k*k - 1, k}} {
			z := complexOf[int64, Frac32](parts[0], parts[1])
			checkPolar(t, z.Re.rep, z.Im.rep, z.AbsSat().rep, z.Phase())
			narrow := complexOf[int16, Frac15](parts[0], parts[1])
			checkPolar(t, narrow.Re.rep, narrow.Im.rep, narrow.AbsSat().rep, narrow.Phase())
		}
	}
}

func TestInt256Division(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 56))
	number := func() int256 {
		var n [4]uint64
		for i := range 1 + random.IntN(4) {
			n[i] = [...]uint64{0, 1, 1 << 63, math.MaxUint64, random.Uint64() >> random.UintN(64)}[random.IntN(5)]
		}
		return int256{n[3] >> 2, n[2], n[1], n[0]}
	}
	for range 20000 {
		n, d := number(), number().add(int256{w0: 1})
		quotient, remainder := n.divMod(d)
		want, wantRemainder := new(big.Int).QuoRem(n.big(), d.big(), new(big.Int))
		if quotient.big().Cmp(want) != 0 || remainder.big().Cmp(wantRemainder) != 0 {
			t.Fatalf("%x ÷ %x gives %x and %x", n, d, quotient, remainder)
		}
	}
}

func TestComplexConversions(t *testing.T) {
	if got := FromComplex[ComplexQ15](complex(1, -0.99999)); got != complexOf[int16, Frac15](32767, -32767) {
		t.Errorf("FromComplex gives %v", got)
	}
	for c, want := range map[complex128]struct {
		text string
		ok   bool
	}{
		0.5 - 0.99999i: {"(0.5-1i)", true}, -0.25: {"(-0.25+0i)", true},
		1: {"(0.999969482421875+0i)", false}, -2i: {"(0-1i)", false}, cmplx.NaN(): {"(0+0i)", false},
	} {
		if got, ok := FromComplexWith[ComplexQ15](c, Nearest|Saturate); got.String() != want.text || ok != want.ok {
			t.Errorf("%v gives %v and %v", c, got, ok)
		}
	}
	if got := complexOf[int32, Milli](-1500, 100).Complex128(); got != -1.5+0.1i {
		t.Errorf("Complex128 gives %v", got)
	}
}

func TestComplexDoesNotAllocate(t *testing.T) {
	checkComplexAllocations[int16, Frac15](t)
	checkComplexAllocations[int32, Frac31](t)
	checkComplexAllocations[int32, samples](t)
	checkComplexAllocations[int64, Frac32](t)
	checkComplexAllocations[int64, Micro](t)
}

func checkComplexAllocations[R Integer, S Scale](t *testing.T) {
	least, greatest := Min[Fixed[R, S]](), Max[Fixed[R, S]]()
	z, w := Complex[R, S]{least, least}, Complex[R, S]{greatest.Shr(1), least.Shr(2)}
	if n := testing.AllocsPerRun(10, func() {
		_, _, _, _, _, _, _ = z.Mul(z), z.MulSat(w), z.Div(w), w.DivSat(z), z.AbsSat(), w.AbsSat(), w.Phase()
	}); n != 0 {
		t.Errorf("%T: %v allocations", z, n)
	}
}
