package numeric

import "unsafe"

// Scale is the radix and exponent of a [Fixed]: a step of its representation is
// worth radix^exponent. Only [Power] makes one.
type Scale interface {
	comparable
	isScale()
}

// Exp0 is the array length that stands for exponent 0 in a [Power].
const Exp0 = exponentSpan / 2

const exponentSpan = 4096

// Power makes a [Scale]. Go has no integer type parameters, so both numbers are
// lengths of byte arrays. This is 3⁻⁴:
//
//	type Ternary4 = numeric.Power[[3]byte, [numeric.Exp0 - 4]byte]
//
// The radix is 2 or more, and the exponent from −2048 to 2047.
// No value of a Power is ever made.
type Power[Radix, Exponent comparable] struct {
	// The size of the type holds both numbers, and the compiler folds it.
	_ [exponentSpan]Radix
	_ Exponent
}

func (Power[Radix, Exponent]) isScale() {}

// Binary is a power of two: Binary[[Exp0 - 12]byte] has 12 fraction bits.
type Binary[Exponent comparable] = Power[[2]byte, Exponent]

// Decimal is a power of ten: Decimal[[Exp0 - 2]byte] counts hundredths.
type Decimal[Exponent comparable] = Power[[10]byte, Exponent]

// Unit is exponent 0: a Fixed with it is an integer.
type Unit = Binary[[Exp0]byte]

// Frac8 has 8 fraction bits.
type Frac8 = Binary[[Exp0 - 8]byte]

// Frac15 has 15 fraction bits.
type Frac15 = Binary[[Exp0 - 15]byte]

// Frac16 has 16 fraction bits.
type Frac16 = Binary[[Exp0 - 16]byte]

// Frac31 has 31 fraction bits.
type Frac31 = Binary[[Exp0 - 31]byte]

// Frac32 has 32 fraction bits.
type Frac32 = Binary[[Exp0 - 32]byte]

// Centi counts hundredths.
type Centi = Decimal[[Exp0 - 2]byte]

// Milli counts thousandths.
type Milli = Decimal[[Exp0 - 3]byte]

// Micro counts millionths.
type Micro = Decimal[[Exp0 - 6]byte]

// Q15 is the usual format of 16-bit signals, from −1 to just under 1.
type Q15 = Fixed[int16, Frac15]

// Q31 is the same at 32 bits.
type Q31 = Fixed[int32, Frac31]

func radixOf[S Scale]() uint64 { return uint64(unsafe.Sizeof(*new(S)) / exponentSpan) }

func exponentOf[S Scale]() int { return int(unsafe.Sizeof(*new(S))%exponentSpan) - Exp0 }

// power is radix^exponent.
type power struct {
	radix    uint64
	exponent int
}

func powerOf[S Scale]() power {
	if radixOf[S]() < 2 {
		panic("numeric: a scale's radix must be 2 or more")
	}
	return power{radixOf[S](), exponentOf[S]()}
}

func (p power) inverse() power { return power{p.radix, -p.exponent} }

// smallDivisor is radix^−exponent if that is a whole number up to 2³², or else 0.
// It has no loop and no call, so that it inlines and folds to a constant.
func smallDivisor[S Scale]() uint64 {
	code := unsafe.Sizeof(*new(S))
	if n := 2*exponentSpan + Exp0 - code; n <= 32 {
		return 1 << n
	}
	if n := uint64(10*exponentSpan + Exp0 - code); n <= 9 {
		return (1 + n&1*9) * (1 + n>>1&1*99) * (1 + n>>2&1*9999) * (1 + n>>3*99999999)
	}
	return 0
}
