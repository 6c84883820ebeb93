package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func ratOfDynamic(d Dynamic) *big.Rat {
	r := new(big.Rat).SetInt(d.BigRep())
	return r.Mul(r, powerOracle(d.Radix(), d.Exponent()))
}

// dynamicProbes starts with the two that are furthest from 0.
func dynamicProbes() []known {
	huge := new(big.Int).Exp(big.NewInt(7), big.NewInt(70), nil)
	values := []Dynamic{dynamicOfBig(huge, power{10, -30}), dynamicOfBig(new(big.Int).Neg(huge), power{2, -150}), {}}
	for _, unit := range []power{{2, -16}, {2, 3}, {10, -2}, {10, 1}, {3, -5}, {4, -1}, {60, -2}} {
		for _, rep := range []int64{math.MinInt64, -1, 1999, math.MaxInt64} {
			values = append(values, dynamic(rep, unit))
		}
	}
	var probes []known
	for _, d := range append(values, Constant(uint64(math.MaxUint64)), FromRep[Fixed[int64, inches]](math.MinInt64).Dynamic()) {
		probes = append(probes, known{d, ratOfDynamic(d)})
	}
	return probes
}

func TestDynamicAgainstBig(t *testing.T) {
	for _, a := range dynamicProbes() {
		d := a.Number.(Dynamic)
		checkOneDynamic(t, d, a.exact)
		for _, b := range dynamicProbes() {
			e := b.Number.(Dynamic)
			check := func(op string, got Dynamic, want *big.Rat) {
				if ratOfDynamic(got).Cmp(want) != 0 {
					t.Fatalf("%v %s %v: got %v, want %v", d, op, e, got, want)
				}
			}
			check("+", d.Add(e), new(big.Rat).Add(a.exact, b.exact))
			check("-", d.Sub(e), new(big.Rat).Sub(a.exact, b.exact))
			check("*", d.Mul(e), new(big.Rat).Mul(a.exact, b.exact))
			if b.exact.Sign() != 0 {
				quotient := d.Div(e)
				step := powerOracle(quotient.Radix(), quotient.Exponent())
				steps := rounded(new(big.Rat).Quo(a.exact, new(big.Rat).Mul(b.exact, step)), TowardZero)
				check("/", quotient, step.Mul(step, new(big.Rat).SetInt(steps)))
				check("%", d.Mod(e).Add(quotient.Mul(e)), a.exact)
			} else if !panics(func() { d.Div(e) }) || !panics(func() { d.Mod(e) }) {
				t.Fatalf("no panic on dividing %v by 0", d)
			}
			if d.Radix() == 2 && e.Radix() == 2 {
				check("| and &", d.Or(e).Add(d.And(e)), new(big.Rat).Add(a.exact, b.exact))
				check("^ and &", d.Xor(e).Add(d.And(e)), ratOfDynamic(d.Or(e)))
			}
		}
	}
}

func checkOneDynamic(t *testing.T, d Dynamic, exact *big.Rat) {
	rep := d.BigRep()
	for _, c := range []struct {
		got  Dynamic
		want *big.Int
	}{
		{d.Neg(), new(big.Int).Neg(rep)},
		{d.Not(), new(big.Int).Not(rep)},
		{d.Shl(70), new(big.Int).Lsh(rep, 70)},
		{d.Shr(3), new(big.Int).Rsh(rep, 3)},
		{d.Scale(9).Scale(-9), rep},
	} {
		if c.got.BigRep().Cmp(c.want) != 0 || c.got.unit() != d.unit() || c.got.Rep() != wrap[int64](c.want) {
			t.Fatalf("from %v: got %v, want the representation %v", d, c.got, c.want)
		}
	}
	if f, _ := exact.Float64(); d.Float() != f {
		t.Fatalf("%v as a float is %v", d, d.Float())
	}
	if root := d.Mul(d).Sqrt(); ratOfDynamic(root).Cmp(new(big.Rat).Abs(exact)) != 0 {
		t.Fatalf("the root of the square of %v is %v", d, root)
	}
	if exact.Sign() >= 0 {
		root := d.Sqrt()
		if next := root.Add(dynamic(1, root.unit())); Compare(root.Mul(root), d) > 0 || Compare(next.Mul(next), d) <= 0 {
			t.Fatalf("the root of %v is %v", d, root)
		}
	}
}

func TestDynamicPricesInMixedRadixes(t *testing.T) {
	random := rand.New(rand.NewPCG(19, 99))
	for range 1000 {
		amount, price := FromRep[q16](random.Int32N(1<<22)), FromRep[money](random.Int64N(1e7))
		want, _ := expected[int64, Micro](new(big.Rat).Mul(ratOf(amount), ratOf(price)), NearestEven)
		if got, ok := ConvertWith[Fixed[int64, Micro]](amount.Dynamic().Mul(price.Dynamic()), NearestEven); got != want || !ok {
			t.Fatalf("%v × %v: got %v, %v, want %v", amount, price, got, ok, want)
		}
	}
}

func TestConstantKeepsEveryInteger(t *testing.T) {
	for _, n := range probes[uint64](false) {
		if got := Constant(n); ratOfDynamic(got).Cmp(ratOf(Int(n))) != 0 {
			t.Errorf("%d gives %v", n, got)
		}
		if got := Constant(int64(n)); ratOfDynamic(got).Cmp(ratOf(Int(int64(n)))) != 0 {
			t.Errorf("%d gives %v", int64(n), got)
		}
	}
}

func TestFractionAgainstBig(t *testing.T) {
	type count int
	checkFraction[int8](t, 7)
	checkFraction[uint8](t, 8)
	checkFraction[int16](t, 15)
	checkFraction[uint16](t, 16)
	checkFraction[int32](t, 31)
	checkFraction[uint32](t, 32)
	checkFraction[int64](t, 63)
	checkFraction[uint64](t, 64)
	checkFraction[count](t, 63)
	checkFraction[uint](t, 64)
	checkFraction[uintptr](t, 64)
	if third := WideFraction(1, 3); third.Rep() != 1<<63/3 || third.Exponent() != -63 {
		t.Errorf("a third is %v", third)
	}
}

func checkFraction[I Integer](t *testing.T, digits int) {
	for _, n := range probes[I](false) {
		for _, d := range probes[I](false) {
			if d == 0 {
				if !panics(func() { WideFraction(n, d) }) {
					t.Fatalf("%T: no panic on %[1]d ÷ 0", n)
				}
				continue
			}
			want := new(big.Int).Lsh(bigOf(n), uint(digits))
			if got := WideFraction(n, d); got.BigRep().Cmp(want.Quo(want, bigOf(d))) != 0 || got.unit() != (power{2, -digits}) {
				t.Fatalf("%T: %[1]d ÷ %d: got %v, want the representation %v", n, d, got, want)
			}
		}
	}
}

func TestDynamicRefusesAbsurdExponents(t *testing.T) {
	one := Constant(1)
	for i, work := range []func(){
		func() { one.Scale(math.MaxInt).Scale(1) },
		func() { one.Scale(1 << 20).Mul(one.Scale(1)) },
		func() { one.Shl(math.MaxUint) },
	} {
		if !panics(work) {
			t.Errorf("case %d did not panic", i)
		}
	}
}
