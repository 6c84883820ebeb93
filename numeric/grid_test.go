package numeric

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
)

// known is a number beside its value by the oracle.
type known struct {
	Number
	exact *big.Rat
}

// kind is one type of number: some of its values, and a check of each operation into it.
type kind struct {
	values []known
	check  func(t *testing.T, a, b known, modes []Mode)
}

// operation is a With form, with its types given as interfaces.
type operation[T comparable] func(a, b Number, mode Mode) (T, bool)

func checkInto[T comparable](oracle func(*big.Rat, Mode) (T, bool), convert, add, sub, mul, div operation[T]) func(*testing.T, known, known, []Mode) {
	return func(t *testing.T, a, b known, modes []Mode) {
		check := func(name string, op operation[T], exact *big.Rat) {
			for _, mode := range modes {
				got, ok := op(a.Number, b.Number, mode)
				if want, wantOK := oracle(exact, mode); got != want || ok != wantOK {
					t.Fatalf("%T %[1]v %s %T %[3]v as %T in mode %d: got %[4]v, %[6]v, want %v, %v", a.Number, name, b.Number, got, mode, ok, want, wantOK)
				}
			}
		}
		check("converted, beside", convert, a.exact)
		check("+", add, new(big.Rat).Add(a.exact, b.exact))
		check("-", sub, new(big.Rat).Sub(a.exact, b.exact))
		check("*", mul, new(big.Rat).Mul(a.exact, b.exact))
		if b.exact.Sign() != 0 {
			check("/", div, new(big.Rat).Quo(a.exact, b.exact))
		} else if !panics(func() { div(a.Number, b.Number, Nearest) }) {
			t.Fatalf("no panic on dividing %T by a %T of 0", a.Number, b.Number)
		}
	}
}

func fixedKind[R Integer, S Scale]() kind {
	type T = Fixed[R, S]
	least, greatest := Limits[R]()
	var values []known
	for _, rep := range append([]R{least, greatest, 0, 1, 50}, probes[R](false)...) {
		values = append(values, known{FromRep[T](rep), ratOf(FromRep[T](rep))})
	}
	convert := func(a, _ Number, mode Mode) (T, bool) { return ConvertWith[T](a, mode) }
	return kind{values, checkInto(expected[R, S], convert,
		AddWith[T, R, S, Number, Number], SubWith[T, R, S, Number, Number], MulWith[T, R, S, Number, Number], DivWith[T, R, S, Number, Number])}
}

func kind128[S Scale]() kind {
	type T = Fixed128[S]
	var values []known
	for _, x := range probes128[S]() {
		values = append(values, known{x, ratOf128(x)})
	}
	convert := func(a, _ Number, mode Mode) (T, bool) { return ConvertWith128[T](a, mode) }
	return kind{values, checkInto(expected128[S], convert,
		AddWith128[T, S, Number, Number], SubWith128[T, S, Number, Number], MulWith128[T, S, Number, Number], DivWith128[T, S, Number, Number])}
}

func kindsOf[S Scale]() []kind {
	return []kind{
		fixedKind[int8, S](), fixedKind[uint8, S](), fixedKind[int16, S](), fixedKind[uint16, S](),
		fixedKind[int32, S](), fixedKind[uint32, S](), fixedKind[int64, S](), fixedKind[uint64, S](), kind128[S](),
	}
}

// Every pair of types meets at the ends of their ranges and at seeded values, and each
// time the result is one of the two types, or a third.
func TestEveryPairOfTypesAgainstBig(t *testing.T) {
	kinds := append(append(kindsOf[Frac16](), kindsOf[Centi]()...),
		fixedKind[int32, ternary4](), fixedKind[int32, samples](), fixedKind[int64, inches](), fixedKind[uint8, dozens](),
		fixedKind[int64, Unit](), fixedKind[int64, frac62](), fixedKind[uint64, frac63](), fixedKind[uint64, frac64](),
		fixedKind[int64, frac200](), fixedKind[int8, times8](), fixedKind[int32, hundreds](), fixedKind[uint64, Micro](),
		fixedKind[int64, deci25](), kind128[inches](), kind128[frac200]())
	operands := append([]kind{{values: dynamicProbes()}}, kinds...)
	random := rand.New(rand.NewPCG(12, 1))
	for _, left := range operands {
		for _, right := range operands {
			for trial := range 8 {
				a, b := left.values[trial%2], right.values[trial/2%2]
				if trial >= 4 {
					a, b = left.values[random.IntN(len(left.values))], right.values[random.IntN(len(right.values))]
				}
				if got := Compare(a.Number, b.Number); got != a.exact.Cmp(b.exact) {
					t.Fatalf("%v and %v compare as %d", a.Number, b.Number, got)
				}
				result := [...]kind{left, right, {}}[random.IntN(3)]
				if result.check == nil {
					result = kinds[random.IntN(len(kinds))]
				}
				modes := allModes
				if testing.Short() {
					modes = allModes[random.IntN(len(allModes)):][:1]
				}
				result.check(t, a, b, modes)
			}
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
	large := Max[Fixed[int64, Frac16]]()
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
