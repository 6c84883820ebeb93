package numeric

import "math/bits"

// The four operations of this file are not generic, so that they are compiled once, and
// their arguments all fit in registers. Each cancels denominators that are equal.

// operand is a word without what only shifts need.
type operand struct{ low, sign, one uint64 }

func (x word) operand() operand { return operand{x.low, x.sign, x.one} }

func (x operand) magnitude() uint64 { return x.low ^ x.sign - x.sign }

// times is the representation × n, in two's complement. n is at most 2⁶³.
func (x operand) times(n uint64) uint128 {
	high, low := bits.Mul64(x.low, n)
	return uint128{high - x.sign&n, low}
}

// target is the type of a result, and how to round to it.
type target struct {
	one      uint64 // the representation of 1, or 0 if that is no word
	greatest uint64
	mode     Mode // with signedResult, if it is so
}

// signedResult rides in a target's mode, to save a register.
const signedResult Mode = 1 << 7

func targetOf[R Integer, S Scale](mode Mode) target {
	return inlinedTarget(func() target {
		least, greatest := Limits[R]()
		return target{repOfOne[S](), uint64(greatest), mode&^signedResult | Mode(signMask(least))&signedResult}
	})
}

// outcome is what became of an operation in words.
type outcome uint8

const (
	inRange outcome = iota
	outOfRange
	tooWide // for words: it must go by exact
)

func convertWord(x operand, to target) (uint64, outcome) {
	if to.one == 0 {
		return 0, tooWide
	}
	return to.divide(wideProduct(x.magnitude(), to.one), x.one, x.sign)
}

func addWords(x, y operand, to target) (uint64, outcome) {
	// With a denominator over 2⁶², the sum and its sign could need 129 bits.
	if x.one == 0 || y.one == 0 || to.one == 0 || max(x.one, y.one) > 1<<62 {
		return 0, tooWide
	}
	left, right := uint128{x.sign, x.low}, uint128{y.sign, y.low}
	under, factor := x.one, to.one
	switch {
	case x.one == y.one:
	case x.one == to.one:
		left, right, under, factor = x.times(y.one), y.times(x.one), y.one, 1
	case y.one == to.one:
		left, right, factor = x.times(y.one), y.times(x.one), 1
	default:
		left, right, under = x.times(y.one), y.times(x.one), productOrZero(x.one, y.one)
	}
	total, _ := left.add(right)
	sign := uint64(int64(total.high) >> 63)
	over := total.negatedBy(sign)
	switch {
	case factor == under:
		under = 1
	case factor != 1:
		over, under = expanded(over, under, factor)
	}
	return to.divide(over, under, sign)
}

func multiplyWords(x, y operand, to target) (uint64, outcome) {
	over, under := wideProduct(x.magnitude(), y.magnitude()), uint64(0)
	switch {
	case to.one == 0:
	case x.one == to.one:
		under = y.one
	case y.one == to.one:
		under = x.one
	default:
		twos := bits.TrailingZeros64(x.one|to.one) & 63
		over, under = expanded(over, productOrZero(x.one>>twos, y.one), to.one>>twos)
	}
	return to.divide(over, under, x.sign^y.sign)
}

func divideWords(x, y operand, to target) (uint64, outcome) {
	over, under := wideProduct(x.magnitude(), y.one), y.magnitude()
	switch {
	case to.one == 0 || x.one == 0 || y.one == 0:
		under = 0
	case x.one == to.one:
	case x.one == y.one:
		over = wideProduct(x.magnitude(), to.one)
	default:
		over, under = expanded(over, productOrZero(under, x.one), to.one)
	}
	return to.divide(over, under, x.sign^y.sign)
}

func productOrZero(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return 0
}

// expanded is the fraction over ÷ under times n. Its denominator is 0 if it does not fit.
func expanded(over uint128, under, n uint64) (uint128, uint64) {
	if product, ok := over.mul(n); ok {
		return product, under
	}
	return over, 0
}

// divide rounds ±over ÷ under. sign is all ones or 0, and an under of 0 gives tooWide.
func (to target) divide(over uint128, under, sign uint64) (uint64, outcome) {
	return inlinedDivision(func() (uint64, outcome) {
		var magnitude, rest, excess uint64 // excess is not 0 if the magnitude has over 64 bits
		switch last := under - 1; {
		case under == 0:
			return 0, tooWide
		case under&last == 0:
			by := uint(bits.TrailingZeros64(under)) & 63
			magnitude, rest, excess = over.low>>by|over.high<<1<<(63-by), over.low&last, over.high>>by
		case over.high < under:
			magnitude, rest = bits.Div64(over.high, over.low, under)
		default:
			magnitude, rest = bits.Div64(over.high%under, over.low, under)
			excess = 1
		}
		_, away := bits.Sub64(to.mode.greatestDropped(under, sign, magnitude&1), rest, 0)
		magnitude, away = bits.Add64(magnitude, 0, away)
		room := to.greatest
		if to.mode&signedResult != 0 {
			room -= sign
		} else {
			room &^= sign
		}
		if excess|away == 0 && magnitude <= room {
			return magnitude ^ sign - sign, inRange
		}
		if to.mode&Saturate != 0 {
			magnitude = room
		}
		return magnitude ^ sign - sign, outOfRange
	})
}

// greatestDropped is the greatest remainder of a division that the mode does not carry
// into the quotient's magnitude, whose last bit is odd. sign is all ones or 0.
func (m Mode) greatestDropped(divisor, sign, odd uint64) uint64 {
	return inlinedDivisor(func() uint64 {
		switch last := divisor - 1; m &^ (Saturate | signedResult) {
		case Down:
			return last &^ sign
		case Up:
			return last & sign
		case Nearest:
			return (last - sign) >> 1
		case NearestEven:
			return (divisor - odd) >> 1
		case NearestAway:
			return last >> 1
		default:
			return last
		}
	})
}
