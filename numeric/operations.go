package numeric

// Each operation here takes its operands as Numbers and as words, and tries three
// ways in turn: shifts of an int64, a wordQuotient, and then exact, which takes anything.
// What is known of the types and the mode folds, so little of this is left in a caller.

func convertedRep[R Integer, S Scale, A Number](a A, x word, mode Mode) (R, bool) {
	return inlinedOperation(func() (R, bool) {
		if bits := fractionBits[S](); bits != notBinary {
			if by := uint(x.bits - bits); by < 64 && (isNarrow[A]() || x.isInt64()) {
				return shifted[R](int64(x.low), by, mode)
			}
			if by := uint(bits - x.bits); by < 32 && isNarrow[A]() {
				return shifted[R](int64(x.low<<by), 0, mode)
			}
		}
		if q := x.in(repOfOne[S]()); q.under != 0 {
			return divided[R](q, mode)
		}
		return exactConversion[R, S](a, mode)
	})
}

// The signs that sumRep gives its second operand.
const (
	adding      uint64 = 0
	subtracting uint64 = 1<<64 - 1
)

func sumRep[R Integer, S Scale, A, B Number](a A, b B, x, y word, ySign uint64, mode Mode) (R, bool) {
	return inlinedOperation(func() (R, bool) {
		if bits := fractionBits[S](); bits != notBinary && isNarrow[A]() && isNarrow[B]() {
			// Shifted by under 31, two operands of 32 bits leave an int64 room for their sum.
			if finest := max(x.bits, y.bits, bits); finest-min(x.bits, y.bits) < 31 {
				left, right := x.low<<((finest-x.bits)&63), y.low<<((finest-y.bits)&63)
				return shifted[R](int64(left+(right^ySign-ySign)), uint(finest-bits), mode)
			}
		}
		if q := x.plus(y, ySign, repOfOne[S]()); q.under != 0 {
			return divided[R](q, mode)
		}
		return exactSum[R, S](a, b, ySign == subtracting, mode)
	})
}

func productRep[R Integer, S Scale, A, B Number](a A, b B, x, y word, mode Mode) (R, bool) {
	return inlinedOperation(func() (R, bool) {
		if bits := fractionBits[S](); bits != notBinary && isNarrow[A]() && isNarrow[B]() {
			// Only two unsigned operands can outgrow an int64, which shows in the sign.
			product := int64(x.low * y.low)
			if by := uint(x.bits + y.bits - bits); by < 64 && product&^int64(x.sign|y.sign) >= 0 {
				return shifted[R](product, by, mode)
			}
		}
		if q := x.product(y, repOfOne[S]()); q.under != 0 {
			return divided[R](q, mode)
		}
		return exactProduct[R, S](a, b, mode)
	})
}

func quotientRep[R Integer, S Scale, A, B Number](a A, b B, x, y word, mode Mode) (R, bool) {
	return inlinedOperation(func() (R, bool) {
		if q := x.quotient(y, repOfOne[S]()); q.under != 0 {
			return divided[R](q, mode)
		}
		return exactQuotient[R, S](a, b, mode)
	})
}

func exactConversion[R Integer, S Scale, A Number](a A, mode Mode) (R, bool) {
	return fittedRep[R, S](a.value().in(powerOf[S]()), mode)
}

func exactSum[R Integer, S Scale, A, B Number](a A, b B, subtract bool, mode Mode) (R, bool) {
	second := b.value()
	if subtract {
		second = second.negated()
	}
	return fittedRep[R, S](sum(a.value(), second, powerOf[S]()), mode)
}

func exactProduct[R Integer, S Scale, A, B Number](a A, b B, mode Mode) (R, bool) {
	return fittedRep[R, S](product(a.value(), b.value(), powerOf[S]()), mode)
}

func exactQuotient[R Integer, S Scale, A, B Number](a A, b B, mode Mode) (R, bool) {
	return fittedRep[R, S](quotient(a.value(), b.value(), powerOf[S]()), mode)
}

// fittedRep rounds e, which counts powerOf[S](), to steps of S, and reports whether an R holds them.
func fittedRep[R Integer, S Scale](e exact, mode Mode) (R, bool) {
	return fit[R](e.over(stepOf[S]().multiplier), mode)
}

// fitted is fittedRep as a T.
func fitted[T Fixed[R, S], R Integer, S Scale](e exact, mode Mode) (T, bool) {
	rep, ok := fittedRep[R, S](e, mode)
	return T(Fixed[R, S]{rep: rep}), ok
}
