package numeric

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// mixedCall is a call that the To and the With forms share, and its exact result.
type mixedCall struct {
	to, with string
	operands []any
	exact    *big.Rat // nil where it must panic
}

func mixedCalls(a, b known) []mixedCall {
	both := []any{a.Number, b.Number}
	var quotient *big.Rat
	if b.exact.Sign() != 0 {
		quotient = new(big.Rat).Quo(a.exact, b.exact)
	}
	return []mixedCall{
		{"Convert", "ConvertWith", []any{a.Number}, a.exact},
		{"AddTo", "AddWith", both, new(big.Rat).Add(a.exact, b.exact)},
		{"SubTo", "SubWith", both, new(big.Rat).Sub(a.exact, b.exact)},
		{"MulTo", "MulWith", both, new(big.Rat).Mul(a.exact, b.exact)},
		{"DivTo", "DivWith", both, quotient},
	}
}

// check tries each With form whose result is of this kind, and each To form if it has them.
func (k kind) check(t *testing.T, a, b known, modes []Mode) {
	_, hasTo := k.operations["Convert"]
	for _, c := range mixedCalls(a, b) {
		if c.exact == nil {
			k.expectPanic(t, c.with, a.Number, b.Number, Nearest)
			if hasTo {
				k.expectPanic(t, c.to, c.operands...)
			}
			continue
		}
		for _, mode := range modes {
			k.expect(t, c.with, append(c.operands, mode)...)(k.expected(c.exact, mode))
		}
		if hasTo {
			k.expect(t, c.to, c.operands...)(k.of(k.steps(c.exact, TowardZero)))
		}
	}
}

// Every pair of types meets at the ends of their ranges and at seeded values, and each
// time the result is one of the two types, or a third.
func TestEveryPairOfTypesAgainstBig(t *testing.T) {
	kinds := allKinds()
	operands := append([]kind{{name: "Dynamic", values: dynamicProbes()}}, kinds...)
	forEach(t, operands, func(t *testing.T, left kind) {
		random := rand.New(rand.NewPCG(12, uint64(slices.IndexFunc(operands, func(k kind) bool { return k.name == left.name }))))
		for _, right := range operands {
			for trial := range 6 {
				a, b := left.values[trial%2], right.values[trial/2%2]
				if trial >= 4 {
					a, b = left.values[random.IntN(len(left.values))], right.values[random.IntN(len(right.values))]
				}
				if got := Compare(a.Number, b.Number); got != a.exact.Cmp(b.exact) {
					t.Fatalf("%v and %v compare as %d", a.Number, b.Number, got)
				}
				result := [...]kind{left, right, {}}[random.IntN(3)]
				if result.operations == nil {
					result = kinds[random.IntN(len(kinds))]
				}
				modes := allModes
				if testing.Short() {
					modes = allModes[random.IntN(len(allModes)):][:1]
				}
				result.check(t, a, b, modes)
			}
		}
	})
}

// triple is the mixed operations for one result type and two operand types. The To forms take
// no interface, and the shortcuts of the With forms serve only types that the compiler knows.
func triple[R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale]() functions {
	type T = Fixed[R, S]
	type A = Fixed[RA, SA]
	type B = Fixed[RB, SB]
	return functions{
		"Convert": Convert[T, R, S, RA, SA], "ConvertWith": ConvertWith[T, R, S, A], "Compare": Compare[A, B],
		"AddTo": AddTo[T, R, S, RA, SA, RB, SB], "AddWith": AddWith[T, R, S, A, B],
		"SubTo": SubTo[T, R, S, RA, SA, RB, SB], "SubWith": SubWith[T, R, S, A, B],
		"MulTo": MulTo[T, R, S, RA, SA, RB, SB], "MulWith": MulWith[T, R, S, A, B],
		"DivTo": DivTo[T, R, S, RA, SA, RB, SB], "DivWith": DivWith[T, R, S, A, B],
	}
}

func kindOf(fixed reflect.Type) kind {
	for _, k := range allKinds() {
		if reflect.TypeOf(k.values[0].Number) == fixed {
			return k
		}
	}
	panic(fixed.String() + " is not in the grid")
}

