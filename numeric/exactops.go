package numeric

// These take any operands, and are where an operation ends that words cannot hold.

//go:noinline
func exactConversion[T Fixed[R, S], R Integer, S Scale, A Number](a A, mode Mode) (T, bool) {
	return fitted[T](a.value().in(powerOf[S]()), mode)
}

//go:noinline
func exactSum[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (T, bool) {
	return fitted[T](sum(a.value(), b.value(), powerOf[S]()), mode)
}

//go:noinline
func exactDifference[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (T, bool) {
	return fitted[T](sum(a.value(), b.value().negated(), powerOf[S]()), mode)
}

//go:noinline
func exactProduct[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (T, bool) {
	return fitted[T](product(a.value(), b.value(), powerOf[S]()), mode)
}

//go:noinline
func exactQuotient[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (T, bool) {
	return fitted[T](quotient(a.value(), b.value(), powerOf[S]()), mode)
}

// fitted rounds e, which counts powerOf[S](), to a T, and reports whether that was in range.
func fitted[T Fixed[R, S], R Integer, S Scale](e exact, mode Mode) (T, bool) {
	rep, ok := fit[R](e.over(stepOf[S]().multiplier), mode)
	return T(Fixed[R, S]{rep: rep}), ok
}
