package numeric

import "math/bits"

// wordQuotient is a fast path's result before its one rounding: ±over ÷ under steps.
// under is 0 if the operation outgrew that, and must go by [exact].
type wordQuotient struct {
	over  uint128
	under uint64
	sign  uint64 // all ones if it is negative, and else 0
}

// In the four operations below, one is the result's representation of 1. Each
// first cancels denominators that are equal, as they mostly are.

func (x word) in(one uint64) wordQuotient {
	return inlined(func() wordQuotient {
		if one == 0 {
			return wordQuotient{}
		}
		return wordQuotient{wideProduct(x.magnitude(), one), x.one, x.sign}
	})
}

// plus returns x + y, or x − y if ySign is all ones.
func (x word) plus(y word, ySign, one uint64) wordQuotient {
	return inlined(func() wordQuotient {
		if (x.one|y.one)>>63 != 0 { // the sum could need 129 bits
			return wordQuotient{}
		}
		left, right, under := uint128{x.sign, x.low}, uint128{y.sign, y.low}, x.one
		switch {
		case x.one == y.one:
		case x.one == one:
			left, right, under, one = x.times(y.one), y.times(one), y.one, 1
		case y.one == one:
			left, right, one = x.times(one), y.times(x.one), 1
		default:
			left, right, under = x.times(y.one), y.times(x.one), productOrZero(x.one, y.one)
		}
		if x.one == 0 || y.one == 0 {
			return wordQuotient{}
		}
		total := left.sub(right.negatedBy(^ySign))
		sign := uint64(int64(total.high) >> 63)
		return wordQuotient{total.negatedBy(sign), under, sign}.times(one)
	})
}

func (x word) product(y word, one uint64) wordQuotient {
	return inlined(func() wordQuotient {
		q := wordQuotient{wideProduct(x.magnitude(), y.magnitude()), 0, x.sign ^ y.sign}
		switch {
		case one == 0:
		case x.one == one:
			q.under = y.one
		case y.one == one:
			q.under = x.one
		default:
			twos := bits.TrailingZeros64(x.one|one) & 63
			q.under = productOrZero(x.one>>twos, y.one)
			return q.times(one >> twos)
		}
		return q
	})
}

func (x word) quotient(y word, one uint64) wordQuotient {
	return inlined(func() wordQuotient {
		q := wordQuotient{under: y.magnitude(), sign: x.sign ^ y.sign}
		switch {
		case one == 0 || x.one == 0 || y.one == 0:
			q.under = 0
		case x.one == y.one:
			q.over = wideProduct(x.magnitude(), one)
		case x.one == one:
			q.over = wideProduct(x.magnitude(), y.one)
		default:
			q.over, q.under = wideProduct(x.magnitude(), y.one), productOrZero(q.under, x.one)
			return q.times(one)
		}
		return q
	})
}

func productOrZero(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return 0
}

func (q wordQuotient) times(n uint64) wordQuotient {
	return inlinedProduct(func() wordQuotient {
		switch n {
		case 0:
			return wordQuotient{}
		case q.under:
			return wordQuotient{q.over, 1, q.sign}
		case 1:
			return q
		}
		upper, lower := wideProduct(q.over.high, n), wideProduct(q.over.low, n)
		high, carry := bits.Add64(upper.low, lower.high, 0)
		if upper.high|carry != 0 {
			return wordQuotient{}
		}
		return wordQuotient{uint128{high, lower.low}, q.under, q.sign}
	})
}

// divided returns q as an R by the mode, and whether it was in range.
func divided[R Integer](q wordQuotient, mode Mode) (R, bool) {
	return inlinedRounding(func() (R, bool) {
		var magnitude, rest, excess uint64 // excess is not 0 if the magnitude has over 64 bits
		switch last := q.under - 1; {
		case q.under&last == 0:
			by := uint(bits.TrailingZeros64(q.under)) & 63
			magnitude, rest, excess = q.over.low>>by|q.over.high<<1<<(63-by), q.over.low&last, q.over.high>>by
		case q.over.high == 0: // a constant divisor becomes a product here
			magnitude, rest = q.over.low/q.under, q.over.low%q.under
		case q.over.high < q.under:
			magnitude, rest = bits.Div64(q.over.high, q.over.low, q.under)
		default:
			magnitude, rest = bits.Div64(q.over.high%q.under, q.over.low, q.under)
			excess = 1
		}
		if rounding := mode &^ Saturate; rounding != TowardZero {
			_, away := bits.Sub64(rounding.greatestDropped(q.under, q.sign, magnitude&1), rest, 0)
			magnitude, away = bits.Add64(magnitude, 0, away)
			excess |= away
		}
		least, greatest := Limits[R]()
		room := uint64(greatest)&^q.sign | -uint64(least)&q.sign
		ok := excess == 0 && magnitude <= room
		if mode&Saturate != 0 {
			if excess != 0 {
				magnitude = room
			}
			magnitude = min(magnitude, room)
		}
		return R(magnitude ^ q.sign - q.sign), ok
	})
}

// greatestDropped is the greatest remainder of a division that a rounding does not
// carry into the quotient's magnitude, whose last bit is odd. sign is all ones or 0.
func (m Mode) greatestDropped(divisor, sign, odd uint64) uint64 {
	return inlinedDivisor(func() uint64 {
		switch last := divisor - 1; m {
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
