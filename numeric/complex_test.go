package numeric

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"reflect"
	"testing"
)

func (k kind) complexOf(re, im Number) any {
	z := reflect.New(k.complex).Elem()
	z.Field(0).Set(reflect.ValueOf(re))
	z.Field(1).Set(reflect.ValueOf(im))
	return z.Interface()
}

// TestComplexAgainstBig takes every choice of four parts from the ends of the range, and seeded ones.
func TestComplexAgainstBig(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		one := big.NewInt(1)
		ends := []*big.Int{k.least, plus(k.least, one), new(big.Int), one, k.greatest}
		if k.least.Sign() == 0 {
			ends[2], ends[3] = big.NewInt(2), new(big.Int).Lsh(one, k.width-1)
		}
		for i := range 5 * 5 * 5 * 5 {
			checkComplex(t, k, ends[i%5], ends[i/5%5], ends[i/25%5], ends[i/125])
		}
		for i := range 5 * 5 {
			checkOneComplex(t, k, ends[i%5], ends[i/5])
		}
		random := rand.New(rand.NewPCG(3, 7))
		part := func() *big.Int {
			return [...]*big.Int{k.reps[random.IntN(len(k.reps))], k.randomRep(random)}[random.IntN(2)]
		}
		for range 300 {
			checkComplex(t, k, part(), part(), part(), part())
		}
		for range 60 {
			checkOneComplex(t, k, part(), part())
		}
	})
}

// expectComplex checks a plain method and its Sat form, whose exact result is (re + im i) ÷ under steps.
func (k kind) expectComplex(t *testing.T, name string, re, im, under *big.Int, arguments ...any) {
	k.expect(t, "Complex."+name, arguments...)(
		k.complexOf(k.of(roundedQuotient(re, under, TowardZero)), k.of(roundedQuotient(im, under, TowardZero))))
	k.expect(t, "Complex."+name+"Sat", arguments...)(
		k.complexOf(k.clamped(roundedQuotient(re, under, Nearest)), k.clamped(roundedQuotient(im, under, Nearest))))
}

// checkComplex takes a + bi and c + di, in steps.
func checkComplex(t *testing.T, k kind, a, b, c, d *big.Int) {
	z, w := k.complexOf(k.of(a), k.of(b)), k.complexOf(k.of(c), k.of(d))
	one, over, under := big.NewInt(1), k.step.Num(), k.step.Denom()
	ac, ad, bc, bd := times(a, c), times(a, d), times(b, c), times(b, d)
	k.expectComplex(t, "Add", plus(a, c), plus(b, d), one, z, w)
	k.expectComplex(t, "Sub", minus(a, c), minus(b, d), one, z, w)
	k.expectComplex(t, "MulReal", times(ac, over), times(bc, over), under, z, k.of(c))
	k.expectComplex(t, "Mul", times(minus(ac, bd), over), times(plus(ad, bc), over), under, z, w)
	if norm := plus(times(c, c), times(d, d)); norm.Sign() != 0 {
		k.expectComplex(t, "Div", times(plus(ac, bd), under), times(minus(bc, ad), under), times(norm, over), z, w)
	} else {
		k.expectPanic(t, "Complex.Div", z, w)
		k.expectPanic(t, "Complex.DivSat", z, w)
	}
}

func checkOneComplex(t *testing.T, k kind, a, b *big.Int) {
	z, one := k.complexOf(k.of(a), k.of(b)), big.NewInt(1)
	k.expectComplex(t, "Neg", negative(a), negative(b), one, z)
	k.expectComplex(t, "Conj", a, negative(b), one, z)
	re, _ := k.worth(a).Float64()
	im, _ := k.worth(b).Float64()
	k.expect(t, "Complex.Complex128", z)(complex(re, im))
	reText, _ := spelled(k.worth(a), k.unit)
	imText, _ := spelled(k.worth(b), k.unit)
	if b.Sign() >= 0 {
		imText = "+" + imText
	}
	k.expect(t, "Complex.String", z)("(" + reText + imText + "i)")

	// The integer nearest to √n is ⌊(⌊√4n⌋ + 1) ÷ 2⌋.
	n := plus(times(a, a), times(b, b))
	n.Sqrt(n.Lsh(n, 2)).Add(n, one)
	k.expect(t, "Complex.AbsSat", z)(k.clamped(n.Rsh(n, 1)))
	phase := k.call("Complex.Phase", z)[0].(Fixed[int64, Frac32])
	off := precise().Sub(precise().SetRat(ratOf(phase)), preciseAtan2(precise().SetInt(b), precise().SetInt(a)))
	if off.Abs(off).Cmp(big.NewFloat(0x1p-33+0x1p-58)) > 0 {
		t.Fatalf("%s: the phase of %v is off by %.3g", k.name, z, off)
	}
}

func TestFromComplexAgainstBig(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		floats := k.floats()
		for i, re := range floats[:40] {
			c := complex(re, floats[(7*i+3)%len(floats)])
			for _, mode := range allModes {
				re, reOK := k.fromFloat(real(c), mode)
				im, imOK := k.fromFloat(imag(c), mode)
				k.expect(t, "FromComplexWith", c, mode)(k.complexOf(re, im), reOK && imOK)
				if mode == Saturate {
					k.expect(t, "FromComplex", c)(k.complexOf(re, im))
				}
			}
		}
	})
}

// k⁴ + k² is a quarter under the square of k² + ½, which is as near a tie as a root gets.
func TestComplexMagnitudeBesideATie(t *testing.T) {
	forEachFixed(t, func(t *testing.T, fixed kind) {
		for _, k := range []*big.Int{big.NewInt(1), big.NewInt(2), new(big.Int).Sqrt(fixed.greatest)} {
			checkOneComplex(t, fixed, times(k, k), k)
			checkOneComplex(t, fixed, minus(times(k, k), big.NewInt(1)), k)
		}
	})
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
	if got := complexOf[int32, Centi](-150, 10).Complex128(); got != -1.5+0.1i {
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
