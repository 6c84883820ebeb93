package numeric

import (
	"math/big"
	"math/bits"
)

// int256 is in two's complement, with its lowest word first. It holds a sum of two
// products of words, times a third word, which a complex product or quotient needs.
type int256 [4]uint64

func product256[R Integer](a, b R) int256 {
	if !isSigned[R]() {
		high, low := bits.Mul64(uint64(a), uint64(b))
		return int256{low, high}
	}
	high, low := mul128(int64(a), int64(b))
	sign := uint64(signMask(int64(high)))
	return int256{low, high, sign, sign}
}

func (n int256) isNegative() bool { return int64(n[3]) < 0 }

func (n int256) less(m int256) bool { return n.sub(m).isNegative() }

func (n int256) abs() int256 {
	if n.isNegative() {
		return int256{}.sub(n)
	}
	return n
}

func (n int256) add(m int256) int256 {
	var carry uint64
	for i := range n {
		n[i], carry = bits.Add64(n[i], m[i], carry)
	}
	return n
}

func (n int256) sub(m int256) int256 {
	var borrow uint64
	for i := range n {
		n[i], borrow = bits.Sub64(n[i], m[i], borrow)
	}
	return n
}

func (n int256) mul(word uint64) int256 {
	var carried uint64
	for i := range n {
		total, _ := wideProduct(n[i], word).add(uint128{low: carried})
		n[i], carried = total.low, total.high
	}
	return n
}

// bitsFrom is the 64 bits of n from bit first up. Those outside n are 0.
func (n int256) bitsFrom(first int) (word uint64) {
	i, within := first>>6, uint(first&63)
	if i >= 0 && i < len(n) {
		word = n[i] >> within
	}
	if i >= -1 && i < len(n)-1 {
		word |= n[i+1] << (64 - within)
	}
	return word
}

func (n int256) shl(by int) int256 {
	return int256{n.bitsFrom(-by), n.bitsFrom(64 - by), n.bitsFrom(128 - by), n.bitsFrom(192 - by)}
}

func (n int256) bitLen() int {
	top := len(n) - 1
	for top > 0 && n[top] == 0 {
		top--
	}
	return 64*top + bits.Len64(n[top])
}

// divMod takes no negative number, and panics if d is 0. Each turn divides by the top
// of d, rounded up, so it never takes too much, and gains some 60 bits.
func (n int256) divMod(d int256) (quotient, remainder int256) {
	length := d.bitLen()
	dropped := max(length-63, 0)
	top := d.bitsFrom(dropped)
	if dropped > 0 {
		top++
	}
	for !n.less(d) {
		shift := max(n.bitLen()-length-62, 0)
		digit, _ := bits.Div64(n.bitsFrom(dropped+shift+64), n.bitsFrom(dropped+shift), top)
		digit = max(digit, 1)
		n, quotient = n.sub(d.mul(digit).shl(shift)), quotient.add(int256{digit}.shl(shift))
	}
	return quotient, n
}

// inQuarters is a number that [fit] treats as it would n ÷ d, in every mode: it has
// the same low word, is beyond a word if that is, and lies on the same side of a tie.
func (n int256) inQuarters(d int256) exact {
	quotient, remainder := n.abs().divMod(d)
	quarters := uint128{high: min(quotient[1]|quotient[2]|quotient[3], 1), low: quotient[0]}.shl(2)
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
	m := n.abs()
	result := uint128{m[3], m[2]}.big()
	result.Lsh(result, 128).Or(result, uint128{m[1], m[0]}.big())
	if n.isNegative() {
		result.Neg(result)
	}
	return result
}
