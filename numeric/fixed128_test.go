package numeric

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// probes128 starts with the two ends of the range.
func probes128[S Scale]() []Fixed128[S] {
	type T = Fixed128[S]
	values := []T{FromRep128[T](math.MinInt64, 0), FromRep128[T](math.MaxInt64, math.MaxUint64)}
	for _, high := range []int64{0, -1, 1, 1 << 31} {
		for _, low := range []uint64{0, 1, 150, 1 << 63, math.MaxUint64} {
			values = append(values, FromRep128[T](high, low))
		}
	}
	random := rand.New(rand.NewPCG(128, 1))
	for range 8 {
		values = append(values, FromRep128[T](int64(random.Uint64())>>random.UintN(64), random.Uint64()))
	}
	return values
}

func bigOf128[S Scale](x Fixed128[S]) *big.Int {
	high, low := x.Rep()
	rep := new(big.Int).Lsh(big.NewInt(high), 64)
	return rep.Add(rep, bigOf(low))
}

func ratOf128[S Scale](x Fixed128[S]) *big.Rat {
	r := new(big.Rat).SetInt(bigOf128(x))
	return r.Mul(r, ratOf(Resolution[Fixed[int64, S]]()))
}

func expected128[S Scale](r *big.Rat, mode Mode) (Fixed128[S], bool) {
	n := rounded(new(big.Rat).Quo(r, ratOf(Resolution[Fixed[int64, S]]())), mode)
	high := new(big.Int).Rsh(n, 64)
	if !high.IsInt64() && mode&Saturate != 0 {
		return probes128[S]()[max(n.Sign(), 0)], false
	}
	return FromRep128[Fixed128[S]](wrap[int64](high), wrap[uint64](n)), high.IsInt64()
}

func TestFixed128AgainstBig(t *testing.T) {
	checkFixed128[Frac16](t)
	checkFixed128[Centi](t)
	checkFixed128[frac200](t)
	checkFixed128[inches](t)
}

func checkFixed128[S Scale](t *testing.T) {
	type T = Fixed128[S]
	end := new(big.Int).Lsh(big.NewInt(1), 127)
	checkRep128(t, "the least", Min128[T](), new(big.Int).Neg(end))
	checkRep128(t, "the greatest", Max128[T](), end.Sub(end, big.NewInt(1)))
	checkRep128(t, "the resolution", Resolution128[T](), big.NewInt(1))
	for _, x := range probes128[S]() {
		rx := ratOf128(x)
		checkOneValue128(t, x, rx)
		checkOneRep128(t, x)
		for _, y := range probes128[S]() {
			ry := ratOf128(y)
			check := func(op string, exact *big.Rat, plain, sat T) {
				wantPlain, _ := expected128[S](exact, TowardZero)
				if wantSat, _ := expected128[S](exact, Nearest|Saturate); plain != wantPlain || sat != wantSat {
					t.Fatalf("%T: %v %s %v: got %v and %v, want %v and %v", x, x, op, y, plain, sat, wantPlain, wantSat)
				}
			}
			check("+", new(big.Rat).Add(rx, ry), x.Add(y), x.AddSat(y))
			check("-", new(big.Rat).Sub(rx, ry), x.Sub(y), x.SubSat(y))
			check("*", new(big.Rat).Mul(rx, ry), x.Mul(y), x.MulSat(y))
			check("negated, beside", new(big.Rat).Neg(rx), x.Neg(), x.NegSat())
			if y != (T{}) {
				check("/", new(big.Rat).Quo(rx, ry), x.Div(y), x.DivSat(y))
			}
			checkTwoReps128(t, x, y)
			if x.Cmp(y) != rx.Cmp(ry) || x.Less(y) != (rx.Cmp(ry) < 0) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
		}
	}
}

func checkOneValue128[S Scale](t *testing.T, x Fixed128[S], exact *big.Rat) {
	f, _ := exact.Float64()
	magnitude, _ := expected128[S](new(big.Rat).Abs(exact), Saturate)
	if x.Float() != f || x.AbsSat() != magnitude || ratOfDynamic(x.Dynamic()).Cmp(exact) != 0 {
		t.Fatalf("%T %v: as a float %v, its magnitude %v, as a Dynamic %v", x, x, x.Float(), x.AbsSat(), x.Dynamic())
	}
	if want := wrap[int64](rounded(exact, TowardZero)); x.Int() != want {
		t.Fatalf("%T: the whole part of %v: got %d, want %d", x, x, x.Int(), want)
	}
	for _, mode := range allModes {
		want, wantOK := expected128[S](toDecimalPlaces(exact, 1, mode), NearestEven|mode&Saturate)
		if got, ok := x.Round(1, mode); got != want || ok != wantOK {
			t.Fatalf("%T %v to one place in mode %d: got %v, %v", x, x, mode, got, ok)
		}
	}
	if exact.Sign() >= 0 {
		step := ratOf(Resolution[Fixed[int64, S]]())
		square := rounded(new(big.Rat).Quo(exact, new(big.Rat).Mul(step, step)), Down)
		if want, _ := expected128[S](step.Mul(step, new(big.Rat).SetInt(square.Sqrt(square))), Saturate); x.Sqrt() != want {
			t.Fatalf("%T: root of %v: got %v, want %v", x, x, x.Sqrt(), want)
		}
	}
}

// checkRep128 wants the low 128 bits of want.
func checkRep128[S Scale](t *testing.T, what string, got Fixed128[S], want *big.Int) {
	if high, low := got.Rep(); high != wrap[int64](new(big.Int).Rsh(want, 64)) || low != wrap[uint64](want) {
		t.Fatalf("%T: %s: got the representation %v, want %v", got, what, bigOf128(got), want)
	}
}

func checkOneRep128[S Scale](t *testing.T, x Fixed128[S]) {
	a := bigOf128(x)
	checkRep128(t, fmt.Sprint("^", a), x.Not(), new(big.Int).Not(a))
	for _, n := range []uint{0, 1, 63, 64, 65, 127, 128, 129, math.MaxUint} {
		checkRep128(t, fmt.Sprint(a, "<<", n), x.Shl(n), new(big.Int).Lsh(a, min(n, 200)))
		checkRep128(t, fmt.Sprint(a, ">>", n), x.Shr(n), new(big.Int).Rsh(a, n))
	}
}

func checkTwoReps128[S Scale](t *testing.T, x, y Fixed128[S]) {
	a, b := bigOf128(x), bigOf128(y)
	checkRep128(t, fmt.Sprint(a, "&", b), x.And(y), new(big.Int).And(a, b))
	checkRep128(t, fmt.Sprint(a, "|", b), x.Or(y), new(big.Int).Or(a, b))
	checkRep128(t, fmt.Sprint(a, "^", b), x.Xor(y), new(big.Int).Xor(a, b))
	if b.Sign() != 0 {
		checkRep128(t, fmt.Sprint(a, "%", b), x.Mod(y), new(big.Int).Rem(a, b))
	} else if !panics(func() { x.Mod(y) }) {
		t.Fatalf("no panic on %v %% 0", x)
	}
}
