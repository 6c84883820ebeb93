package numeric

import (
	"cmp"
	"math/bits"
	"unsafe"
)

// Fixed is a fixed-point number: its representation R times the step that S
// names. It is as large as R, its zero value is 0, and == compares two of a type.
// With the scale [Unit], its plain methods do what Go's operators do to R.
type Fixed[R Integer, S Scale] struct {
	_   [0]S
	rep R
}

// FromRep returns the T whose representation is rep.
func FromRep[T Fixed[R, S], R Integer, S Scale](rep R) T { return T(Fixed[R, S]{rep: rep}) }

// Rep returns the representation: the number of steps from zero.
func (x Fixed[R, S]) Rep() R { return x.rep }

// Radix returns the radix of the type, whose step is Multiplier × Radix^Exponent.
// For a [Ratio] it is the denominator, or 2 if that is 1.
func (Fixed[R, S]) Radix() int { return int(powerOf[S]().radix) }

// Exponent returns the exponent of the type. For a [Ratio] it is −1, or 0 if the denominator is 1.
func (Fixed[R, S]) Exponent() int { return powerOf[S]().exponent }

// Multiplier returns the numerator of a [Ratio], and 1 for a [Power].
func (Fixed[R, S]) Multiplier() int { return int(stepOf[S]().multiplier) }

// Min returns the least value of T.
func Min[T Fixed[R, S], R Integer, S Scale]() T {
	least, _ := Limits[R]()
	return T(Fixed[R, S]{rep: least})
}

// Max returns the greatest value of T.
func Max[T Fixed[R, S], R Integer, S Scale]() T {
	_, greatest := Limits[R]()
	return T(Fixed[R, S]{rep: greatest})
}

// Resolution returns one step of T, which is its least value above 0.
func Resolution[T Fixed[R, S], R Integer, S Scale]() T { return T(Fixed[R, S]{rep: 1}) }

// Add returns x + y, wrapping on overflow.
func (x Fixed[R, S]) Add(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep + y.rep} }

// Sub returns x − y, wrapping on overflow.
func (x Fixed[R, S]) Sub(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep - y.rep} }

// Neg returns −x, wrapping on overflow.
func (x Fixed[R, S]) Neg() Fixed[R, S] { return Fixed[R, S]{rep: -x.rep} }

// Mul returns x × y, truncated toward zero and wrapping on overflow.
func (x Fixed[R, S]) Mul(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R {
		if one := smallDivisor[S](); one != 0 && unsafe.Sizeof(x) < 8 {
			if isSigned[R]() && unsafe.Sizeof(x) < 4 && one <= 1<<30 {
				return R(int32(x.rep) * int32(y.rep) / int32(one))
			}
			if isSigned[R]() {
				return R(int64(x.rep) * int64(y.rep) / int64(one))
			}
			return R(uint64(x.rep) * uint64(y.rep) / one)
		}
		if n := -exponentOf[S](); radixOf[S]() == 2 && n >= 0 && n < 64 && unsafe.Sizeof(x) == 8 {
			high, low := bits.Mul64(uint64(x.rep), uint64(y.rep))
			if isSigned[R]() {
				high, _ = mul128(x.rep, y.rep)
				var carry uint64
				low, carry = bits.Add64(low, uint64(int64(high)>>63)&(1<<n-1), 0)
				high += carry
			}
			return R(high<<(64-n) | low>>n)
		}
		if one := wordDivisor[S](); one != 0 {
			// A constant divisor becomes a product, while the dividend is one word.
			signX, signY := uint64(signMask(x.rep)), uint64(signMask(y.rep))
			if high, low := bits.Mul64(uint64(x.rep)^signX-signX, uint64(y.rep)^signY-signY); high == 0 {
				return R(low/one ^ (signX ^ signY) - (signX ^ signY))
			}
		}
		return x.mulWith(y, TowardZero)
	})}
}

// Div returns x ÷ y to the type's full precision, truncated toward zero and
// wrapping on overflow. It panics if y is 0.
func (x Fixed[R, S]) Div(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R {
		if one := smallDivisor[S](); one != 0 && unsafe.Sizeof(x) < 8 {
			switch narrow := unsafe.Sizeof(x) < 4 && one <= 1<<16; {
			case narrow && isSigned[R]():
				return R(int32(x.rep) * int32(one) / int32(y.rep))
			case narrow:
				return R(uint32(x.rep) * uint32(one) / uint32(y.rep))
			case isSigned[R]():
				return R(int64(x.rep) * int64(one) / int64(y.rep))
			}
			return R(uint64(x.rep) * one / uint64(y.rep))
		}
		if one := wordDivisor[S](); one != 0 {
			signX, signY := signMask(x.rep), signMask(y.rep)
			dividend := uint64(x.rep) ^ uint64(signX) - uint64(signX)
			divisor := uint64(y.rep) ^ uint64(signY) - uint64(signY)
			n := uint(-exponentOf[S]())
			high, low := dividend>>(64-n), dividend<<n
			if radixOf[S]() != 2 {
				high, low = bits.Mul64(dividend, one)
			}
			if high >= divisor {
				high %= divisor
			}
			quotient, _ := bits.Div64(high, low, divisor)
			return R(quotient) ^ (signX ^ signY) - (signX ^ signY)
		}
		return x.divWith(y, TowardZero)
	})}
}

// Mod returns what is left of x after taking y from it a whole number of times.
// It is exact and has the sign of x. It panics if y is 0.
func (x Fixed[R, S]) Mod(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep % y.rep} }

// And returns the bitwise and of the representations.
func (x Fixed[R, S]) And(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep & y.rep} }

// Or returns the bitwise or of the representations.
func (x Fixed[R, S]) Or(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep | y.rep} }

// Xor returns the bitwise exclusive or of the representations.
func (x Fixed[R, S]) Xor(y Fixed[R, S]) Fixed[R, S] { return Fixed[R, S]{rep: x.rep ^ y.rep} }

// Not returns the bitwise complement of the representation.
func (x Fixed[R, S]) Not() Fixed[R, S] { return Fixed[R, S]{rep: ^x.rep} }

// Shl returns x × 2ⁿ, wrapping on overflow.
func (x Fixed[R, S]) Shl(n uint) Fixed[R, S] { return Fixed[R, S]{rep: x.rep << n} }

// Shr returns x ÷ 2ⁿ, rounded down as Go's >> does.
func (x Fixed[R, S]) Shr(n uint) Fixed[R, S] { return Fixed[R, S]{rep: x.rep >> n} }

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y.
func (x Fixed[R, S]) Cmp(y Fixed[R, S]) int { return cmp.Compare(x.rep, y.rep) }

// Less reports whether x < y.
func (x Fixed[R, S]) Less(y Fixed[R, S]) bool { return x.rep < y.rep }

//go:noinline
func (x Fixed[R, S]) mulWith(y Fixed[R, S], mode Mode) R {
	if rep, outcome := multiplyWords(x.word().operand(), y.word().operand(), targetOf[R, S](mode)); outcome != tooWide {
		return R(rep)
	}
	result, _ := exactProduct[Fixed[R, S]](x, y, mode)
	return result.rep
}

//go:noinline
func (x Fixed[R, S]) divWith(y Fixed[R, S], mode Mode) R {
	if rep, outcome := divideWords(x.word().operand(), y.word().operand(), targetOf[R, S](mode)); outcome != tooWide {
		return R(rep)
	}
	result, _ := exactQuotient[Fixed[R, S]](x, y, mode)
	return result.rep
}
