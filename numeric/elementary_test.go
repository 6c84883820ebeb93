package numeric

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// The oracles are series in 320-bit floats.
func precise() *big.Float { return new(big.Float).SetPrec(320) }

func isNegligible(term, beside *big.Float) bool {
	return term.Sign() == 0 || term.MantExp(nil) < beside.MantExp(nil)-330
}

// oddSeries sums sign^k × x^(2k+1) ÷ (2k+1): atan for −1, atanh for +1.
func oddSeries(x *big.Float, sign float64) *big.Float {
	total, term, ratio := precise(), precise().Set(x), precise().Mul(x, x)
	ratio.Mul(ratio, big.NewFloat(sign))
	for n := 1.0; !isNegligible(term, x); n += 2 {
		total.Add(total, precise().Quo(term, big.NewFloat(n)))
		term.Mul(term, ratio)
	}
	return total
}

func inverse(n float64) *big.Float { return precise().Quo(big.NewFloat(1), big.NewFloat(n)) }

var (
	preciseLn2    = precise().Mul(big.NewFloat(2), oddSeries(inverse(3), 1))
	preciseHalfPi = precise().Sub(precise().Mul(big.NewFloat(8), oddSeries(inverse(5), -1)), precise().Mul(big.NewFloat(2), oddSeries(inverse(239), -1)))
)

// taylor sums x^n ÷ n!, each term weighted by pattern[n mod 4].
func taylor(x *big.Float, pattern [4]float64) *big.Float {
	total, term := precise(), precise().SetInt64(1)
	for n := 0; n < 2 || !isNegligible(term, x); n++ {
		total.Add(total, precise().Mul(term, big.NewFloat(pattern[n%4])))
		term.Quo(term.Mul(term, x), big.NewFloat(float64(n+1)))
	}
	return total
}

func preciseLn(x *big.Float) *big.Float {
	mantissa := precise()
	exponent := x.MantExp(mantissa)
	ratio := precise().Quo(precise().Sub(mantissa, big.NewFloat(1)), precise().Add(mantissa, big.NewFloat(1)))
	log := precise().Mul(big.NewFloat(2), oddSeries(ratio, 1))
	return log.Add(log, precise().Mul(preciseLn2, big.NewFloat(float64(exponent))))
}

// preciseExp2 stops at 2^±4000, which is beyond every type that is tried.
func preciseExp2(x *big.Float) *big.Float {
	f, _ := x.Float64()
	if math.Abs(f) > 4000 {
		return precise().SetMantExp(big.NewFloat(1), int(math.Copysign(4000, f)))
	}
	fraction := precise().Sub(x, big.NewFloat(math.Floor(f)))
	return precise().SetMantExp(taylor(fraction.Mul(fraction, preciseLn2), [4]float64{1, 1, 1, 1}), int(math.Floor(f)))
}

// preciseAtan2 halves the angle three times, by the diagonal of a rhombus.
func preciseAtan2(y, x *big.Float) *big.Float {
	if y.Sign() == 0 {
		return precise().Mul(preciseHalfPi, big.NewFloat(float64(-2*min(x.Sign(), 0))))
	}
	for range 3 {
		length := precise().Add(precise().Mul(x, x), precise().Mul(y, y))
		x = length.Add(x, length.Sqrt(length))
	}
	return precise().Mul(big.NewFloat(8), oddSeries(precise().Quo(y, x), -1))
}

// errorBounds holds the elementary functions of one type against the oracles.
type errorBounds struct {
	kind
	t *testing.T
	// inside has, for each function, the results that were neither 0 nor an end of the range.
	inside map[string]map[any]bool
}

func (e errorBounds) precise(x Number) *big.Float { return precise().SetRat(e.worth(e.repOf(x))) }

