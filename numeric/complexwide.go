package numeric

import (
	"math/big"
	"math/bits"
)

// int256 is in two's complement. It holds a sum of two products of words, times a third
// word, which a complex product or quotient needs. Unlike an array, it stays in registers.
type int256 struct{ w3, w2, w1, w0 uint64 }

func product256[R Integer](a, b R) int256 {
	if !isSigned[R]() {
		high, low := bits.Mul64(uint64(a), uint64(b))
		return int256{w1: high, w0: low}
	}
	high, low := mul128(int64(a), int64(b))
	sign := uint64(signMask(int64(high)))
	return int256{sign, sign, high, low}
}

func (n int256) high() uint128 { return uint128{n.w3, n.w2} }
func (n int256) low() uint128  { return uint128{n.w1, n.w0} }

func (n int256) isNegative() bool { return int64(n.w3) < 0 }

// isWord reports whether w0 is all of n.
func (n int256) isWord() bool { return n.w3|n.w2|n.w1 == 0 }

func (n int256) less(m int256) bool { return n.sub(m).isNegative() }

func (n int256) abs() int256 {
	if n.isNegative() {
		return int256{}.sub(n)
	}
	return n
}

func (n int256) add(m int256) int256 {
	w0, carry := bits.Add64(n.w0, m.w0, 0)
	w1, carry := bits.Add64(n.w1, m.w1, carry)
	w2, carry := bits.Add64(n.w2, m.w2, carry)
	return int256{n.w3 + m.w3 + carry, w2, w1, w0}
}

func (n int256) sub(m int256) int256 {
	w0, borrow := bits.Sub64(n.w0, m.w0, 0)
	w1, borrow := bits.Sub64(n.w1, m.w1, borrow)
	w2, borrow := bits.Sub64(n.w2, m.w2, borrow)
	return int256{n.w3 - m.w3 - borrow, w2, w1, w0}
}

func (n int256) mul(word uint64) int256 {
	p0, p1, p2 := wideProduct(n.w0, word), wideProduct(n.w1, word), wideProduct(n.w2, word)
	return int256{n.w3 * word, p2.low, p1.low, p0.low}.add(int256{p2.high, p1.high, p0.high, 0})
}

func (n int256) shl(by int) int256 {
	for ; by >= 64; by -= 64 {
		n = int256{n.w2, n.w1, n.w0, 0}
	}
	return n.mul(1 << by)
}

// bitsFrom is the 128 bits of n from bit first up.
func (n int256) bitsFrom(first int) uint128 {
	for ; first >= 64; first -= 64 {
		n = int256{0, n.w3, n.w2, n.w1}
	}
	return uint128{n.w2<<(64-first) | n.w1>>first, n.w1<<(64-first) | n.w0>>first}
}

func (n int256) bitLen() (length int) {
	for ; !n.isWord(); length += 64 {
		n = int256{0, n.w3, n.w2, n.w1}
	}
	return length + bits.Len64(n.w0)
}

// divMod takes no negative number, and panics if d is 0. Each turn divides by the top
// of d, rounded up, so it never takes too much, and gains some 60 bits.
func (n int256) divMod(d int256) (quotient, remainder int256) {
	length := d.bitLen()
	dropped := max(length-63, 0)
	top := d.bitsFrom(dropped).low
	if dropped > 0 {
		top++
	}
	for !n.less(d) {
		shift := max(n.bitLen()-length-62, 0)
		head := n.bitsFrom(dropped + shift)
		digit, _ := bits.Div64(head.high, head.low, top)
		digit = max(digit, 1)
		n, quotient = n.sub(d.mul(digit).shl(shift)), quotient.add(int256{w0: digit}.shl(shift))
	}
	return quotient, n
}

// over is a number that [fit] treats as it would n ÷ d, in every mode. It panics if d is 0.
func (n int256) over(d int256) exact {
	magnitude := n.abs()
	if magnitude.high().isZero() && d.isWord() && d.w0 != 0 {
		return exact{negative: n.isNegative(), numerator: magnitude.low(), divisor: d.w0}
	}
	// These quarters have the same low word, are beyond a word if the quotient is,
	// and lie on the same side of a tie.
	quotient, remainder := magnitude.divMod(d)
	quarters := uint128{low: quotient.w0}
	if !quotient.isWord() {
		quarters.high = 1
	}
	quarters = quarters.shl(2)
	switch lacking := d.sub(remainder); {
	case remainder == int256{}:
	case remainder.less(lacking):
		quarters.low |= 1
	case remainder == lacking:
		quarters.low |= 2
	default:
		quarters.low |= 3
	}
	return exact{negative: n.isNegative(), numerator: quarters, divisor: 1, shift: 2}
}

func (n int256) big() *big.Int {
	result := n.abs().high().big()
	result.Lsh(result, 128).Or(result, n.abs().low().big())
	if n.isNegative() {
		result.Neg(result)
	}
	return result
}
