package numeric

import (
	"math"
	"math/big"
	"math/bits"
	"unsafe"
)

// Sqrt returns the square root of x, rounded down and clamped to the range of the
// type. It panics if x is negative.
func (x Fixed[R, S]) Sqrt() Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R {
		if x.rep < 0 {
			panic(errNegativeRoot)
		}
		// In steps, the root is √(rep ÷ resolution).
		n := -exponentOf[S]()
		if width := 8 * int(unsafe.Sizeof(x)); radixOf[S]() == 2 && n >= 0 && n < width {
			switch {
			case width+n <= 52: // a float64 decides these roots exactly
				return R(int64(math.Sqrt(float64(int64(x.rep) << n))))
			case width+n <= 100:
				return R(rootBelow100Bits(uint64(x.rep), uint(n)))
			}
		}
		return SaturateCast[R](root(inSquareSteps[S](x.value())))
	})}
}

// Sqrt returns the square root of x, rounded down and clamped to the range of the
// type. It panics if x is negative.
func (x Fixed128[S]) Sqrt() Fixed128[S] {
	if x.isNegative() {
		panic(errNegativeRoot)
	}
	steps := roundRat(inSquareSteps[S](x.value()).rat(), Down)
	steps.Sqrt(steps)
	x.rep, _ = fit128(lowBits(steps), false, steps.BitLen() > 128, Saturate)
	return x
}

// Sqrt returns the square root of d, rounded down, at half the exponent. An odd
// exponent is first lowered by one. So the root of d.Mul(d) is |d|, and for more
// places, first add a zero that has twice as many. It panics if d is negative.
func (d Dynamic) Sqrt() Dynamic {
	if d.rep < 0 {
		panic(errNegativeRoot)
	}
	unit := power{d.unit().radix, d.exponent >> 1}
	square := d.in(power{unit.radix, 2 * unit.exponent})
	if square.isWide() {
		return dynamicOfBig(new(big.Int).Sqrt(square.BigRep()), unit)
	}
	return dynamic(int64(root(square.value().count())), unit)
}

const errNegativeRoot = "numeric: square root of a negative number"

// inSquareSteps counts v in the square of a step, so that its root counts steps.
func inSquareSteps[S Scale](v value) exact {
	step := stepOf[S]()
	return v.in(power{step.unit.radix, 2 * step.unit.exponent}).over(step.multiplier).over(step.multiplier)
}

// rootBelow100Bits is ⌊√(steps × 2^shift)⌋. The float root is within a quarter of
// the true one, so its nearest integer is the answer or one more.
func rootBelow100Bits(steps uint64, shift uint) uint64 {
	r := uint64(int64(math.Sqrt(float64(steps)*float64(int64(1)<<shift)) + 0.5))
	return r - (steps<<shift-r*r)>>63
}

// root is ⌊√e⌋, or the greatest uint64 if that is less.
func root(e exact) uint64 {
	square, _, huge := e.round(Down)
	switch {
	case huge:
		return math.MaxUint64
	case square.isZero():
		return 0
	case square.high >= 1<<62:
		return new(big.Int).Sqrt(square.big()).Uint64()
	}
	// From 52 good bits, one Newton step gives the root or one more.
	r := uint64(math.Sqrt(float64(square.high)*(1<<64) + float64(square.low)))
	partner, _ := bits.Div64(square.high, square.low, r)
	r = r>>1 + partner>>1 + r&partner&1
	if wideProduct(r, r).cmp(square) > 0 {
		r--
	}
	return r
}
