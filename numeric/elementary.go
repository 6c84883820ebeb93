package numeric

import "math/bits"

// What no estimate settles is worked out on integers with 62 to 64 fraction bits,
// so every CPU gives the same result.
const (
	one62 = 1 << 62

	halfPi63   = 0xC90FDAA22168C235 // π/2 × 2⁶³
	ln2In64    = 0xB17217F7D1CF79AC // ln 2 × 2⁶⁴
	turnsHigh  = 0x28BE60DB9391054A // 2¹²⁸ ÷ 2π
	turnsLow   = 0x7F09D5F47D4D3770
	quarter    = 1 << 62 // of a turn
	log2Digits = 60
)

// Sin returns the sine of x radians, rounded to nearest and clamped.
// The error is at most half a step plus 2⁻⁵⁶.
func (x Fixed[R, S]) Sin() Fixed[R, S] {
	if one, ok := stepsInOne[S](); ok {
		if rep, sure := settle[R](estimateSine(float64(x.rep)/one, 0, one)); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return x.integerSin()
}

func (x Fixed[R, S]) integerSin() Fixed[R, S] {
	turn := turns(x.value())
	if x.rep < 0 {
		turn = -turn
	}
	return nearest[R, S](sine(turn))
}

// Cos returns the cosine of x radians, with the rounding and error of Sin.
func (x Fixed[R, S]) Cos() Fixed[R, S] {
	if one, ok := stepsInOne[S](); ok {
		if rep, sure := settle[R](estimateSine(float64(x.rep)/one, 1, one)); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return x.integerCos()
}

func (x Fixed[R, S]) integerCos() Fixed[R, S] {
	return nearest[R, S](sine(turns(x.value()) + quarter))
}

// Exp2 returns 2ˣ, rounded to nearest and clamped. The error is at most half a
// step plus 2⁻⁵⁸ of the result, and none if x is whole and the type holds the result.
func (x Fixed[R, S]) Exp2() Fixed[R, S] {
	if one, ok := stepsInOne[S](); ok {
		if rep, sure := settle[R](estimateExp2(float64(x.rep)/one, one)); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return x.integerExp2()
}

func (x Fixed[R, S]) integerExp2() Fixed[R, S] {
	magnitude, negative, huge := x.value().in(power{2, -64}).round(Down)
	// No scale reaches this far, so the result is then 0 or the greatest value.
	if far := uint64(exponentSpan * bits.Len64(powerOf[S]().radix)); huge || magnitude.high > far {
		magnitude = uint128{high: far}
	}
	if negative {
		magnitude = uint128{}.sub(magnitude)
	}
	return nearest[R, S](value{steps: uint128{low: exp2Fraction(magnitude.low)}, unit: power{2, int(int64(magnitude.high)) - 62}})
}

// Log2 returns the binary logarithm of x, rounded to nearest and clamped. The error
// is at most half a step plus 2⁻⁵⁸, that times 1 + |exponent| if the radix is no
// power of two. It panics unless x is above 0.
func (x Fixed[R, S]) Log2() Fixed[R, S] {
	if x.rep <= 0 {
		panic("numeric: logarithm of a number that is not above 0")
	}
	if one, ok := stepsInOne[S](); ok {
		if rep, sure := settle[R](estimateLog2(float64(x.rep)/one, one)); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return x.integerLog2()
}

func (x Fixed[R, S]) integerLog2() Fixed[R, S] {
	unit := powerOf[S]()
	ofUnit, _ := log2(unit.radix).mul(uint64(max(unit.exponent, -unit.exponent)))
	ofSteps, _ := log2(uint64(x.rep)).add(log2(stepOf[S]().multiplier))
	total := whole(false, ofSteps).plus(whole(unit.exponent < 0, ofUnit))
	result, _ := fitted[Fixed[R, S]](total.scaled(power{2, -log2Digits}, unit.inverse()), Nearest|Saturate)
	return result
}

func nearest[R Integer, S Scale](v value) Fixed[R, S] {
	result, _ := fitted[Fixed[R, S]](v.in(powerOf[S]()), Nearest|Saturate)
	return result
}

func highProduct(a, b uint64) uint64 { return wideProduct(a, b).high }

// turns is the fraction of a whole turn in |radians|, times 2⁶⁴. It is right up to 2⁶⁵
// radians. A type that goes further has steps over 2, so its sines all round to 0.
func turns(radians value) uint64 {
	magnitude, _, huge := radians.in(power{2, -64}).round(TowardZero)
	turn := magnitude.high*turnsHigh + highProduct(magnitude.high, turnsLow) + highProduct(magnitude.low, turnsHigh)
	if huge {
		turn += turnsLow // those of the 2⁶⁴ radians that magnitude lacks
	}
	return turn
}

// inverses[n] is 2⁶⁴ ÷ n, which spares the series their divisions.
var inverses = func() (table [48]uint64) {
	for n := 1; n < len(table); n++ {
		table[n] = (1<<64 - 1) / uint64(n)
	}
	return table
}()

func sine(turn uint64) value {
	intoQuadrant := turn % quarter
	if turn&quarter != 0 {
		intoQuadrant = quarter - intoQuadrant
	}
	mul62 := func(a, b uint64) uint64 { return wideProduct(a, b).shr(62).low }
	angle := wideProduct(intoQuadrant, halfPi63).shr(63).low
	square, series := mul62(angle, angle), uint64(one62)
	for n := 24; n > 0; n -= 2 {
		series = one62 - mul62(series, highProduct(highProduct(square, inverses[n]), inverses[n+1]))
	}
	return value{negative: turn >= 2*quarter, steps: uint128{low: min(mul62(angle, series), one62)}, unit: power{2, -62}}
}

// exp2Fraction is 2^(fraction ÷ 2⁶⁴), times 2⁶².
func exp2Fraction(fraction uint64) uint64 {
	natural, series := highProduct(fraction, ln2In64), uint64(one62)
	for n := 18; n > 0; n-- {
		series = one62 + highProduct(series, highProduct(natural, inverses[n]))
	}
	return series
}

// log2 has log2Digits fraction bits. Each squaring of the mantissa gives one.
func log2(n uint64) uint128 {
	top := bits.Len64(n) - 1
	mantissa, digits := n<<(63-top), uint64(0)
	if mantissa != 1<<63 {
		for range log2Digits {
			square := wideProduct(mantissa, mantissa)
			digit := square.high >> 63
			digits = digits<<1 | digit
			mantissa = square.high<<(digit^1) | square.low>>63&^digit
		}
	}
	result := uint128{low: uint64(top)}.shl(log2Digits)
	result.low |= digits
	return result
}
