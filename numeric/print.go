package numeric

import (
	"math/bits"
	"slices"
	"strings"
)

// String returns x in decimal, exactly. A decimal type shows all its places, as in
// "1.50". Where the decimal does not end, as in radix 3, it has enough places
// for [Parse] to return x.
func (x Fixed[R, S]) String() string {
	text, _ := x.AppendText(make([]byte, 0, usualText))
	return string(text)
}

// String prints x as [Fixed.String] does.
func (x Fixed128[S]) String() string { return x.value().String() }

// String prints d as [Fixed.String] does.
func (d Dynamic) String() string { return d.value().String() }

// usualText is room for the text of all but unusual scales.
const usualText = 96

func (v value) String() string { return string(v.appendText(make([]byte, 0, usualText))) }

// appendText allocates only if the steps, or the power of a radix other than 10, outgrow words.
func (v value) appendText(text []byte) []byte {
	if v.large != nil {
		return v.appendBig(text)
	}
	if v.unit.radix == 10 {
		return appendDecimal(appendSign(text, v.negative), v.steps, v.unit.exponent)
	}
	factor, ok := v.unit.small()
	switch {
	case !ok:
	case v.unit.exponent >= 0:
		if n, ok := v.steps.mul(factor); ok {
			return appendDecimal(appendSign(text, v.negative), n, 0)
		}
	case factor&(factor-1) == 0:
		shift := uint(bits.TrailingZeros64(factor))
		return appendBinaryFraction(appendWide(appendSign(text, v.negative), v.steps.shr(shift), 1), v.steps.low<<(64-shift))
	case factor < powersOfTen[wordDigits-1]:
		return appendQuotient(appendSign(text, v.negative), v.steps, factor)
	}
	return v.appendBig(text)
}

func appendSign(text []byte, negative bool) []byte {
	if negative {
		return append(text, '-')
	}
	return text
}

// appendDecimal writes n × 10^exponent, with all its places.
func appendDecimal(text []byte, n uint128, exponent int) []byte {
	if exponent >= 0 {
		text = appendWide(text, n, 1)
		for ; exponent > 0 && !n.isZero(); exponent-- {
			text = append(text, '0')
		}
		return text
	}
	text = append(appendWide(text, n, 1-exponent), 0)
	at := len(text) - 1
	for ; exponent < 0; exponent++ {
		text[at] = text[at-1]
		at--
	}
	text[at] = '.'
	return text
}

// appendPlaces is appendDecimal for the commonest case, a word with places.
// It takes them from S, so that they fold to a constant.
func appendPlaces[S Scale](text []byte, negative bool, n uint64) []byte {
	places := -exponentOf[S]()
	text = appendSign(text, negative)
	start, point := len(text), max(digitCount(n)-places, 1)
	text = slices.Grow(text, point+1+places)[:start+point+1+places]
	digits := text[start:]
	digits[point] = '.'
	putDigits(digits[:point], putDigits(digits[point+1:][:places], n))
	return text
}

// appendBinaryFraction writes a point and the places of fraction ÷ 2⁶⁴, unless that is 0.
func appendBinaryFraction(text []byte, fraction uint64) []byte {
	if fraction == 0 {
		return text
	}
	start, places := len(text), 64-bits.TrailingZeros64(fraction) // each bit makes one place
	text = slices.Grow(text, 1+places)[:start+1+places]
	text[start] = '.'
	digits := text[start+1:]
	for ; len(digits) >= 2; digits = digits[2:] {
		var pair uint64
		pair, fraction = bits.Mul64(fraction, 100)
		digits[0], digits[1] = digitPairs[2*pair], digitPairs[2*pair+1]
	}
	if len(digits) == 1 {
		digits[0] = '5' // only a half is left
	}
	return text
}

// appendQuotient writes n ÷ d, for a d of fewer than wordDigits digits.
func appendQuotient(text []byte, n uint128, d uint64) []byte {
	integer, remainder := n.divMod(d)
	text = appendWide(text, integer, 1)
	if remainder == 0 {
		return text
	}
	text = append(text, '.')
	if remainder%withoutTwosAndFives(d) != 0 {
		places := digitCount(d) + 1
		digits, rest := divideWide(wideProduct(remainder, powersOfTen[places]), noFraction, d)
		if rest == overHalf { // a decimal that does not end has no tie
			digits.low++
		}
		return appendWord(text, digits.low, places)
	}
	for remainder != 0 {
		text = append(text, '0'+byte(remainder*10/d))
		remainder = remainder * 10 % d
	}
	return text
}

func withoutTwosAndFives(n uint64) uint64 {
	n >>= bits.TrailingZeros64(n)
	for n%5 == 0 {
		n /= 5
	}
	return n
}

// appendWide writes n, with zeros in front up to width.
func appendWide(text []byte, n uint128, width int) []byte {
	if n.high == 0 {
		return appendWord(text, n.low, max(width, digitCount(n.low)))
	}
	upper, lower := n.divMod(powersOfTen[wordDigits])
	return appendWord(appendWide(text, upper, width-wordDigits), lower, wordDigits)
}

// appendWord writes n in just so many digits, which must be enough.
func appendWord(text []byte, n uint64, width int) []byte {
	start := len(text)
	text = slices.Grow(text, width)[:start+width]
	putDigits(text[start:], n)
	return text
}

// putDigits fills digits with the last ones of n, and returns what stands before them.
func putDigits(digits []byte, n uint64) uint64 {
	at := len(digits)
	for ; at >= 2; at, n = at-2, n/100 {
		pair := n % 100 * 2
		digits[at-2], digits[at-1] = digitPairs[pair], digitPairs[pair+1]
	}
	if at == 1 {
		digits[0], n = '0'+byte(n%10), n/10
	}
	return n
}

const digitPairs = "00010203040506070809101112131415161718192021222324" +
	"25262728293031323334353637383940414243444546474849" +
	"50515253545556575859606162636465666768697071727374" +
	"75767778798081828384858687888990919293949596979899"

// digitCount is 0 for 0.
func digitCount(n uint64) int {
	count := bits.Len64(n) * 1233 >> 12 // just under log₁₀ 2
	if n >= powersOfTen[count] {
		count++
	}
	return count
}

func (v value) appendBig(text []byte) []byte {
	places, _ := v.places()
	return append(text, v.decimal(places)...)
}

// places is how many String shows, and ends whether they are all that v has.
func (v value) places() (places int, ends bool) {
	if v.unit.radix == 10 {
		return max(0, -v.unit.exponent), true
	}
	if places, ends = v.in(ones).rat().FloatPrec(); !ends {
		places = len(v.unit.big().String()) + 1
	}
	return places, ends
}

// decimal rounds v to so many places, ties to even.
func (v value) decimal(places int) string {
	digits := roundRat(v.in(power{10, -places}).rat(), NearestEven)
	text := digits.Abs(digits).String()
	if places > 0 {
		text = strings.Repeat("0", max(0, places+1-len(text))) + text
		text = text[:len(text)-places] + "." + text[len(text)-places:]
	}
	if v.negative {
		return "-" + text
	}
	return text
}