// There are too many triples to compile, so each type of the grid takes each of the three places at least once.
func TestMixedTypesAgainstBig(t *testing.T) {
	taken := map[string][3]bool{}
	for _, named := range []functions{
		triple[int8, frac4, uint8, frac4, int16, Frac15](),
		triple[uint8, frac4, int8, frac4, uint64, Frac32](),
		triple[int16, Frac15, int32, Frac16, uint16, Frac8](),
		triple[uint16, Frac8, int64, Frac32, int32, Frac16](),
		triple[int32, Frac16, int16, Frac15, uint8, frac4](),
		triple[uint32, Frac16, uint64, Frac32, int64, Frac32](),
		triple[int64, Frac32, uint16, Frac8, int8, frac4](),
		triple[uint64, Frac32, uint32, Frac16, uint32, Frac16](),

		triple[int8, Centi, uint64, Centi, int16, Centi](),
		triple[uint8, Centi, int8, sevenNinth, int64, Centi](),
		triple[int16, Centi, int16, Centi, int32, samples](),
		triple[uint16, Centi, int32, Centi, uint8, ternary4](),
		triple[int32, Centi, uint16, hexDigits3, uint32, Centi](),
		triple[uint32, Centi, int8, Centi, uint64, ternary40](),
		triple[int64, Centi, int64, Centi, int32, Centi](),
		triple[uint64, Centi, uint32, inches, uint8, Centi](),

		triple[int8, sevenNinth, uint8, Centi, int16, arcSeconds](),
		triple[uint8, ternary4, int64, ternary37, int8, Centi](),
		triple[int16, arcSeconds, uint16, Centi, uint32, inches](),
		triple[uint16, hexDigits3, uint8, ternary4, uint64, Centi](),
		triple[int32, samples, int16, arcSeconds, int8, sevenNinth](),
		triple[uint32, inches, uint64, ternary40, uint16, Centi](),
		triple[int64, ternary37, uint32, Centi, uint16, hexDigits3](),
		triple[uint64, ternary40, int32, samples, int64, ternary37](),

		// Sums and products that only just fit an int64, or just do not, and far shifts.
		triple[uint32, Frac16, uint32, Frac32, uint32, Frac16](),
		triple[int16, Frac15, int32, Frac31, uint32, Frac16](),
		triple[int32, Frac31, int32, Frac31, int8, times8](),
		triple[uint64, Frac32, uint32, Frac32, uint32, Frac32](),
		triple[int32, Frac31, int32, Frac31, uint32, frac2](),
		triple[int32, Frac31, int32, Frac31, int32, Unit](),
		triple[uint64, Frac32, uint32, Frac32, uint32, frac1](),
		triple[int32, Unit, uint32, Frac32, int32, Frac32](),
		triple[int8, times8, uint8, ternary4, int32, hundreds](),
		triple[int64, Unit, uint64, frac64, int64, frac200](),
		triple[int64, Centi, int64, Micro, int32, Frac16](),
	} {
		signature := reflect.TypeOf(named["AddTo"])
		result, left, right := kindOf(signature.Out(0)), kindOf(signature.In(0)), kindOf(signature.In(1))
		for place, k := range []kind{result, left, right} {
			places := taken[k.name]
			places[place] = true
			taken[k.name] = places
		}
		result.operations = named.values()
		t.Run(result.name+"="+left.name+","+right.name, func(t *testing.T) {
			t.Parallel()
			checkTriple(t, result, left, right)
		})
	}
	for _, k := range fixedAmong(grid()) {
		if taken[k.name] != [3]bool{true, true, true} {
			t.Errorf("%s as the result, the left and the right operand: %v", k.name, taken[k.name])
		}
	}
}

// checkTriple takes every mode where both operands are at an end, and else the modes in turn.
func checkTriple(t *testing.T, result, left, right kind) {
	for i, a := range left.values {
		for j, b := range right.values {
			modes := allModes[(i+j)%len(allModes):][:1]
			if max(i, j) < 2 {
				modes = allModes
			}
			result.check(t, a, b, modes)
			result.expect(t, "Compare", a.Number, b.Number)(a.exact.Cmp(b.exact))
		}
	}
}

func TestCompareTellsNeighboursApart(t *testing.T) {
	for _, rep := range probes[int64](false) {
		for _, a := range []Number{FromRep[money](rep), FromRep[Fixed[int64, frac200]](rep), FromRep[Fixed[int64, inches]](rep)} {
			floor, ok := ConvertWith128[Fixed128[frac64]](a, Down)
			ceiling, _ := ConvertWith128[Fixed128[frac64]](a, Up)
			gap := ceiling.Cmp(floor)
			if got := fmt.Sprint(Compare(a, floor), Compare(floor, a), Compare(a, ceiling)); !ok || got != fmt.Sprint(gap, -gap, -gap) {
				t.Fatalf("%v between %v and %v: got %s", a, floor, ceiling, got)
			}
		}
	}
}

func TestMixedOperationsAllocateNothing(t *testing.T) {
	price, gain, fine, time := FromRep[money](1999), FromRep[q16](98304), Max[Fixed[uint64, frac64]](), FromRep[Fixed[int32, samples]](7)
	if n := testing.AllocsPerRun(10, func() {
		MulWith[money](price, gain, Nearest)
		AddWith[q16](price, time, Nearest)
		DivWith[money](gain, price, Nearest)
		price.Round(1, NearestAway)
		_ = Compare(price, gain) + Compare(price, fine) + Compare(fine, price) + Compare(time, price.Dynamic())
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// A pointer is as small as a narrow Fixed on some CPUs.
func TestPointersAreNumbersToo(t *testing.T) {
	large := Max[Fixed[int64, Frac32]]()
	if got, ok := MulWith[q16](&large, &large, Saturate); got != Max[q16]() || ok {
		t.Errorf("got %v, %v", got, ok)
	}
}

func TestASumOverGreatDenominatorsKeepsItsSign(t *testing.T) {
	fine, coarse := Max[Fixed[uint64, Power[[5]byte, [Exp0 - 27]byte]]](), Max[Fixed[uint64, frac62]]()
	if got, ok := AddWith[Fixed[uint64, frac62], uint64, frac62, Number, Number](fine, coarse, Saturate); got != coarse || ok {
		t.Errorf("got %v, %v", got, ok)
	}
}
