package numeric

import (
	"math/bits"
	"unsafe"
)

// word is a Number as the fast paths take it: a representation of up to 64 bits,
// over a denominator of up to 2⁶³. Any other number has one == 0, and goes by [value].
type word struct {
	low  uint64 // the representation, in two's complement
	sign uint64 // all ones if it is negative, and else 0
	one  uint64 // the representation of 1
	bits int    // log₂ of one, or notBinary
}

// notBinary is so far below 0 that no sum or difference of a few word.bits is a valid shift.
const notBinary = -1 << 10

func (x Fixed[R, S]) word() word {
	return inlinedWord(func() word {
		if one := wordDivisor[S](); one != 0 {
			return word{uint64(x.rep), uint64(signMask(x.rep)), one, fractionBits[S]()}
		}
		return x.unfoldedWord()
	})
}

//go:noinline
func (x Fixed[R, S]) unfoldedWord() word { return x.value().word() }

func (x Fixed128[S]) word() word { return word{bits: notBinary} }
func (d Dynamic) word() word     { return word{bits: notBinary} }

func (v value) word() word {
	one := v.unit.denominator()
	if !v.isWord() || one == 0 {
		return word{bits: notBinary}
	}
	rep := v.steps.negatedIf(v.negative)
	return word{rep.low, rep.high, one, notBinary}
}

// wordOf is x.word(). Go calls a method of a type parameter through a table, and never
// inlines it. An operand of the result's own type is spared that call, and its scale folds.
func wordOf[R Integer, S Scale, X Number](x X) word {
	return inlinedOperand(func() word {
		if unsafe.Sizeof(x) == unsafe.Sizeof(R(0)) {
			if same, ok := any(x).(Fixed[R, S]); ok {
				return same.word()
			}
		}
		return x.word()
	})
}

// isNarrow is true only for a Fixed of 32 bits and under, and folds. It measures
// against a pointer, because a pointer to a wide Number is a Number too.
func isNarrow[X Number]() bool { return unsafe.Sizeof(*new(X)) < unsafe.Sizeof(uintptr(0)) }

func (x word) magnitude() uint64 { return x.low ^ x.sign - x.sign }

// isShort reports whether 63 bits hold x and its sign.
func (x word) isShort() bool { return (x.low^x.sign)>>62 == 0 }

// negated is exact, since sign and low are one number of 128 bits.
func (x word) negated() word {
	low, borrow := bits.Sub64(0, x.low, 0)
	return word{low, -x.sign - borrow, x.one, x.bits}
}
