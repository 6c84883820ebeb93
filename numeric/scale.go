package numeric

import "unsafe"

// Scale is what one step of a representation is worth. [Power] and [Ratio] make one.
// A struct that embeds a Scale is the same step under a new type, which keeps one
// currency apart from another:
//
//	type USD struct{ numeric.Centi }
//
// No value of a Scale is ever made, so other fields are of no use. They make arithmetic
// slow, and can make it wrong if they take 1 KiB in all, or more than Exp0 + exponent bytes.
type Scale interface {
	comparable
	isScale()
}

// Exp0 is the array length that stands for exponent 0 in a [Power].
const Exp0 = exponentSpan / 2

const exponentSpan = 4096

// The size of a Power is the sum of its two lengths by these weights. The second is −1 modulo
// the first, so the remainder gives exponents under 1024. Any other size reads as a radix over
// 10, which no fast path takes: a greater exponent adds exponentWeight to the radix, and each
// byte of an embedding struct adds 9. The sum must stay under the compiler's limit of 1 GiB.
const (
	radixWeight    = Exp0 + 1024
	exponentWeight = 9*radixWeight - 1
)

// Power makes a [Scale]. Go has no integer type parameters, so both numbers are
// lengths of byte arrays. This is 3⁻⁴:
//
//	type Ternary4 = numeric.Power[[3]byte, [numeric.Exp0 - 4]byte]
//
// The radix is from 2 to about 300,000, and the exponent from −2048 to 2047. Outside that, a type
// fails to compile, or whatever depends on its scale panics. No value of a Power is ever made.
type Power[Radix, Exponent comparable] struct {
	// The size of the type holds both numbers, and the compiler folds it.
	_ [exponentWeight]Exponent
	_ [radixWeight]Radix
}

func (Power[Radix, Exponent]) isScale() {}

func (*Power[Radix, Exponent]) step() step {
	if lengthOf[Radix]() < 2 {
		panic("numeric: a scale's radix must be 2 or more")
	}
	if lengthOf[Exponent]() >= exponentSpan {
		panic("numeric: a scale's exponent must be from -2048 to 2047")
	}
	return step{1, power{lengthOf[Radix](), int(lengthOf[Exponent]()) - Exp0}}
}

// Ratio makes a [Scale] whose step is any fraction. Both numbers are lengths of byte
// arrays, and at least 1, or else whatever depends on the scale panics.
//
//	type Samples = numeric.Ratio[[1]byte, [44100]byte] // of a second
//	type Inches = numeric.Ratio[[254]byte, [10000]byte] // in metres
type Ratio[Numerator, Denominator comparable] struct {
	_ [0]Numerator
	_ [0]Denominator
}

func (Ratio[Numerator, Denominator]) isScale() {}

func (Ratio[Numerator, Denominator]) step() step {
	numerator, denominator := lengthOf[Numerator](), lengthOf[Denominator]()
	if numerator == 0 || denominator == 0 {
		panic("numeric: both numbers of a ratio must be 1 or more")
	}
	if denominator == 1 {
		return step{numerator, ones}
	}
	return step{numerator, power{denominator, -1}}
}

func lengthOf[Array comparable]() uint64 { return uint64(unsafe.Sizeof(*new(Array))) }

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
