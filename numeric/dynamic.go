package numeric

import (
	"fmt"
	"math/big"
	"math/bits"
	"unsafe"
)

// Dynamic is a fixed-point number that carries its exponent and radix at run
// time, on an int64. Its operations deduce the result's exponent by P0037's rules,
// which Go's types cannot. Like the paper's, they wrap on overflow.
//
// Operands of different radixes are first written, exactly, in the least radix
// that holds both. The zero value is 0. Use [Compare], not ==, and [ConvertWith]
// to return to a [Fixed].
type Dynamic struct {
	rep        int64
	exponent   int
	radixLess2 uint64 // so that the zero value is binary
}

// Dynamic returns x with its scale as data. An unsigned representation
// of 2⁶³ or more wraps.
func (x Fixed[R, S]) Dynamic() Dynamic { return dynamic(int64(x.rep), powerOf[S]()) }

func dynamic(rep int64, unit power) Dynamic { return Dynamic{rep, unit.exponent, unit.radix - 2} }

// Constant returns n in binary with the highest exponent that loses nothing.
func Constant[I Integer](n I) Dynamic {
	zeros := bits.TrailingZeros64(uint64(n)) % 64
	return Dynamic{rep: int64(n >> zeros), exponent: zeros}
}

// Fraction returns numerator ÷ denominator, truncated toward zero, with as many
// fraction bits as I has digits: 31 for int32. It panics if denominator is 0.
func Fraction[I ~int8 | ~int16 | ~int32 | ~uint8 | ~uint16](numerator, denominator I) Dynamic {
	digits := int(unsafe.Sizeof(denominator)) * 8
	if isSigned[I]() {
		digits--
	}
	return Dynamic{rep: int64(numerator) << digits / int64(denominator), exponent: -digits}
}

// Rep returns the representation.
func (d Dynamic) Rep() int64 { return d.rep }

// Exponent returns the exponent.
func (d Dynamic) Exponent() int { return d.exponent }

// Radix returns the radix.
func (d Dynamic) Radix() int { return int(d.unit().radix) }

func (d Dynamic) unit() power  { return power{d.radixLess2 + 2, d.exponent} }
func (d Dynamic) value() value { return valueOf(d.rep, d.unit()) }

// Float returns the float64 nearest to d.
func (d Dynamic) Float() float64 { return d.value().float() }

// String prints d as [Fixed.String] does.
func (d Dynamic) String() string { return d.value().String() }

// Format prints d as [Fixed.Format] does.
func (d Dynamic) Format(state fmt.State, verb rune) { d.value().format(state, verb) }

// Add returns d + e, at the lesser exponent.
func (d Dynamic) Add(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return dynamic(d.rep+e.rep, d.unit())
}

// Sub returns d − e, at the lesser exponent.
func (d Dynamic) Sub(e Dynamic) Dynamic { return d.Add(e.Neg()) }

// Neg returns −d.
func (d Dynamic) Neg() Dynamic { return dynamic(-d.rep, d.unit()) }

// Mul returns d × e, at the sum of the exponents.
func (d Dynamic) Mul(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return Dynamic{d.rep * e.rep, d.exponent + e.exponent, d.radixLess2}
}

// Div divides the representations, truncating toward zero, and subtracts the
// exponents. With Mod it loses nothing. It panics if e is 0.
func (d Dynamic) Div(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return Dynamic{d.rep / e.rep, d.exponent - e.exponent, d.radixLess2}
}

// Mod returns what Div leaves over, at the exponent of d. It panics if e is 0.
func (d Dynamic) Mod(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return dynamic(d.rep%e.rep, d.unit())
}

// Or returns the bitwise or, at the lesser exponent.
func (d Dynamic) Or(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return dynamic(d.rep|e.rep, d.unit())
}

// Xor returns the bitwise exclusive or, at the lesser exponent.
func (d Dynamic) Xor(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return dynamic(d.rep^e.rep, d.unit())
}

// And returns the bitwise and, at the greater exponent. The finer operand is
// rounded down, which in binary drops only bits that the other does not have.
func (d Dynamic) And(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	unit := power{d.unit().radix, max(d.exponent, e.exponent)}
	return dynamic(d.in(unit).rep&e.in(unit).rep, unit)
}

// Not returns the bitwise complement of the representation.
func (d Dynamic) Not() Dynamic { return dynamic(^d.rep, d.unit()) }

// Shl shifts the representation left, and keeps the exponent.
func (d Dynamic) Shl(n uint) Dynamic { return dynamic(d.rep<<n, d.unit()) }

// Shr shifts the representation right, rounding down, and keeps the exponent.
func (d Dynamic) Shr(n uint) Dynamic { return dynamic(d.rep>>n, d.unit()) }

// Scale returns d × radixⁿ by moving the exponent, so it is exact. It is the
// paper's shift by a constant.
func (d Dynamic) Scale(n int) Dynamic { return Dynamic{d.rep, d.exponent + n, d.radixLess2} }

func (d Dynamic) in(unit power) Dynamic {
	if unit == d.unit() {
		return d
	}
	rep, _ := fit[int64](d.value().in(unit), Down)
	return dynamic(rep, unit)
}

func aligned(d, e Dynamic) (Dynamic, Dynamic) {
	d, e = inOneRadix(d, e)
	unit := power{d.unit().radix, min(d.exponent, e.exponent)}
	return d.in(unit), e.in(unit)
}

func inOneRadix(d, e Dynamic) (Dynamic, Dynamic) {
	if d.radixLess2 == e.radixLess2 {
		return d, e
	}
	radix := leastCommonRadix(d.unit().radix, e.unit().radix)
	return d.in(coarsestUnit(d.unit(), radix)), e.in(coarsestUnit(e.unit(), radix))
}

// leastCommonRadix is the product of the primes that divide a or b.
func leastCommonRadix(a, b uint64) uint64 {
	radix := uint64(1)
	for prime := uint64(2); a > 1 || b > 1; prime++ {
		if a%prime == 0 || b%prime == 0 {
			radix *= prime
		}
		for a%prime == 0 {
			a /= prime
		}
		for b%prime == 0 {
			b /= prime
		}
	}
	return radix
}

// coarsestUnit is the greatest power of radix that step is a whole multiple of.
// Every prime of step's radix divides radix.
func coarsestUnit(step power, radix uint64) power {
	unit, count, factor := power{radix, 0}, step.rat(), power{radix, 1}.rat()
	for ; !count.IsInt(); unit.exponent-- {
		count.Mul(count, factor)
	}
	for next := new(big.Rat); next.Quo(count, factor).IsInt(); unit.exponent++ {
		count.Set(next)
	}
	return unit
}
