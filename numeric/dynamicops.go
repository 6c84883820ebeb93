package numeric

import (
	"math"
	"math/big"
)

// combined applies one operation to two representations: narrow while an int64
// holds the operands and the result, and else wide.
func combined(d, e Dynamic, unit power, narrow func(a, b int64) (int64, bool), wide func(z, a, b *big.Int) *big.Int) Dynamic {
	if !d.isWide() && !e.isWide() {
		if rep, ok := narrow(d.rep, e.rep); ok {
			return dynamic(rep, unit)
		}
	}
	return dynamicOfBig(wide(new(big.Int), d.BigRep(), e.BigRep()), unit)
}

// Add returns d + e, at the lesser exponent.
func (d Dynamic) Add(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return combined(d, e, d.unit(), AddChecked, (*big.Int).Add)
}

// Sub returns d − e, at the lesser exponent.
func (d Dynamic) Sub(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return combined(d, e, d.unit(), SubChecked, (*big.Int).Sub)
}

// Neg returns −d.
func (d Dynamic) Neg() Dynamic { return dynamic(0, d.unit()).Sub(d) }

// Mul returns d × e, at the sum of the exponents.
func (d Dynamic) Mul(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return combined(d, e, power{d.unit().radix, d.exponent + e.exponent}, MulChecked, (*big.Int).Mul)
}

// Div divides the representations, truncating toward zero, and subtracts the
// exponents. With Mod it loses nothing; for a quotient of a chosen precision, use
// [DivWith]. It panics if e is 0.
func (d Dynamic) Div(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return combined(d, e, power{d.unit().radix, d.exponent - e.exponent}, DivChecked, (*big.Int).Quo)
}

// Mod returns what Div leaves over, at the exponent of d. It panics if e is 0.
func (d Dynamic) Mod(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	return combined(d, e, d.unit(), func(a, b int64) (int64, bool) { return a % b, true }, (*big.Int).Rem)
}

// Or returns the bitwise or, at the lesser exponent.
func (d Dynamic) Or(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return combined(d, e, d.unit(), func(a, b int64) (int64, bool) { return a | b, true }, (*big.Int).Or)
}

// Xor returns the bitwise exclusive or, at the lesser exponent.
func (d Dynamic) Xor(e Dynamic) Dynamic {
	d, e = aligned(d, e)
	return combined(d, e, d.unit(), func(a, b int64) (int64, bool) { return a ^ b, true }, (*big.Int).Xor)
}

// And returns the bitwise and, at the greater exponent. The finer operand is
// rounded down, which in binary drops only bits that the other does not have.
func (d Dynamic) And(e Dynamic) Dynamic {
	d, e = inOneRadix(d, e)
	unit := power{d.unit().radix, max(d.exponent, e.exponent)}
	return combined(d.in(unit), e.in(unit), unit, func(a, b int64) (int64, bool) { return a & b, true }, (*big.Int).And)
}

// Not returns the bitwise complement of the representation.
func (d Dynamic) Not() Dynamic { return dynamic(-1, d.unit()).Sub(d) }

// Shl shifts the representation left, and keeps the exponent. It panics if n is over 2²⁰.
func (d Dynamic) Shl(n uint) Dynamic {
	if n > maxDynamicExponent {
		panic(errDynamicExponent)
	}
	if rep, ok := ShlChecked(d.rep, n); ok && !d.isWide() {
		return dynamic(rep, d.unit())
	}
	return dynamicOfBig(new(big.Int).Lsh(d.BigRep(), n), d.unit())
}

// Shr shifts the representation right, rounding down, and keeps the exponent.
func (d Dynamic) Shr(n uint) Dynamic {
	if d.isWide() {
		return dynamicOfBig(new(big.Int).Rsh(d.BigRep(), n), d.unit())
	}
	return dynamic(d.rep>>n, d.unit())
}

// Scale returns d × radixⁿ by moving the exponent, so it is exact. It is the
// paper's shift by a constant.
func (d Dynamic) Scale(n int) Dynamic {
	scaled := dynamic(d.rep, power{d.unit().radix, AddSat(d.exponent, n)})
	scaled.wide = d.wide
	return scaled
}

// in returns d in another unit, rounded down.
func (d Dynamic) in(unit power) Dynamic {
	if unit == d.unit() {
		return d
	}
	count := d.value().in(unit)
	if rep, ok := fit[int64](count, Down); ok {
		return dynamic(rep, unit)
	}
	return dynamicOfBig(roundRat(count.rat(), Down), unit)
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

// primeFactors yields each prime that divides n, and how often it does.
func primeFactors(n uint64) func(yield func(prime uint64, times int) bool) {
	return func(yield func(uint64, int) bool) {
		for prime := uint64(2); n > 1; prime++ {
			if prime*prime > n {
				prime = n
			}
			times := 0
			for ; n%prime == 0; n /= prime {
				times++
			}
			if times > 0 && !yield(prime, times) {
				return
			}
		}
	}
}

// leastCommonRadix is the product of the primes that divide a or b.
func leastCommonRadix(a, b uint64) uint64 {
	radix := uint64(1)
	for _, n := range [...]uint64{a, b} {
		for prime := range primeFactors(n) {
			if radix%prime == 0 {
				continue
			}
			if radix = MulSat(radix, prime); radix > math.MaxInt {
				panic("numeric: the common radix of two Dynamics is beyond an int")
			}
		}
	}
	return radix
}

// coarsestUnit is the greatest power of radix that step is a whole multiple of.
// Every prime of step's radix divides radix, and none divides it twice.
func coarsestUnit(step power, radix uint64) power {
	exponent, otherPrimes := math.MaxInt, radix
	for prime, times := range primeFactors(step.radix) {
		exponent = min(exponent, times*step.exponent)
		otherPrimes /= prime
	}
	if otherPrimes > 1 {
		exponent = min(exponent, 0)
	}
	return power{radix, exponent}
}
