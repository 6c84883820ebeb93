package numeric

import "unsafe"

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
	return inlined(func() word {
		if one := wordDivisor[S](); one != 0 {
			return word{uint64(x.rep), uint64(signMask(x.rep)), one, fractionBits[S]()}
		}
		return x.value().word()
	})
}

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
// inlines it. But it folds this test of the type, so an operand of the result's type is free.
func wordOf[R Integer, S Scale, X Number](x X) word {
	return inlinedOperand(func() word {
		if same, ok := any(x).(Fixed[R, S]); ok {
			return same.word()
		}
		return x.word()
	})
}

// isNarrow is true only for a Fixed of 32 bits and under, and folds. It measures
// against a pointer, because a pointer to a wide Number is a Number too.
func isNarrow[X Number]() bool { return unsafe.Sizeof(*new(X)) < unsafe.Sizeof(uintptr(0)) }

func (w word) isInt64() bool     { return w.sign == uint64(int64(w.low)>>63) }
func (w word) magnitude() uint64 { return w.low ^ w.sign - w.sign }

// times is the representation × n, in two's complement. n is at most 2⁶³.
func (w word) times(n uint64) uint128 {
	product := wideProduct(w.low, n)
	product.high -= w.sign & n
	return product
}

// shifted returns n ÷ 2^by as an R by the mode, and whether it was in range. by is under 64.
func shifted[R Integer](n int64, by uint, mode Mode) (R, bool) {
	return inlinedRounding(func() (R, bool) {
		by &= 63
		floor, mask, sign := n>>by, uint64(1)<<by-1, uint64(n>>63)
		var bias uint64
		switch mode &^ Saturate {
		case Down:
		case Nearest:
			bias = (mask + 1) >> 1
		case NearestEven:
			bias = (mask + uint64(floor)&1) >> 1
		case NearestAway:
			bias = (mask + 1 + sign) >> 1
		case Up:
			bias = mask
		default:
			bias = mask & sign
		}
		rounded := floor + int64((uint64(n)&mask+bias)>>by)
		least, greatest := Limits[R]()
		clamped := min(max(rounded, int64(least)), int64(min(uint64(greatest), 1<<63-1)))
		if mode&Saturate != 0 {
			return R(clamped), clamped == rounded
		}
		return R(rounded), clamped == rounded
	})
}
