package numeric

import (
	"math/big"
	"math/bits"
)

// literal is a decimal as it was written: ±integer.fraction × 10^exponent.
type literal struct {
	negative          bool
	integer, fraction string
	exponent          int64
	word              uint64 // all the digits as one number, if they are wordDigits at most
}

const (
	wordDigits = 19      // a uint64 holds any so many digits
	farthest   = 1 << 56 // an exponent that no text is long enough to undo
)

// read reports whether text is a decimal.
func (l *literal) read(text string) bool {
	l.negative, text = cutSign(text)
	l.integer, text, l.word = cutDigits(text, 0)
	if text != "" && text[0] == '.' {
		l.fraction, text, l.word = cutDigits(text[1:], l.word)
	}
	return l.length() > 0 && (text == "" || l.readExponent(text))
}

func (l *literal) readExponent(text string) bool {
	if text[0] != 'e' && text[0] != 'E' {
		return false
	}
	negative, digits := cutSign(text[1:])
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 {
			return false
		}
		l.exponent = min(l.exponent*10+int64(digit), farthest)
	}
	if negative {
		l.exponent = -l.exponent
	}
	return digits != ""
}

func cutSign(text string) (negative bool, rest string) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

// cutDigits also writes the digits behind those of n, wrapping.
func cutDigits(text string, n uint64) (digits, rest string, _ uint64) {
	i := 0
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		n = n*10 + uint64(text[i]-'0')
	}
	return text[:i], text[i:], n
}

// length counts the digits on both sides of the point.
func (l *literal) length() int64 { return int64(len(l.integer) + len(l.fraction)) }

// digits returns count digits from an index on. Before the first and past the last are zeros.
func (l *literal) digits(from, count int64) (n uint64) {
	point := int64(len(l.integer))
	for i := from; i < from+count; i++ {
		n *= 10
		switch {
		case i < 0 || i >= l.length():
		case i < point:
			n += uint64(l.integer[i] - '0')
		default:
			n += uint64(l.fraction[i-point] - '0')
		}
	}
	return n
}

func (l *literal) leadingZeros() (n int64) {
	for n < l.length() && l.digits(n, 1) == 0 {
		n++
	}
	return n
}

// bigDigits returns the digits from one index up to another. Its time is quadratic.
func (l *literal) bigDigits(from, to int64) *big.Int {
	n, word := new(big.Int), new(big.Int)
	for ; from < to; from += wordDigits {
		count := min(to-from, wordDigits)
		n.Mul(n, word.SetUint64(powersOfTen[count]))
		n.Add(n, word.SetUint64(l.digits(from, count)))
	}
	return n
}

// in counts the whole steps in |l|, exactly and in linear time. It is not ok from 2¹²⁸ up.
func (l *literal) in(s step) (steps uint128, rest fraction, ok bool) {
	shift := l.exponent
	if s.unit.radix == 10 {
		shift, s.unit = shift-int64(s.unit.exponent), ones
	}
	// What is wanted is digits × 10^shift × times ÷ over.
	times, over := uint64(1), s.multiplier
	if s.unit.exponent <= 0 {
		times, ok = s.unit.small()
	} else {
		over, ok = s.unit.small() // only a Power has such a unit, and its multiplier is 1
	}
	places := int64(len(l.fraction)) - shift
	switch short := l.length() <= wordDigits; {
	case !ok:
	case short && places == 0:
		steps = wideProduct(l.word, times)
	case short && places > 0 && places <= wordDigits:
		steps, rest = divideWide(wideProduct(l.word, times), noFraction, powersOfTen[places])
	case short && places < 0 && places >= -wordDigits:
		steps, ok = wideProduct(l.word, times).mul(powersOfTen[-places])
	default:
		steps, rest, ok = l.timesWord(shift, times)
	}
	if !ok {
		return l.inBig(shift, s)
	}
	if over > 1 {
		steps, rest = divideWide(steps, rest, over)
	}
	return steps, rest, true
}

// divideWide divides n, which had rest beyond it, by d.
func divideWide(n uint128, rest fraction, d uint64) (uint128, fraction) {
	quotient, remainder := n.divMod(d)
	// As a count of quarters, a fraction lies on the same side of each half as what it stands for.
	quarters := uint128{remainder >> 62, remainder<<2 | uint64(rest)}
	return quotient, fractionOf(quarters.isZero(), quarters.cmp(uint128{low: d}.shl(1)))
}

// span gives the index of the first digit that is not 0, and of the point once it has
// moved by shift. A point so far out that every value is below a quarter of a step, or
// beyond 2¹²⁸ steps, is brought nearer, with the same outcome.
func (l *literal) span(shift int64, stepBits int64) (first, point int64) {
	first = l.leadingZeros()
	reach := (stepBits+128)/3 + 2
	return first, min(max(int64(len(l.integer))+shift, first-reach), first+reach)
}

// lastWord is where the last group of wordDigits starts, when groups start at point.
func (l *literal) lastWord(point int64) int64 {
	return point + (l.length()-1-point)/wordDigits*wordDigits
}

// timesWord is |l| × 10^shift × times. It multiplies the fraction as on paper, from the
// last digit up, so that every digit counts and only a carry is kept.
func (l *literal) timesWord(shift int64, times uint64) (n uint128, rest fraction, ok bool) {
	first, point := l.span(shift, 64)
	for at := first; at < point; at += wordDigits {
		count := min(point-at, wordDigits)
		shifted, okShifted := n.mul(powersOfTen[count])
		if n, ok = shifted.add(wideProduct(l.digits(at, count), times)); !ok || !okShifted {
			return n, rest, false
		}
	}
	var carry uint128 // below times
	for at := l.lastWord(point); at >= point; at -= wordDigits {
		carry, _ = carry.add(wideProduct(l.digits(at, wordDigits), times))
		carry, rest = divideWide(carry, rest, powersOfTen[wordDigits])
	}
	n, ok = n.add(carry)
	return n, rest, ok
}

// inBig is the same method, for a step or a product that words cannot hold.
func (l *literal) inBig(shift int64, s step) (steps uint128, rest fraction, ok bool) {
	times, over := s.unit.big(), new(big.Int).SetUint64(s.multiplier)
	first, point := l.span(shift, int64(times.BitLen()+bits.Len64(s.multiplier)))
	if s.unit.exponent > 0 {
		times, over = big.NewInt(1), times
	}
	var carry, word, product big.Int
	group := new(big.Int).SetUint64(powersOfTen[wordDigits])
	for at := l.lastWord(point); at >= point; at -= wordDigits {
		carry.Add(&carry, product.Mul(word.SetUint64(l.digits(at, wordDigits)), times))
		rest = divideBig(&carry, rest, group, &product)
	}
	carry.Add(&carry, product.Mul(l.bigDigits(first, point), times))
	rest = divideBig(&carry, rest, over, &product)
	return lowBits(&carry), rest, carry.BitLen() <= 128
}

// divideBig is [divideWide], in place.
func divideBig(n *big.Int, rest fraction, d, scratch *big.Int) fraction {
	n.QuoRem(n, d, scratch)
	halves := scratch.Lsh(scratch, 1)
	if rest >= exactlyHalf {
		halves.SetBit(halves, 0, 1)
	}
	againstHalf := halves.Cmp(d)
	if againstHalf == 0 && (rest == underHalf || rest == overHalf) {
		return overHalf
	}
	return fractionOf(halves.Sign() == 0 && rest == noFraction, againstHalf)
}
