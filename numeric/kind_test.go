package numeric

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// known is a number beside its value by the oracle.
type known struct {
	Number
	exact *big.Rat
}

// kind is a Fixed or a Fixed128 type as data. Tests call its operations by name, through
// reflect, because generic test code would be compiled again for every type.
type kind struct {
	name            string
	step            *big.Rat
	multiplier      int
	unit            power
	width           uint
	least, greatest *big.Int
	reps            []*big.Int // the first two are the ends of the range
	values          []known    // of reps

	of         func(rep *big.Int) Number // keeps the low bits
	repOf      func(Number) *big.Int
	complex    reflect.Type // nil for a Fixed128
	operations map[string]reflect.Value
}

// functions are instances of generic functions, by name.
type functions map[string]any

func (named functions) values() map[string]reflect.Value {
	values := map[string]reflect.Value{}
	for name, function := range named {
		values[name] = reflect.ValueOf(function)
	}
	return values
}

func fixedKind[R Integer, S Scale]() kind {
	type T = Fixed[R, S]
	type C = Complex[R, S]
	return kind{
		of:      func(rep *big.Int) Number { return T{rep: wrap[R](rep)} },
		repOf:   func(x Number) *big.Int { return bigOf(x.(T).rep) },
		complex: reflect.TypeFor[C](),
	}.completed(reflect.TypeFor[R]().String(), uint(reflect.TypeFor[R]().Bits()), ^R(0) < 0, reflect.TypeFor[S](), functions{
		"Min": Min[T], "Max": Max[T], "Resolution": Resolution[T], "FromRep": FromRep[T],
		"FromInt": FromInt[T, R, S, int64], "FromUint": FromInt[T, R, S, uint64],
		"FromFloat": FromFloat[T, R, S, float64], "FromFloatWith": FromFloatWith[T, R, S, float64],
		"FromComplex": FromComplex[C], "FromComplexWith": FromComplexWith[C],
		"Parse": Parse[T], "ParseExact": ParseExact[T], "MustParse": MustParse[T], "Split": Split[R, S, uint64],
		"ConvertWith": ConvertWith[T, R, S, Number],
		"AddWith":     AddWith[T, R, S, Number, Number], "SubWith": SubWith[T, R, S, Number, Number],
		"MulWith": MulWith[T, R, S, Number, Number], "DivWith": DivWith[T, R, S, Number, Number],
		"integerSin": T.integerSin, "integerCos": T.integerCos, "integerExp2": T.integerExp2, "integerLog2": T.integerLog2,
		"integerPow": T.integerPow, "integerAtan2": integerAtan2[R, S, R],
	})
}

func kind128[S Scale]() kind {
	type T = Fixed128[S]
	return kind{
		of: func(rep *big.Int) Number {
			return FromRep128[T](wrap[int64](new(big.Int).Rsh(rep, 64)), wrap[uint64](rep))
		},
		repOf: func(x Number) *big.Int {
			high, low := x.(T).Rep()
			rep := big.NewInt(high)
			return rep.Lsh(rep, 64).Add(rep, bigOf(low))
		},
	}.completed("int128", 128, true, reflect.TypeFor[S](), functions{
		"Min": Min128[T], "Max": Max128[T], "Resolution": Resolution128[T],
		"ConvertWith": ConvertWith128[T, S, Number],
		"AddWith":     AddWith128[T, S, Number, Number], "SubWith": SubWith128[T, S, Number, Number],
		"MulWith": MulWith128[T, S, Number, Number], "DivWith": DivWith128[T, S, Number, Number],
	})
}

// completed works out all that needs no type parameter.
func (k kind) completed(representation string, width uint, signed bool, scale reflect.Type, named functions) kind {
	k.multiplier, k.unit = declared(scale)
	k.name = fmt.Sprintf("%s×%d×%d^%d", representation, k.multiplier, k.unit.radix, k.unit.exponent)
	k.step = new(big.Rat).Mul(big.NewRat(int64(k.multiplier), 1), powerOracle(int(k.unit.radix), k.unit.exponent))
	k.width, k.least, k.greatest = width, new(big.Int), new(big.Int).Lsh(big.NewInt(1), width)
	if signed {
		k.least.Neg(k.greatest.Rsh(k.greatest, 1))
	}
	k.greatest.Sub(k.greatest, big.NewInt(1))
	k.reps = k.chosenReps()
	for _, rep := range k.reps {
		k.values = append(k.values, known{k.of(rep), k.worth(rep)})
	}
	k.operations = named.values()
	for method := range reflect.TypeOf(k.of(k.least)).Methods() {
		k.operations[method.Name] = method.Func
	}
	if k.isFixed() {
		for method := range k.complex.Methods() {
			k.operations["Complex."+method.Name] = method.Func
		}
	}
	return k
}

