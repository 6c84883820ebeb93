package numeric

import (
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
	"unsafe"
)

// The oracles are series in 320-bit floats.
func precise() *big.Float { return new(big.Float).SetPrec(320) }

// oddSeries sums sign^k × x^(2k+1) ÷ (2k+1): atan for −1, atanh for +1.
func oddSeries(x *big.Float, sign float64) *big.Float {
	total, term, ratio := precise(), precise().Set(x), precise().Mul(x, x)
	ratio.Mul(ratio, big.NewFloat(sign))
	for n := 1.0; n < 200; n += 2 {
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
	for n := range 200 {
		total.Add(total, precise().Mul(term, big.NewFloat(pattern[n%4])))
		term.Quo(term.Mul(term, x), big.NewFloat(float64(n+1)))
	}
	return total
}

func preciseOf[R Integer, S Scale](x Fixed[R, S]) *big.Float { return precise().SetRat(ratOf(x)) }

func preciseLn(x *big.Float) *big.Float {
	mantissa := precise()
	exponent := x.MantExp(mantissa)
	ratio := precise().Quo(precise().Sub(mantissa, big.NewFloat(1)), precise().Add(mantissa, big.NewFloat(1)))
	log := precise().Mul(big.NewFloat(2), oddSeries(ratio, 1))
	return log.Add(log, precise().Mul(preciseLn2, big.NewFloat(float64(exponent))))
}

// preciseExp2 stops at 2^±400, which is beyond every type that is tried.
func preciseExp2(x *big.Float) *big.Float {
	f, _ := x.Float64()
	if math.Abs(f) > 400 {
		return big.NewFloat(math.Exp2(math.Copysign(400, f)))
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

func checkWithin[R Integer, S Scale](t *testing.T, name string, got Fixed[R, S], want *big.Float, slack float64, arguments ...Fixed[R, S]) {
	t.Helper()
	if greatest := preciseOf(Max[Fixed[R, S]]()); want.Cmp(greatest) > 0 {
		want = greatest
	} else if least := preciseOf(Min[Fixed[R, S]]()); want.Cmp(least) < 0 {
		want = least
	}
	off := precise().Sub(preciseOf(got), want)
	allowed := precise().Quo(preciseOf(Resolution[Fixed[R, S]]()), big.NewFloat(2))
	if off.Abs(off).Cmp(allowed.Add(allowed, big.NewFloat(slack))) > 0 {
		t.Errorf("%T: %s%v is off by %.3g", got, name, arguments, off)
	}
}

func TestElementaryErrorBounds(t *testing.T) {
	checkElementary[int8, frac4](t)
	checkElementary[uint16, times8](t)
	checkElementary[int16, Frac15](t)
	checkElementary[int32, Frac16](t)
	checkElementary[int32, Frac31](t)
	checkElementary[uint32, Centi](t)
	checkElementary[int32, ternary4](t)
	checkElementary[int64, Unit](t)
	checkElementary[int64, Frac32](t)
	checkElementary[int64, frac62](t)
	checkElementary[uint64, Binary[[Exp0 - 60]byte]](t)
	checkElementary[int64, Micro](t)
	checkElementary[int32, samples](t)
	checkElementary[int16, inches](t)
	checkElementary[uint64, inches](t)
	checkElementary[int8, dozens](t)
	checkElementary[uint64, Ratio[[3]byte, [2]byte]](t)
}

func checkElementary[R Integer, S Scale](t *testing.T) {
	reps := probes[R](false)
	for i, rep := range reps {
		x := FromRep[Fixed[R, S]](rep)
		checkFunctionsOf(t, x, FromRep[Fixed[R, S]](reps[(7*i+3)%len(reps)]))
		for _, other := range []R{0, rep, -rep, rep / 5 * 2} {
			checkAtan2(t, x, FromRep[Fixed[R, S]](other))
		}
	}
}

func checkFunctionsOf[R Integer, S Scale](t *testing.T, x, y Fixed[R, S]) {
	turn := precise().Mul(preciseHalfPi, big.NewFloat(4))
	laps, _ := precise().Quo(preciseOf(x), turn).Int(nil)
	angle := precise().Sub(preciseOf(x), turn.Mul(turn, precise().SetInt(laps)))
	checkWithin(t, "sin", x.Sin(), taylor(angle, [4]float64{0, 1, 0, -1}), 0x1p-56, x)
	checkWithin(t, "cos", x.Cos(), taylor(angle, [4]float64{1, 0, -1, 0}), 0x1p-56, x)
	checkWithin(t, "exp2", x.Exp2(), preciseExp2(preciseOf(x)), 0x1p-58*x.Exp2().Float(), x)
	checkAtan2(t, x, y)
	if x.rep > 0 {
		checkWithin(t, "log2", x.Log2(), precise().Quo(preciseLn(preciseOf(x)), preciseLn2), 0x1p-58, x)
		checkPowersOf(t, x, y)
	}
}

func checkAtan2[R Integer, S Scale](t *testing.T, x, y Fixed[R, S]) {
	checkWithin(t, "atan2", x.Atan2(y), preciseAtan2(preciseOf(x), preciseOf(y)), 0x1p-58, x, y)
}

// checkPowersOf adds exponents whose results lie in the middle and at the top of the range.
func checkPowersOf[R Integer, S Scale](t *testing.T, x, y Fixed[R, S]) {
	log := precise().Quo(preciseLn(preciseOf(x)), preciseLn2)
	octaves, _ := log.Float64()
	top := math.Log2(Max[Fixed[R, S]]().Float())
	for _, y := range []Fixed[R, S]{y, FromFloat[Fixed[R, S]]((top - 0.3) / octaves), FromFloat[Fixed[R, S]]((top - 5) / octaves)} {
		want := preciseExp2(precise().Mul(log, preciseOf(y)))
		checkWithin(t, "pow", x.Pow(y), want, 0x1p-32*Resolution[Fixed[R, S]]().Float(), x, y)
	}
}

// The integer code is the same on every CPU, so the estimates must never change its result.
func TestEstimatesAgreeWithIntegers(t *testing.T) {
	checkEstimates[int8, frac4](t)
	checkEstimates[int16, Frac15](t)
	checkEstimates[int16, hundreds](t)
	checkEstimates[int32, Frac16](t)
	checkEstimates[int32, Frac31](t)
	checkEstimates[uint32, Frac32](t)
	checkEstimates[int32, Binary[[Exp0 - 42]byte]](t)
	checkEstimates[int32, nano](t)
	checkEstimates[uint32, ternary4](t)
	checkEstimates[int64, Frac32](t)
	checkEstimates[uint64, Centi](t)
	checkEstimates[int32, samples](t)
	checkEstimates[int32, inches](t)
	checkEstimates[int16, dozens](t)
}

func checkEstimates[R Integer, S Scale](t *testing.T) {
	random := rand.New(rand.NewPCG(12, 4))
	trials := 4000
	if testing.Short() {
		trials = 200
	}
	for i := range trials {
		x, y := randomFixed[R, S](random), randomFixed[R, S](random)
		got := [6]Fixed[R, S]{x.Sin(), x.Cos(), x.Exp2(), x.Atan2(y)}
		want := [6]Fixed[R, S]{x.integerSin(), x.integerCos(), x.integerExp2(), integerAtan2[R, S](x.rep, y.rep)}
		if x.rep > 0 {
			got[4], want[4] = x.Log2(), x.integerLog2()
		}
		if x.rep > 0 && i%8 == 0 {
			got[5], want[5] = x.Pow(y), x.integerPow(y)
		}
		if got != want {
			t.Fatalf("%T of %v and %v: got %v, want %v", x, x, y, got, want)
		}
	}
}

// The sum was taken on amd64. Floats differ on arm64, which fuses, and words on 386.
func TestElementaryBitsArePinned(t *testing.T) {
	sum := fnv.New64a()
	hashElementary[int16, Frac15](t, sum)
	hashElementary[int32, Frac31](t, sum)
	hashElementary[int32, Frac16](t, sum)
	hashElementary[int32, samples](t, sum)
	hashElementary[uint32, inches](t, sum)
	hashElementary[int64, Frac32](t, sum)
	hashElementary[int64, Micro](t, sum)
	if got := sum.Sum64(); got != 0x364a62f4f02a80fe {
		t.Errorf("got %#x", got)
	}
}

// hashElementary also holds some of what it hashes against the oracles.
func hashElementary[R Integer, S Scale](t *testing.T, sum io.Writer) {
	random := rand.New(rand.NewPCG(7, 8))
	for i := range 1000 {
		x, y := randomFixed[R, S](random), randomFixed[R, S](random)
		if i%25 == 0 {
			checkFunctionsOf(t, x, y)
		}
		_, _ = fmt.Fprintln(sum, x.Sin().rep, x.Cos().rep, x.Exp2().rep, x.Atan2(y).rep)
		if x.rep > 0 {
			_, _ = fmt.Fprintln(sum, x.Log2().rep, x.Pow(y).rep)
		}
	}
}

// randomFixed makes small magnitudes as often as great ones.
func randomFixed[R Integer, S Scale](random *rand.Rand) Fixed[R, S] {
	return Fixed[R, S]{rep: R(random.Uint64()) >> random.Uint64N(8*uint64(unsafe.Sizeof(R(0))))}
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
	checkWholePowers[int32, Milli](t, 1050, 500, 50, 1500, -1500, -50, 2000, -1000)
	checkWholePowers[int64, Unit](t, 2, 3, -3, 10, -2, 1<<31+1, 3037000499)
	checkWholePowers[int64, Frac32](t, 3<<31, -3<<31, 1<<31, 1<<32+1)
	checkWholePowers[int64, ternary4](t, 27, 100, -162)
	checkWholePowers[int64, Ratio[[2]byte, [6]byte]](t, 1, 2, 4, -5)
	half := FromRep[Fixed[int64, frac62]](1 << 61)
	if got := half.Mul(half).Pow(half); got != half {
		t.Errorf("the root of a quarter is %v", got)
	}
	if got := [2]int{Int(0).Pow(Int(0)).Rep(), Int(0).Pow(Int(3)).Rep()}; got != [2]int{1, 0} {
		t.Errorf("the powers of 0 are %v", got)
	}
}

func checkWholePowers[R Integer, S Scale](t *testing.T, reps ...R) {
	for _, rep := range reps {
		x, raised := FromRep[Fixed[R, S]](rep), big.NewRat(1, 1)
		for n := range 66 {
			for n, r := range map[int]*big.Rat{n: raised, -n: new(big.Rat).Inv(raised)} {
				want, _ := expected[R, S](r, Nearest|Saturate)
				if got := x.Pow(FromInt[Fixed[R, S]](n)); got != want {
					t.Errorf("%T: %v to the %d is %v, want %v", x, x, n, got, want)
				}
			}
			raised.Mul(raised, ratOf(x))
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