// within allows half a step, plus 2^log2Slack × of.
func (e errorBounds) within(name string, want *big.Float, log2Slack int, of *big.Float, arguments ...any) {
	got := e.call(name, arguments...)[0].(Number)
	if greatest := e.precise(e.of(e.greatest)); want.Cmp(greatest) > 0 {
		want = greatest
	} else if least := e.precise(e.of(e.least)); want.Cmp(least) < 0 {
		want = least
	} else if e.repOf(got).Sign() != 0 {
		e.inside[name][got] = true
	}
	off := precise().Sub(e.precise(got), want)
	allowed := precise().SetMantExp(precise().SetRat(e.step), -1)
	if off.Abs(off).Cmp(allowed.Add(allowed, precise().SetMantExp(of, log2Slack))) > 0 {
		e.t.Fatalf("%s: %s%v is off by %.3g", e.name, name, arguments, off)
	}
}

func TestElementaryErrorBounds(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		e := errorBounds{k, t, map[string]map[any]bool{"Sin": {}, "Cos": {}, "Exp2": {}, "Log2": {}, "Atan2": {}, "Pow": {}}}
		reps, random := slices.Clone(k.reps), rand.New(rand.NewPCG(7, 8))
		for range 16 { // from −4 to 4, where no function is flat
			if rep := k.steps(big.NewRat(random.Int64N(1<<62)-1<<61, 1<<59), Nearest); k.holds(rep.Abs(rep)) {
				reps = append(reps, rep, k.repOf(k.clamped(negative(rep))))
			}
		}
		for i, rep := range reps {
			other := reps[(7*i+3)%len(reps)]
			e.checkFunctionsOf(k.of(rep))
			e.checkPowersOf(k.of(rep), k.of(other))
			for _, run := range []*big.Int{other, new(big.Int), rep, negative(rep), new(big.Int).Quo(plus(rep, rep), big.NewInt(5))} {
				x, y := k.of(rep), k.of(run)
				e.within("Atan2", preciseAtan2(e.precise(x), e.precise(y)), -58, big.NewFloat(1), x, y)
			}
		}
		if !slices.ContainsFunc(grid(), func(other kind) bool { return other.name == k.name }) {
			return
		}
		for name, results := range e.inside {
			if len(results) < 2 {
				t.Errorf("%s is hardly tried: its results inside the range are %v", name, results)
			}
		}
	})
}

func (e errorBounds) checkFunctionsOf(x Number) {
	one, turn := big.NewFloat(1), precise().Mul(preciseHalfPi, big.NewFloat(4))
	laps, _ := precise().Quo(e.precise(x), turn).Int(nil)
	angle := precise().Sub(e.precise(x), turn.Mul(turn, precise().SetInt(laps)))
	e.within("Sin", taylor(angle, [4]float64{0, 1, 0, -1}), -56, one, x)
	e.within("Cos", taylor(angle, [4]float64{1, 0, -1, 0}), -56, one, x)
	e.within("Exp2", preciseExp2(e.precise(x)), -58, e.precise(e.call("Exp2", x)[0].(Number)), x)
	if e.repOf(x).Sign() <= 0 {
		e.expectPanic(e.t, "Log2", x)
		return
	}
	factor := 1.0
	if e.unit.radix&(e.unit.radix-1) != 0 {
		factor += math.Abs(float64(e.unit.exponent))
	}
	e.within("Log2", precise().Quo(preciseLn(e.precise(x)), preciseLn2), -58, big.NewFloat(factor), x)
}

// checkPowersOf adds whole exponents, and those whose results lie in the middle and at the top of the range.
func (e errorBounds) checkPowersOf(x, y Number) {
	base, log := e.precise(x), precise()
	exponents := []Number{y, e.of(e.steps(big.NewRat(3, 1), Nearest)), e.of(e.steps(big.NewRat(-1, 1), Nearest))}
	if base.Sign() != 0 {
		log.Quo(preciseLn(precise().Abs(base)), preciseLn2)
		octaves, _ := log.Float64()
		top, _ := precise().Quo(preciseLn(e.precise(e.of(e.greatest))), preciseLn2).Float64()
		for _, below := range []float64{0.3, 5} {
			y, _ := e.fromFloat((top-below)/octaves, Saturate)
			exponents = append(exponents, y)
		}
	}
	for _, y := range exponents {
		exponent := e.worth(e.repOf(y))
		if base.Sign() == 0 && exponent.Sign() < 0 || base.Sign() < 0 && !exponent.IsInt() {
			e.expectPanic(e.t, "Pow", x, y)
			continue
		}
		want := preciseExp2(precise().Mul(log, e.precise(y)))
		if base.Sign() == 0 && exponent.Sign() > 0 {
			want = precise()
		} else if base.Sign() < 0 && exponent.Num().Bit(0) == 1 {
			want.Neg(want)
		}
		e.within("Pow", want, -32, precise().SetRat(e.step), x, y)
	}
}

