package numeric

import (
	"math"
	"strings"
	"unsafe"
)

// Complex is a complex number of two [Fixed] parts, and is as large as they are. Its
// zero value is 0, and == compares two of a type. Each part of a product or a
// quotient is rounded once, from its exact value.
type Complex[R Integer, S Scale] struct {
	Re, Im Fixed[R, S]
}

// ComplexQ15 is the usual format of 16-bit I/Q signals.
type ComplexQ15 = Complex[int16, Frac15]

// inlinedComplex is the twin of [inlined] for the layer above Fixed.
func inlinedComplex[T any](body func() T) T { return body() }

// FromComplex returns c as a T. As in [FromFloat], each part is truncated toward zero
// and saturates, and NaN gives 0.
func FromComplex[T Complex[R, S], R Integer, S Scale](c complex128) T {
	return T(Complex[R, S]{FromFloat[Fixed[R, S]](real(c)), FromFloat[Fixed[R, S]](imag(c))})
}

// FromComplexWith converts each part of c as [FromFloatWith] does, and reports whether both were in range.
func FromComplexWith[T Complex[R, S], R Integer, S Scale](c complex128, mode Mode) (result T, ok bool) {
	re, reOK := FromFloatWith[Fixed[R, S]](real(c), mode)
	im, imOK := FromFloatWith[Fixed[R, S]](imag(c), mode)
	return T(Complex[R, S]{re, im}), reOK && imOK
}

// Complex128 returns the complex128 nearest to z.
func (z Complex[R, S]) Complex128() complex128 { return complex(z.Re.Float(), z.Im.Float()) }

// String prints z as (0.5-0.25i), with each part as [Fixed.String] prints it.
func (z Complex[R, S]) String() string {
	im := z.Im.String()
	if !strings.HasPrefix(im, "-") {
		im = "+" + im
	}
	return "(" + z.Re.String() + im + "i)"
}

// Add returns z + w, wrapping on overflow.
func (z Complex[R, S]) Add(w Complex[R, S]) Complex[R, S] {
	return Complex[R, S]{z.Re.Add(w.Re), z.Im.Add(w.Im)}
}

// Sub returns z − w, wrapping on overflow.
func (z Complex[R, S]) Sub(w Complex[R, S]) Complex[R, S] {
	return Complex[R, S]{z.Re.Sub(w.Re), z.Im.Sub(w.Im)}
}

// Neg returns −z, wrapping on overflow.
func (z Complex[R, S]) Neg() Complex[R, S] { return Complex[R, S]{z.Re.Neg(), z.Im.Neg()} }

// Conj returns the conjugate of z, wrapping on overflow.
func (z Complex[R, S]) Conj() Complex[R, S] { return Complex[R, S]{z.Re, z.Im.Neg()} }

// MulReal returns z × x, truncated toward zero and wrapping on overflow.
func (z Complex[R, S]) MulReal(x Fixed[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re.Mul(x), z.Im.Mul(x)} })
}

// AddSat returns z + w, with each part clamped to its range.
func (z Complex[R, S]) AddSat(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re.AddSat(w.Re), z.Im.AddSat(w.Im)} })
}

// SubSat returns z − w, with each part clamped to its range.
func (z Complex[R, S]) SubSat(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re.SubSat(w.Re), z.Im.SubSat(w.Im)} })
}

// NegSat returns −z, with each part clamped to its range.
func (z Complex[R, S]) NegSat() Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re.NegSat(), z.Im.NegSat()} })
}

// ConjSat returns the conjugate of z, clamped to the range of the type.
func (z Complex[R, S]) ConjSat() Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re, z.Im.NegSat()} })
}

// MulRealSat returns z × x, with each part rounded to nearest, ties upward, and clamped.
func (z Complex[R, S]) MulRealSat(x Fixed[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] { return Complex[R, S]{z.Re.MulSat(x), z.Im.MulSat(x)} })
}

// AbsSat returns the magnitude of z, rounded to nearest and clamped.
func (z Complex[R, S]) AbsSat() Fixed[R, S] {
	// The magnitude in steps does not depend on the scale.
	return Fixed[R, S]{rep: hypotenuse(z.Re.rep, z.Im.rep)}
}

func hypotenuse[R Integer](a, b R) R {
	if unsafe.Sizeof(a) < 4 { // a float64 decides these roots exactly
		return SaturateCast[R](int64(math.Sqrt(float64(int64(a)*int64(a)+int64(b)*int64(b))) + 0.5))
	}
	_, greatest := Limits[R]()
	total := product256(a, a).add(product256(b, b))
	if !total.less(product256(greatest, greatest)) {
		return greatest
	}
	square := total.low()
	below := root(whole(false, square))
	// (r + ½)² is r² + r + ¼, so there is never a tie.
	if square.sub(wideProduct(below, below)).cmp(uint128{low: below}) > 0 {
		return R(below + 1)
	}
	return R(below)
}

// Phase returns the angle of z in radians, from −π to π, and 0 for 0. It has a type
// of its own because that of the parts may not hold π. The error is at most 2⁻³³ + 2⁻⁵⁸.
func (z Complex[R, S]) Phase() Fixed[int64, Frac32] {
	return angleOf[int64, Frac32](z.Im.rep, z.Re.rep)
}
