package numeric

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"testing"
)

var allModes = []Mode{
	TowardZero, Down, Nearest, NearestEven, Up, NearestAway,
	Saturate, Down | Saturate, Nearest | Saturate, NearestEven | Saturate, Up | Saturate, NearestAway | Saturate,
}

func TestTypesDescribeThemselves(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		x := k.of(k.least)
		if size := reflect.TypeOf(x).Size(); 8*size != uintptr(k.width) || k.complex.Size() != 2*size {
			t.Errorf("it takes %d bytes, and %d as a Complex", size, k.complex.Size())
		}
		k.expect(t, "Multiplier", x)(k.multiplier)
		k.expect(t, "Radix", x)(int(k.unit.radix))
		k.expect(t, "Exponent", x)(k.unit.exponent)
		for _, rep := range k.reps {
			got := k.call("Rep", k.of(rep))[0]
			if fmt.Sprint(got) != rep.String() {
				t.Errorf("Rep gives %v, want %v", got, rep)
			}
			k.expect(t, "FromRep", got)(k.of(rep))
		}
	})
}

func TestLimitsOfEveryType(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		k.expect(t, "Min")(k.of(k.least))
		k.expect(t, "Max")(k.of(k.greatest))
		k.expect(t, "Resolution")(k.of(big.NewInt(1)))
	})
}

// expectBoth checks a plain method and its Sat form, whose exact result is over ÷ under steps.
func (k kind) expectBoth(t *testing.T, name string, over, under *big.Int, arguments ...any) {
	k.expect(t, name, arguments...)(k.of(roundedQuotient(over, under, TowardZero)))
	k.expect(t, name+"Sat", arguments...)(k.clamped(roundedQuotient(over, under, Nearest)))
}

func TestSameTypeAgainstBig(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) { checkPairs(t, k, k.reps) })
}

func TestEveryPairOfBytesAgainstBig(t *testing.T) {
	if testing.Short() {
		t.Skip("65,536 pairs")
	}
	var reps []*big.Int
	for _, rep := range probes[int8](true) {
		reps = append(reps, bigOf(rep))
	}
	checkPairs(t, fixedKind[int8, frac4](), reps)
}

func checkPairs(t *testing.T, k kind, reps []*big.Int) {
	one := big.NewInt(1)
	for _, a := range reps {
		checkOneValue(t, k, a)
		for _, b := range reps {
			x, y := k.of(a), k.of(b)
			k.expectBoth(t, "Add", plus(a, b), one, x, y)
			k.expectBoth(t, "Sub", minus(a, b), one, x, y)
			k.expectBoth(t, "Mul", times(times(a, b), k.step.Num()), k.step.Denom(), x, y)
			if b.Sign() != 0 {
				k.expectBoth(t, "Div", times(a, k.step.Denom()), times(b, k.step.Num()), x, y)
			} else {
				k.expectPanic(t, "Div", x, y)
				k.expectPanic(t, "DivSat", x, y)
			}
			k.expect(t, "Cmp", x, y)(a.Cmp(b))
			k.expect(t, "Less", x, y)(a.Cmp(b) < 0)
		}
	}
}

func checkOneValue(t *testing.T, k kind, rep *big.Int) {
	x := k.of(rep)
	k.expectBoth(t, "Neg", negative(rep), big.NewInt(1), x)
	k.expect(t, "AbsSat", x)(k.clamped(new(big.Int).Abs(rep)))
	f, _ := k.worth(rep).Float64()
	k.expect(t, "Float", x)(f)
	checkFloat32(t, x.(interface{ Float32() float32 }), k.worth(rep))
	k.expect(t, "Int", x)(wrap[int64](rounded(k.worth(rep), TowardZero)))
	if d := k.call("Dynamic", x)[0].(Dynamic); d.unit() != k.unit || ratOfDynamic(d).Cmp(k.worth(rep)) != 0 {
		t.Fatalf("%v as a Dynamic is %v", x, d)
	}
	if rep.Sign() < 0 {
		k.expectPanic(t, "Sqrt", x)
		return
	}
	square := k.steps(new(big.Rat).SetInt(rep), Down)
	k.expect(t, "Sqrt", x)(k.clamped(square.Sqrt(square)))
}

func TestBitsAndRemaindersAgainstBig(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		for i, a := range k.reps {
			x := k.of(a)
			k.expect(t, "Not", x)(k.of(new(big.Int).Not(a)))
			for _, n := range []uint{0, 1, 3, k.width / 2, k.width - 1, k.width, 64, 65, math.MaxUint} {
				raised := new(big.Int).Lsh(a, min(n, 200))
				k.expect(t, "Shl", x, n)(k.of(raised))
				if k.isFixed() {
					k.expect(t, "ShlSat", x, n)(k.clamped(raised))
				}
				k.expect(t, "Shr", x, n)(k.of(new(big.Int).Rsh(a, min(n, 200))))
			}
			for _, b := range k.reps[i:] {
				k.expect(t, "And", x, k.of(b))(k.of(new(big.Int).And(a, b)))
				k.expect(t, "Or", x, k.of(b))(k.of(new(big.Int).Or(a, b)))
				k.expect(t, "Xor", x, k.of(b))(k.of(new(big.Int).Xor(a, b)))
			}
			for _, b := range k.reps {
				if b.Sign() != 0 {
					k.expect(t, "Mod", x, k.of(b))(k.of(new(big.Int).Rem(a, b)))
				} else {
					k.expectPanic(t, "Mod", x, k.of(b))
				}
			}
		}
	})
}

func TestSameTypeOperationsAllocateNothing(t *testing.T) {
	checkNoAllocation[int16, Frac15](t)
	checkNoAllocation[int64, Frac32](t)
	checkNoAllocation[uint64, frac64](t)
	checkNoAllocation[int64, Centi](t)
	checkNoAllocation[uint8, ternary4](t)
}

func checkNoAllocation[R Integer, S Scale](t *testing.T) {
	x, y := Max[Fixed[R, S]]().Shr(3), FromRep[Fixed[R, S]](77)
	if n := testing.AllocsPerRun(10, func() {
		x.Mul(y).Add(x.Div(y)).Add(x.MulSat(y)).Add(x.DivSat(y)).Add(x.Sqrt())
	}); n != 0 {
		t.Errorf("%T: %v allocations", x, n)
	}
}
