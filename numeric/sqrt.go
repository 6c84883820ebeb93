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
			panic("numeric: square root of a negative number")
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
		return SaturateCast[R](root(x.value().in(power{radixOf[S](), 2 * exponentOf[S]()})))
	})}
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
