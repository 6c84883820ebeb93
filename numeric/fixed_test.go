package numeric

import (
	"math/big"
	"testing"
	"unsafe"
)

var allModes = []Mode{
	TowardZero, Down, Nearest, NearestEven, Up, NearestAway,
	Saturate, Down | Saturate, Nearest | Saturate, NearestEven | Saturate, Up | Saturate, NearestAway | Saturate,
}

func TestSameTypeAgainstBig(t *testing.T) {
	for _, check := range []func(*testing.T){
		checkSameType[int8, frac4], checkSameType[uint8, Frac8], checkSameType[int8, times8], checkSameType[int8, Frac32],
		checkSameType[int16, Frac15], checkSameType[int16, Frac16], checkSameType[uint16, Frac16], checkSameType[int16, Centi],
		checkSameType[int32, Frac31], checkSameType[int32, Frac32], checkSameType[uint32, Frac32], checkSameType[uint32, Frac16],
		checkSameType[int32, Unit], checkSameType[int32, nano], checkSameType[int32, frac62], checkSameType[int32, hundreds],
		checkSameType[int64, Unit], checkSameType[int64, Frac32], checkSameType[uint64, Frac32], checkSameType[int64, frac62],
		checkSameType[uint64, frac64], checkSameType[int64, Centi], checkSameType[int64, deci25], checkSameType[int64, frac200],
		checkSameType[int32, ternary4], checkSameType[uint64, Micro], checkSameType[uint64, Unit],
		checkSameType[int32, samples], checkSameType[int64, inches], checkSameType[uint8, dozens],
	} {
		check(t)
	}
}

func checkSameType[R Integer, S Scale](t *testing.T) {
	type T = Fixed[R, S]
	if unsafe.Sizeof(T{}) != unsafe.Sizeof(R(0)) {
		t.Errorf("%T is larger than its representation", T{})
	}
	values := probes[R](!testing.Short() && exponentOf[S]() == -4)
	for _, a := range values {
		x := FromRep[T](a)
		rx := ratOf(x)
		checkOneValue(t, x, rx)
		for _, b := range values {
			y := FromRep[T](b)
			ry := ratOf(y)
			check := func(op string, exact *big.Rat, plain, sat T) {
				wantPlain, _ := expected[R, S](exact, TowardZero)
				wantSat, _ := expected[R, S](exact, Nearest|Saturate)
				if plain != wantPlain || sat != wantSat {
					t.Fatalf("%T: %v %s %v: got %v and %v, want %v and %v", x, x, op, y, plain, sat, wantPlain, wantSat)
				}
			}
			check("+", new(big.Rat).Add(rx, ry), x.Add(y), x.AddSat(y))
			check("-", new(big.Rat).Sub(rx, ry), x.Sub(y), x.SubSat(y))
			check("*", new(big.Rat).Mul(rx, ry), x.Mul(y), x.MulSat(y))
			if b != 0 {
				check("/", new(big.Rat).Quo(rx, ry), x.Div(y), x.DivSat(y))
			} else if !panics(func() { x.Div(y) }) || !panics(func() { x.DivSat(y) }) {
				t.Fatalf("%T: no panic on division by zero", x)
			}
			if x.Cmp(y) != rx.Cmp(ry) || x.Less(y) != (rx.Cmp(ry) < 0) {
				t.Fatalf("%v and %v compare wrongly", x, y)
			}
		}
	}
}

func checkOneValue[R Integer, S Scale](t *testing.T, x Fixed[R, S], exact *big.Rat) {
	type T = Fixed[R, S]
	f, _ := exact.Float64()
	if x.Float() != f || x.Int() != wrap[int64](rounded(exact, TowardZero)) {
		t.Fatalf("%T %v: as a float %v, as an integer %v", x, x, x.Float(), x.Int())
	}
	for _, f := range []float64{f, -f, f * 1.37} {
		want, _ := expected[R, S](new(big.Rat).SetFloat64(f), Saturate)
		if got := FromFloat[T](f); got != want {
			t.Fatalf("%T from %v: got %v, want %v", x, f, got, want)
		}
	}
	if back, err := Parse[T](x.String()); back != x || err != nil {
		t.Fatalf("%T %v: parsed as %v, %v", x, x, back, err)
	}
	if x.Rep() >= 0 {
		step := ratOf(Resolution[T]())
		square := rounded(new(big.Rat).Quo(exact, step.Mul(step, step)), Down)
		if want, _ := clamp[R](square.Sqrt(square)); x.Sqrt().Rep() != want {
			t.Fatalf("%T: root of %v: got rep %v, want %v", x, x, x.Sqrt().Rep(), want)
		}
	}
}

