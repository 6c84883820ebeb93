package numeric

// ConvertWith returns x as a T by the mode, and whether it was in range.
// The radixes may differ.
func ConvertWith[T Fixed[R, S], R Integer, S Scale, X Number](x X, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		rep, ok := convertedRep[R, S](x, wordOf[R, S](x), mode)
		return T(Fixed[R, S]{rep: rep}), ok
	})
}

// AddWith returns the exact a + b as a T by the mode, and whether it was in range.
func AddWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		rep, ok := sumRep[R, S](a, b, wordOf[R, S](a), wordOf[R, S](b), adding, mode)
		return T(Fixed[R, S]{rep: rep}), ok
	})
}

// SubWith returns the exact a − b as a T by the mode, and whether it was in range.
func SubWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		rep, ok := sumRep[R, S](a, b, wordOf[R, S](a), wordOf[R, S](b), subtracting, mode)
		return T(Fixed[R, S]{rep: rep}), ok
	})
}

// MulWith returns the exact a × b as a T by the mode, and whether it was in range.
func MulWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		rep, ok := productRep[R, S](a, b, wordOf[R, S](a), wordOf[R, S](b), mode)
		return T(Fixed[R, S]{rep: rep}), ok
	})
}

// DivWith returns the exact a ÷ b as a T by the mode, and whether it was in range.
// It panics if b is 0.
func DivWith[T Fixed[R, S], R Integer, S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	return inlinedWith(func() (T, bool) {
		rep, ok := quotientRep[R, S](a, b, wordOf[R, S](a), wordOf[R, S](b), mode)
		return T(Fixed[R, S]{rep: rep}), ok
	})
}
