package numeric

import (
	"math/big"
	"math/bits"
	"reflect"
	"unsafe"
)

// Dynamic is a fixed-point number that carries its exponent and radix at run
// time. Its operations deduce the result's exponent by P0037's rules, which Go's
// types cannot. Its representation widens to hold each result, so it never
// overflows; past 64 bits it allocates.
//
// Operands of different radixes are first written, exactly, in the least radix
// that holds both. An operation panics if that radix is beyond an int, or an
// exponent beyond ±2²⁰.
//
// The zero value is 0. Use [Compare], not ==, and [ConvertWith] to return to a [Fixed].
type Dynamic struct {
	rep        int64  // the representation, or its sign if wide holds it
	wide       string // the big-endian magnitude, only if no int64 holds the representation
	exponent   int
	radixLess2 uint64 // so that the zero value is binary
}

// maxDynamicExponent keeps the powers that a Dynamic may need within reach.
const maxDynamicExponent = 1 << 20

func dynamic(rep int64, unit power) Dynamic {
	if unit.digits() > maxDynamicExponent {
		panic(errDynamicExponent)
	}
	return Dynamic{rep: rep, exponent: unit.exponent, radixLess2: unit.radix - 2}
}

const errDynamicExponent = "numeric: a Dynamic's exponent or shift is beyond ±2²⁰"

func dynamicOfBig(rep *big.Int, unit power) Dynamic {
	if rep.IsInt64() {
		return dynamic(rep.Int64(), unit)
	}
	d := dynamic(int64(rep.Sign()), unit)
	d.wide = string(rep.Bytes())
	return d
}

func dynamicOf(v value) Dynamic {
	if v.isWord() && v.steps.low < 1<<63 {
		return dynamic(int64(v.steps.negatedIf(v.negative).low), v.unit)
	}
	return dynamicOfBig(v.big(), v.unit)
}

// Dynamic returns x exactly, with its scale as data. The numerator of a [Ratio]
// is multiplied into the representation.
func (x Fixed[R, S]) Dynamic() Dynamic { return dynamicOf(x.value()) }

// Constant returns n in binary with the highest exponent that loses nothing.
func Constant[I Integer](n I) Dynamic {
	zeros := bits.TrailingZeros64(uint64(n)) % 64
	return dynamicOf(valueOf(n>>zeros, power{2, zeros}))
}

// Fraction returns numerator ÷ denominator, truncated toward zero, with as many
// fraction bits as I has digits: 31 for int32. It panics if denominator is 0.
func Fraction[I ~int8 | ~int16 | ~int32 | ~uint8 | ~uint16](numerator, denominator I) Dynamic {
	return WideFraction(numerator, denominator)
}

// WideFraction is [Fraction] for every integer type, so its result may pass 64 bits.
// An int, a uint and a uintptr count as 64 bits wide on every CPU.
func WideFraction[I Integer](numerator, denominator I) Dynamic {
	digits := portableWidth[I]()
	if isSigned[I]() {
		digits--
	}
	unit := power{2, -digits}
	if digits < 32 {
		return dynamic(int64(numerator)<<digits/int64(denominator), unit)
	}
	steps, negative, _ := quotient(valueOf(numerator, ones), valueOf(denominator, ones), unit).round(TowardZero)
	return dynamicOf(value{negative: negative, steps: steps, unit: unit})
}

// portableWidth is the bits of I on a 64-bit CPU.
func portableWidth[I Integer]() int {
	if bits.UintSize < 64 {
		if kind := reflect.TypeFor[I]().Kind(); kind == reflect.Int || kind == reflect.Uint || kind == reflect.Uintptr {
			return 64
		}
	}
	return int(unsafe.Sizeof(I(0))) * 8
}

// Rep returns the low 64 bits of the representation, which may have more.
// [Dynamic.BigRep] returns them all.
func (d Dynamic) Rep() int64 {
	if d.isWide() {
		return d.rep * int64(lowBits(d.BigRep()).low)
	}
	return d.rep
}

// BigRep returns a copy of the representation.
func (d Dynamic) BigRep() *big.Int {
	rep := big.NewInt(d.rep)
	if d.isWide() {
		rep.Mul(rep, new(big.Int).SetBytes([]byte(d.wide)))
	}
	return rep
}

// Exponent returns the exponent.
func (d Dynamic) Exponent() int { return d.exponent }

// Radix returns the radix.
func (d Dynamic) Radix() int { return int(d.unit().radix) }

func (d Dynamic) isWide() bool { return d.wide != "" }
func (d Dynamic) unit() power  { return power{d.radixLess2 + 2, d.exponent} }

func (d Dynamic) value() value {
	if d.isWide() {
		return valueOfBig(d.BigRep(), d.unit())
	}
	return valueOf(d.rep, d.unit())
}

// Float returns the float64 nearest to d.
func (d Dynamic) Float() float64 { return d.value().float() }
