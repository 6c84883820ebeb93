package numeric

// ConvertComplexWith converts each part of z as [ConvertWith] does, and reports whether both were in range.
func ConvertComplexWith[T Complex[R, S], R Integer, S Scale, RZ Integer, SZ Scale](z Complex[RZ, SZ], mode Mode) (result T, ok bool) {
	re, reOK := ConvertWith[Fixed[R, S]](z.Re, mode)
	im, imOK := ConvertWith[Fixed[R, S]](z.Im, mode)
	return T(Complex[R, S]{re, im}), reOK && imOK
}

// MulComplexWith returns the exact z × w as a T, with each part rounded once by the mode,
// and whether both were in range. A wider T makes it a widening product: of two
// [ComplexQ15], 30 fraction bits in an int32 hold every product but the square of −1 − i.
func MulComplexWith[T Complex[R, S], R Integer, S Scale, RZ Integer, SZ Scale, RW Integer, SW Scale](z Complex[RZ, SZ], w Complex[RW, SW], mode Mode) (result T, ok bool) {
	bitsZ, bitsW, bits := fractionBits[SZ](), fractionBits[SW](), fractionBits[S]()
	up, down := uint(max(bits-bitsZ-bitsW, 0)), uint(max(bitsZ+bitsW-bits, 0))
	if min(bitsZ, bitsW, bits) != notBinary && down < maxShift && productsFitInt64[RZ]() && productsFitInt64[RW]() {
		a, b, c, d := int64(z.Re.rep), int64(z.Im.rep), int64(w.Re.rep), int64(w.Im.rep)
		// ad + bc can be 2⁶³, which wraps to a number that is also beyond the limit.
		if re, im, limit := a*c-b*d, a*d+b*c, int64(1)<<maxShift>>up; max(re, im) < limit && min(re, im) > -limit {
			x, reOK := shifted[Fixed[R, S]](re<<up, down, mode)
			y, imOK := shifted[Fixed[R, S]](im<<up, down, mode)
			return T(Complex[R, S]{x, y}), reOK && imOK
		}
	}
	return exactComplexProduct[T](z.Re.value(), z.Im.value(), w.Re.value(), w.Im.value(), mode)
}

// exactComplexProduct is (a + bi) × (c + di).
//
//go:noinline
func exactComplexProduct[T Complex[R, S], R Integer, S Scale](a, b, c, d value, mode Mode) (T, bool) {
	unit := powerOf[S]()
	re, reOK := fitted[Fixed[R, S]](product(a, c, unit).plus(product(b.negated(), d, unit)), mode)
	im, imOK := fitted[Fixed[R, S]](product(a, d, unit).plus(product(b, c, unit)), mode)
	return T(Complex[R, S]{re, im}), reOK && imOK
}
