package numeric

import "math/bits"

// These are the parts of the With forms that are inlined, so that the result's type
// and the mode fold. They serve whatever one int64 holds before it is rounded.

const maxShift = 62

// shiftedSum gives x + y as total ÷ 2^by steps of 2^−bits, if all three are binary.
// x and y have at most 32 bits, so after shifts of under 30 their sum is at most 2⁶².
func (x word) shiftedSum(y word, bits int) (total int64, by uint, ok bool) {
	finest := max(x.bits, y.bits, bits)
	return int64(x.low<<((finest-x.bits)&63) + y.low<<((finest-y.bits)&63)), uint(finest - bits),
		bits != notBinary && finest-min(x.bits, y.bits) < 30 && finest < maxShift
}

// shiftedProduct is the same for x × y, whose operands have so many bytes between them.
// Two of 4 bytes can be too much if one is unsigned, which shows in its top bit.
func (x word) shiftedProduct(y word, bytes uintptr, bits int) (product int64, by uint, ok bool) {
	by = uint(x.bits + y.bits - bits)
	return int64(x.low * y.low), by,
		bits != notBinary && by < maxShift && (bytes < 8 || (x.low^x.sign|(y.low^y.sign))>>31 == 0)
}

// shifted returns n ÷ 2^by steps as a T by the mode, and whether it was in range.
// So that rounding cannot overflow, n is at most 2⁶², and by is under maxShift.
func shifted[T Fixed[R, S], R Integer, S Scale](n int64, by uint, mode Mode) (T, bool) {
	return inlinedRounding(func() (T, bool) {
		by &= 63
		mask, sign := int64(1)<<by-1, n>>63
		var bias int64
		switch mode &^ Saturate {
		case Down:
		case Nearest:
			bias = (mask + 1) >> 1
		case NearestEven:
			bias = (mask + n>>by&1) >> 1
		case NearestAway:
			bias = (mask + 1 + sign) >> 1
		case Up:
			bias = mask
		default:
			bias = mask & sign
		}
		return clamped[T]((n+bias)>>by, mode)
	})
}

// divided returns ±over ÷ under steps as a T by the mode, and whether it was in range.
// over is under 2⁶³, so that rounding cannot overflow. sign is all ones or 0.
func divided[T Fixed[R, S], R Integer, S Scale](over, under, sign uint64, mode Mode) (T, bool) {
	return inlinedRounding(func() (T, bool) {
		magnitude := over / under
		_, away := bits.Sub64(mode.greatestDropped(under, sign, magnitude&1), over%under, 0)
		return clamped[T](int64((magnitude+away)^sign-sign), mode)
	})
}

func clamped[T Fixed[R, S], R Integer, S Scale](n int64, mode Mode) (T, bool) {
	return inlinedClamp(func() (T, bool) {
		least, greatest := Limits[R]()
		nearest := min(max(n, int64(least)), int64(min(uint64(greatest), 1<<63-1)))
		if mode&Saturate != 0 {
			return T(Fixed[R, S]{rep: R(nearest)}), nearest == n
		}
		return T(Fixed[R, S]{rep: R(n)}), nearest == n
	})
}

// shortProduct is a × b, if that is under 2⁶³.
func shortProduct(a, b uint64) (product uint64, ok bool) {
	high, low := bits.Mul64(a, b)
	return low, high|low>>63 == 0
}