// declared reads the array lengths in a Power or a Ratio, and asks the package nothing.
func declared(scale reflect.Type) (multiplier int, unit power) {
	first, second := scale.Field(0).Type.Elem().Len(), scale.Field(1).Type.Elem().Len()
	switch isRatio := scale.Field(0).Type.Len() == 0; {
	case !isRatio:
		return 1, power{uint64(second), first - Exp0}
	case second == 1:
		return first, power{2, 0}
	}
	return first, power{uint64(second), -1}
}

// chosenReps are the ends, those around 0 and some powers of two, those that make ties, and seeded ones.
func (k kind) chosenReps() (reps []*big.Int) {
	add := func(rep *big.Int) {
		if k.holds(rep) && !slices.ContainsFunc(reps, func(other *big.Int) bool { return other.Cmp(rep) == 0 }) {
			reps = append(reps, rep)
		}
	}
	add(k.least)
	add(k.greatest)
	for _, bit := range []uint{0, k.width/2 - 1, k.width / 2, k.width - 2, k.width - 1, k.width} {
		for offset := int64(-1); offset <= 1; offset++ {
			add(new(big.Int).Add(new(big.Int).Lsh(big.NewInt(1), bit), big.NewInt(offset)))
		}
		add(new(big.Int).Lsh(big.NewInt(-1), bit))
	}
	add(new(big.Int).Add(k.least, big.NewInt(1)))
	add(new(big.Int).Sub(k.greatest, big.NewInt(1)))
	for _, rep := range []int64{-25, 125} {
		add(big.NewInt(rep))
	}
	for _, halves := range []int64{-3, 1, 2, 4} {
		add(k.steps(big.NewRat(halves, 2), Nearest))
	}
	random := rand.New(rand.NewPCG(543, 37))
	for range 10 {
		add(k.randomRep(random))
	}
	return reps
}

// fewReps is for slow checks: the ends, and every third of the rest.
func (k kind) fewReps() (reps []*big.Int) {
	for i, rep := range k.reps {
		if i < 2 || i%3 == 2 {
			reps = append(reps, rep)
		}
	}
	return reps
}

// randomRep makes small magnitudes as often as great ones.
func (k kind) randomRep(random *rand.Rand) *big.Int {
	bits := uint128{low: random.Uint64()}
	if k.width > 64 {
		bits.high = random.Uint64()
	}
	rep := k.repOf(k.of(bits.big()))
	return rep.Rsh(rep, uint(random.Uint64N(uint64(k.width))))
}

func (k kind) isFixed() bool { return k.complex != nil }

func (k kind) holds(rep *big.Int) bool { return rep.Cmp(k.least) >= 0 && rep.Cmp(k.greatest) <= 0 }

func (k kind) worth(rep *big.Int) *big.Rat { return new(big.Rat).Mul(new(big.Rat).SetInt(rep), k.step) }

// steps counts r in steps of the type.
func (k kind) steps(r *big.Rat, mode Mode) *big.Int {
	return roundedQuotient(times(r.Num(), k.step.Denom()), times(r.Denom(), k.step.Num()), mode)
}

// fit is the oracle for overflow: it wraps or clamps a count of steps.
func (k kind) fit(steps *big.Int, mode Mode) (Number, bool) {
	switch {
	case k.holds(steps) || mode&Saturate == 0:
		return k.of(steps), k.holds(steps)
	case steps.Sign() < 0:
		return k.of(k.least), false
	}
	return k.of(k.greatest), false
}

// expected is the oracle for a result whose exact value is r.
func (k kind) expected(r *big.Rat, mode Mode) (Number, bool) { return k.fit(k.steps(r, mode), mode) }

func (k kind) clamped(steps *big.Int) Number {
	x, _ := k.fit(steps, Saturate)
	return x
}

// call runs a function, or a method of the first argument, and returns its results.
func (k kind) call(name string, arguments ...any) (results []any) {
	operation, ok := k.operations[name]
	if !ok {
		panic(k.name + " has no " + name)
	}
	in := make([]reflect.Value, len(arguments))
	for i, argument := range arguments {
		in[i] = reflect.ValueOf(argument)
	}
	for _, result := range operation.Call(in) {
		results = append(results, result.Interface())
	}
	return results
}

// expect makes a call, and returns what takes the right results.
func (k kind) expect(t *testing.T, name string, arguments ...any) func(want ...any) {
	return func(want ...any) {
		if got := k.call(name, arguments...); !slices.Equal(got, want) {
			t.Helper()
			t.Fatalf("%s: %s%v gives %v, want %v", k.name, name, arguments, got, want)
		}
	}
}

func (k kind) expectPanic(t *testing.T, name string, arguments ...any) {
	if _, ok := k.operations[name]; !ok || !panics(func() { k.call(name, arguments...) }) {
		t.Helper()
		t.Fatalf("%s: %s%v does not panic", k.name, name, arguments)
	}
}
