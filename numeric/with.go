package numeric

import "unsafe"

// Each operation tries three ways in turn: a shortcut in one int64, which is inlined;
// words, with 128 bits between them; and exact, which takes anything.

// ConvertWith returns x as a T by the mode, and whether it was in range.
// The radixes may differ.
func ConvertWith[T Fixed[R, S], R Integer, S Scale, X Number](x X, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		w, bits := wordOf[R, S](x), fractionBits[S]()
		if by := uint(w.bits - bits); by < maxShift && bits != notBinary && (isNarrow[X]() || w.isShort()) {
			return shifted[T](int64(w.low), by, mode)
		}
		if by := uint(bits - w.bits); by <= 30 && bits != notBinary && isNarrow[X]() {
			return shifted[T](int64(w.low<<by), 0, mode)
		}
		if over, ok := shortProduct(w.magnitude(), wordDivisor[S]()); ok && wordDivisor[S]() != 0 && w.one != 0 {
			return divided[T](over, w.one, w.sign, mode)
		}
		if rep, outcome := convertWord(w.operand(), targetOf[R, S](mode)); outcome != tooWide {
			return T(Fixed[R, S]{rep: R(rep)}), outcome == inRange
		}
		return exactConversion[T](x, mode)
	})
}

// AddWith returns the exact a + b as a T by the mode, and whether it was in range.
func AddWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		x, y := wordOf[R, S](a), wordOf[R, S](b)
		if total, by, ok := x.shiftedSum(y, fractionBits[S]()); ok && isNarrow[A]() && isNarrow[B]() {
			return shifted[T](total, by, mode)
		}
		if rep, outcome := addWords(x.operand(), y.operand(), targetOf[R, S](mode)); outcome != tooWide {
			return T(Fixed[R, S]{rep: R(rep)}), outcome == inRange
		}
		return exactSum[T](a, b, mode)
	})
}

// SubWith returns the exact a − b as a T by the mode, and whether it was in range.
func SubWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		x, y := wordOf[R, S](a), wordOf[R, S](b).negated()
		if total, by, ok := x.shiftedSum(y, fractionBits[S]()); ok && isNarrow[A]() && isNarrow[B]() {
			return shifted[T](total, by, mode)
		}
		if rep, outcome := addWords(x.operand(), y.operand(), targetOf[R, S](mode)); outcome != tooWide {
			return T(Fixed[R, S]{rep: R(rep)}), outcome == inRange
		}
		return exactDifference[T](a, b, mode)
	})
}

// MulWith returns the exact a × b as a T by the mode, and whether it was in range.
func MulWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		x, y := wordOf[R, S](a), wordOf[R, S](b)
		if product, by, ok := x.shiftedProduct(y, unsafe.Sizeof(a)+unsafe.Sizeof(b), fractionBits[S]()); ok && isNarrow[A]() && isNarrow[B]() {
			return shifted[T](product, by, mode)
		}
		if over, ok := shortProduct(x.magnitude(), y.magnitude()); ok && x.one == wordDivisor[S]() && min(x.one, y.one) != 0 {
			return divided[T](over, y.one, x.sign^y.sign, mode)
		}
		if rep, outcome := multiplyWords(x.operand(), y.operand(), targetOf[R, S](mode)); outcome != tooWide {
			return T(Fixed[R, S]{rep: R(rep)}), outcome == inRange
		}
		return exactProduct[T](a, b, mode)
	})
}

// DivWith returns the exact a ÷ b as a T by the mode, and whether it was in range.
// It panics if b is 0.
func DivWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		x, y := wordOf[R, S](a), wordOf[R, S](b)
		if over, ok := shortProduct(x.magnitude(), y.one); ok && x.one == wordDivisor[S]() && min(x.one, y.one) != 0 {
			return divided[T](over, y.magnitude(), x.sign^y.sign, mode)
		}
		if rep, outcome := divideWords(x.operand(), y.operand(), targetOf[R, S](mode)); outcome != tooWide {
			return T(Fixed[R, S]{rep: R(rep)}), outcome == inRange
		}
		return exactQuotient[T](a, b, mode)
	})
}