func TestExp2OfAWholeNumberIsExact(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		for n := -70; n <= 70; n++ {
			x, want := k.steps(big.NewRat(int64(n), 1), Down), k.steps(powerOracle(2, n), Down)
			if k.holds(x) && k.holds(want) && k.worth(x).Cmp(big.NewRat(int64(n), 1)) == 0 && k.worth(want).Cmp(powerOracle(2, n)) == 0 {
				k.expect(t, "Exp2", k.of(x))(k.of(want))
			}
		}
	})
}

// The integer code is the same on every CPU, so the estimates must never change its result.
func TestEstimatesAgreeWithIntegers(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		if one, _ := new(big.Rat).Inv(k.step).Float64(); one > floatReach || one < 1/floatReach {
			return
		}
		random := rand.New(rand.NewPCG(12, 4))
		trials := 1500
		if testing.Short() {
			trials = 100
		}
		for i := range trials {
			rep := k.randomRep(random)
			x, y := k.of(rep), k.of(k.randomRep(random))
			k.expect(t, "Sin", x)(k.call("integerSin", x)...)
			k.expect(t, "Cos", x)(k.call("integerCos", x)...)
			k.expect(t, "Exp2", x)(k.call("integerExp2", x)...)
			k.expect(t, "Atan2", x, y)(k.call("integerAtan2", k.call("Rep", x)[0], k.call("Rep", y)[0])...)
			if rep.Sign() > 0 {
				k.expect(t, "Log2", x)(k.call("integerLog2", x)...)
			}
			if rep.Sign() > 0 && i%8 == 0 {
				k.expect(t, "Pow", x, y)(k.call("integerPow", x, y)...)
			}
		}
	})
}

// The sum was taken on amd64. Floats differ on arm64, which fuses, and words on 386.
func TestElementaryBitsArePinned(t *testing.T) {
	sum := fnv.New64a()
	for _, k := range []kind{
		fixedKind[int16, Frac15](), fixedKind[int32, Frac31](), fixedKind[int32, Frac16](), fixedKind[int32, samples](),
		fixedKind[uint32, inches](), fixedKind[int64, Frac32](), fixedKind[int64, Micro](),
	} {
		random := rand.New(rand.NewPCG(7, 8))
		rep := func(name string, arguments ...any) *big.Int { return k.repOf(k.call(name, arguments...)[0].(Number)) }
		for range 1000 {
			x, y := k.of(k.randomRep(random)), k.of(k.randomRep(random))
			_, _ = fmt.Fprintln(sum, rep("Sin", x), rep("Cos", x), rep("Exp2", x), rep("Atan2", x, y))
			if k.repOf(x).Sign() > 0 {
				_, _ = fmt.Fprintln(sum, rep("Log2", x), rep("Pow", x, y))
			}
		}
	}
	if got := sum.Sum64(); got != 0x364a62f4f02a80fe {
		t.Errorf("got %#x", got)
	}
}

func TestPowJustUnderATieIsLeftToIntegers(t *testing.T) {
	if _, sure := settle[int8](estimatePow(2.5-0x1p-35, 1, 1)); sure {
		t.Error("the estimate would round down what the integers round up")
	}
}

