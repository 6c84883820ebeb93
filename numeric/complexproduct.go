package numeric

import (
	"math/big"
	"unsafe"
)

// Below, z is a + bi and w is c + di, in steps:
//
//	z × w = ((ac − bd) + (ad + bc)i) × step
//	z ÷ w = ((ac + bd) + (bc − ad)i) ÷ (c² + d²) ÷ step

// Mul returns z × w, with each part truncated toward zero and wrapping on overflow.
func (z Complex[R, S]) Mul(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] {
		one := int64(smallDivisor[S]())
		if one == 0 || !productsFitInt64[R]() {
			return z.mulWith(w, TowardZero)
		}
		a, b, c, d := z.widened(w)
		if unsafe.Sizeof(z.Re) == 4 { // ad + bc can be 2⁶³, but its negative fits
			return complexOf[R, S]((a*c-b*d)/one, -((-a*d - b*c) / one))
		}
		return complexOf[R, S]((a*c-b*d)/one, (a*d+b*c)/one)
	})
}

// MulSat returns z × w, with each part rounded to nearest, ties upward, and clamped.
func (z Complex[R, S]) MulSat(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] {
		n := uint(-exponentOf[S]())
		if radixOf[S]() != 2 || n > 32 || !productsFitInt64[R]() {
			return z.mulWith(w, Nearest|Saturate)
		}
		a, b, c, d := z.widened(w)
		half := int64(1) << n >> 1
		re, im := a*c+half-b*d, a*d+half+b*c
		if unsafe.Sizeof(z.Re) == 4 { // a sum that saturates here is still out of range after the shift
			re, im = SubSat(a*c+half, b*d), AddSat(a*d+half, b*c)
		}
		return complexOf[R, S](clampedTo[R](re>>n), clampedTo[R](im>>n))
	})
}

// Div returns z ÷ w, with each part truncated toward zero and wrapping on overflow.
// It panics if w is 0.
func (z Complex[R, S]) Div(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] {
		one := int64(smallDivisor[S]())
		if one == 0 || one > maxNarrowOne || unsafe.Sizeof(z.Re) > 2 {
			return z.divWith(w, TowardZero)
		}
		a, b, c, d := z.widened(w)
		norm := c*c + d*d
		return complexOf[R, S]((a*c+b*d)*one/norm, (b*c-a*d)*one/norm)
	})
}

// DivSat returns z ÷ w, with each part rounded to nearest, ties upward, and clamped.
// It panics if w is 0.
func (z Complex[R, S]) DivSat(w Complex[R, S]) Complex[R, S] {
	return inlinedComplex(func() Complex[R, S] {
		one := int64(smallDivisor[S]())
		if one == 0 || one > maxNarrowOne || unsafe.Sizeof(z.Re) > 2 {
			return z.divWith(w, Nearest|Saturate)
		}
		a, b, c, d := z.widened(w)
		norm := c*c + d*d
		re, im := nearestByPositive((a*c+b*d)*one, norm), nearestByPositive((b*c-a*d)*one, norm)
		return complexOf[R, S](clampedTo[R](re), clampedTo[R](im))
	})
}

// maxNarrowOne times a sum of two 16-bit products, which is under 2³³, leaves an int64 room to round.
const maxNarrowOne = 1 << 29

func productsFitInt64[R Integer]() bool {
	return unsafe.Sizeof(R(0)) < 4 || unsafe.Sizeof(R(0)) == 4 && ^R(0) < 0
}

func (z Complex[R, S]) widened(w Complex[R, S]) (a, b, c, d int64) {
	return int64(z.Re.rep), int64(z.Im.rep), int64(w.Re.rep), int64(w.Im.rep)
}

func complexOf[R Integer, S Scale](re, im int64) Complex[R, S] {
	return Complex[R, S]{Fixed[R, S]{rep: R(re)}, Fixed[R, S]{rep: R(im)}}
}

// clampedTo takes an R of at most 32 bits.
func clampedTo[R Integer](n int64) int64 { return int64(SaturateCast[R](n)) }

// nearestByPositive is n ÷ divisor, rounded to nearest with ties upward.
func nearestByPositive(n, divisor int64) int64 {
	n += divisor >> 1
	return n/divisor + signMask(n%divisor)
}

func (z Complex[R, S]) mulWith(w Complex[R, S], mode Mode) Complex[R, S] {
	a, b, c, d, step := z.Re.rep, z.Im.rep, w.Re.rep, w.Im.rep, stepOf[S]()
	re := product256(a, c).sub(product256(b, d)).mul(step.multiplier)
	im := product256(a, d).add(product256(b, c)).mul(step.multiplier)
	return fitComplex[R, S](re, im, int256{w0: 1}, step.unit, mode)
}

func (z Complex[R, S]) divWith(w Complex[R, S], mode Mode) Complex[R, S] {
	a, b, c, d, step := z.Re.rep, z.Im.rep, w.Re.rep, w.Im.rep, stepOf[S]()
	re := product256(a, c).add(product256(b, d))
	im := product256(b, c).sub(product256(a, d))
	norm := product256(c, c).add(product256(d, d))
	return fitComplex[R, S](re, im, norm.mul(step.multiplier), step.unit.inverse(), mode)
}

// fitComplex rounds (re + im i) × factor ÷ divisor, a count of steps. It allocates
// only if the factor is beyond a word.
func fitComplex[R Integer, S Scale](re, im, divisor int256, factor power, mode Mode) (z Complex[R, S]) {
	word, small := factor.small()
	part := func(n int256) (rep R) {
		switch {
		case !small:
			rep, _ = fit[R](exact{large: new(big.Rat).SetFrac(n.big(), divisor.big())}.scaled(factor), mode)
		case factor.exponent > 0:
			rep, _ = fit[R](n.mul(word).over(divisor), mode)
		default:
			rep, _ = fit[R](n.over(divisor.mul(word)), mode)
		}
		return rep
	}
	z.Re.rep, z.Im.rep = part(re), part(im)
	return z
}