func TestMixedTypesAgainstBig(t *testing.T) {
	checkMixed[int32, Frac16, int16, Frac15, uint8, frac4](t)
	checkMixed[int16, Frac8, int32, Frac31, uint32, Frac16](t)
	checkMixed[uint32, Frac16, uint32, Frac32, uint32, Frac16](t)
	checkMixed[int64, Frac32, int64, Frac16, uint64, Unit](t)
	checkMixed[int64, Centi, int64, Micro, int32, Frac16](t)
	checkMixed[uint8, times8, int32, ternary4, int16, hundreds](t)
	checkMixed[int64, Unit, uint64, frac64, int64, frac200](t)
	checkMixed[uint64, Frac32, uint32, Frac32, uint32, Frac32](t)
	checkMixed[int64, Frac31, int32, Frac31, uint32, Binary[[Exp0 - 2]byte]](t)
	checkMixed[int32, Frac31, int32, Frac31, int32, Unit](t)
	checkMixed[int16, Centi, int16, Centi, int32, samples](t)
}

func checkMixed[R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](t *testing.T) {
	type T = Fixed[R, S]
	for i, repA := range probes[RA](false) {
		for j, repB := range probes[RB](false) {
			a := FromRep[Fixed[RA, SA]](repA)
			b := FromRep[Fixed[RB, SB]](repB)
			mode := allModes[(i+j)%len(allModes)]
			ra, rb := ratOf(a), ratOf(b)
			check := func(op string, exact *big.Rat, plain T) func(T, bool) {
				return func(got T, ok bool) {
					wantPlain, _ := expected[R, S](exact, TowardZero)
					if want, wantOK := expected[R, S](exact, mode); got != want || ok != wantOK || plain != wantPlain {
						t.Fatalf("%T: %v %s %v in mode %d: got %v and (%v, %v), want %v and (%v, %v)", got, a, op, b, mode, plain, got, ok, wantPlain, want, wantOK)
					}
				}
			}
			check("convert", ra, Convert[T](a))(ConvertWith[T](a, mode))
			check("+", new(big.Rat).Add(ra, rb), AddTo[T](a, b))(AddWith[T](a, b, mode))
			check("-", new(big.Rat).Sub(ra, rb), SubTo[T](a, b))(SubWith[T](a, b, mode))
			check("*", new(big.Rat).Mul(ra, rb), MulTo[T](a, b))(MulWith[T](a, b, mode))
			if repB != 0 {
				check("/", new(big.Rat).Quo(ra, rb), DivTo[T](a, b))(DivWith[T](a, b, mode))
			}
			if Compare(a, b) != ra.Cmp(rb) {
				t.Fatalf("%v and %v compare as %d", a, b, Compare(a, b))
			}
		}
	}
}

func TestExponentZeroIsTheInteger(t *testing.T) {
	for _, a := range probes[int16](false) {
		for _, b := range probes[int16](false) {
			x, y := Int(a), Int(b|1)
			b |= 1
			got := [...]Fixed[int16, Unit]{x.Mul(y), x.Div(y), x.Mod(y), x.And(y), x.Or(y), x.Xor(y), x.Not(), x.Neg(), x.Shl(3), x.Shr(3), x.NegSat(), x.AbsSat(), x.ShlSat(3)}
			for i, want := range [...]int16{a * b, a / b, a % b, a & b, a | b, a ^ b, ^a, -a, a << 3, a >> 3, NegSat(a), AbsSat(a), ShlSat(a, 3)} {
				if got[i].Rep() != want {
					t.Fatalf("operation %d on %d and %d: got %v, want %d", i, a, b, got[i], want)
				}
			}
		}
	}
}

func TestSameTypeOperationsAllocateNothing(t *testing.T) {
	checkNoAllocation[int16, Frac15](t)
	checkNoAllocation[int64, Frac32](t)
	checkNoAllocation[uint64, frac64](t)
	checkNoAllocation[int64, Centi](t)
	checkNoAllocation[int32, ternary4](t)
}

func checkNoAllocation[R Integer, S Scale](t *testing.T) {
	x, y := Max[Fixed[R, S]]().Shr(3), FromRep[Fixed[R, S]](77)
	if n := testing.AllocsPerRun(10, func() {
		x.Mul(y).Add(x.Div(y)).Add(x.MulSat(y)).Add(x.DivSat(y)).Add(x.Sqrt())
	}); n != 0 {
		t.Errorf("%T: %v allocations", x, n)
	}
}