func TestEstimatesKeepWellInsideTheirDoubt(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 20000 {
		x := math.Ldexp(2*random.Float64()-1, random.IntN(12)-4)
		for name, pair := range map[string]struct {
			got  estimate
			want float64
		}{
			"sin":  {estimateSine(x, 0, 1), math.Sin(x)},
			"cos":  {estimateSine(x, 1, 1), math.Cos(x)},
			"exp2": {estimateExp2(x, 1), math.Exp2(x)},
			"log2": {estimateLog2(math.Abs(x), 1), math.Log2(math.Abs(x))},
			"pow":  {estimatePow(math.Abs(x), x/8, 1), math.Pow(math.Abs(x), x/8)},
		} {
			if off := math.Abs(pair.got.steps - pair.want); off > pair.got.doubt/8 {
				t.Fatalf("%s of %g is off by %g, with a doubt of %g", name, x, off, pair.got.doubt)
			}
		}
	}
}

func TestDoubtNearATieIsNotSettled(t *testing.T) {
	for e, want := range map[estimate]bool{
		{2.4, 0.05}: true, {2.4, 0.15}: false, {-2.5, 0}: false, {127.4, 0.05}: true, {127.5, 0.6}: false,
		{1e30, 1e16}: true, {-1e30, 1e16}: true, {0, math.Inf(1)}: false, {math.NaN(), 0}: false,
	} {
		if _, sure := settle[int8](e); sure != want {
			t.Errorf("%v: sure is %v", e, sure)
		}
	}
}

func TestWholePowersAreRoundedOnce(t *testing.T) {
	checkWholePowers(t, fixedKind[int32, Centi](), 105, 115, 50, 5, 150, -150, -5, 200, -100)
	checkWholePowers(t, fixedKind[int64, Micro](), 1_050_000, 1_000_500, -1_500_000)
	checkWholePowers(t, fixedKind[int64, Unit](), 2, 3, -3, 10, -2, 1<<31+1, 3037000499)
	checkWholePowers(t, fixedKind[int64, Frac32](), 3<<31, -3<<31, 1<<31, 1<<32+1)
	checkWholePowers(t, fixedKind[int32, samples](), 14700, 54444, -88200)
	checkWholePowers(t, fixedKind[int32, twoSixths](), 1, 2, 4, -5)
	half := FromRep[Fixed[int64, frac62]](1 << 61)
	if got := half.Mul(half).Pow(half); got != half {
		t.Errorf("the root of a quarter is %v", got)
	}
	if got := [2]int{Int(0).Pow(Int(0)).Rep(), Int(0).Pow(Int(3)).Rep()}; got != [2]int{1, 0} {
		t.Errorf("the powers of 0 are %v", got)
	}
}

func checkWholePowers(t *testing.T, k kind, reps ...int64) {
	for _, rep := range reps {
		x, raised := k.of(big.NewInt(rep)), big.NewRat(1, 1)
		for n := range int64(66) {
			for n, r := range map[int64]*big.Rat{n: raised, -n: new(big.Rat).Inv(raised)} {
				k.expect(t, "Pow", x, k.call("FromInt", n)[0])(k.clamped(k.steps(r, Nearest)))
			}
			raised.Mul(raised, k.worth(big.NewInt(rep)))
		}
	}
}

func TestSqrtAroundSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		root := random.Uint64()>>32>>random.UintN(30) | 2
		for offset, want := range []uint64{root - 1, root, root} {
			if got := Int(root*root + uint64(offset) - 1).Sqrt().Rep(); got != want {
				t.Fatalf("root of %d² %+d: got %d", root, offset-1, got)
			}
		}
	}
}

func TestOutsideTheDomainPanics(t *testing.T) {
	for name, work := range map[string]func(){
		"√−1":          func() { Int(-1).Sqrt() },
		"log 0":        func() { Int(0).Log2() },
		"0⁻¹":          func() { Int(0).Pow(Int(-1)) },
		"(−1)^ a part": func() { Min[Q15]().Pow(FromRep[Q15](-3)) },
		"(−2)^ a step": func() { Min[Fixed[int64, frac62]]().Pow(Resolution[Fixed[int64, frac62]]()) },
	} {
		if !panics(work) {
			t.Errorf("%s: no panic", name)
		}
	}
}
