package numeric

import (
	"math"
	"unsafe"
)

// Int returns n as a Fixed with exponent 0, for use as an operand.
func Int[I Integer](n I) Fixed[I, Unit] { return Fixed[I, Unit]{rep: n} }

// FromInt returns n as a T, truncated toward zero and wrapping on overflow.
// For another mode, pass [Int] to [ConvertWith].
func FromInt[T Fixed[R, S], R Integer, S Scale, I Integer](n I) T { return Convert[T](Int(n)) }

// Int returns the whole part of x, wrapping if an int64 cannot hold it.
func (x Fixed[R, S]) Int() int64 { return Convert[Fixed[int64, Unit]](x).rep }

// Convert returns x as a T, truncated toward zero and wrapping on overflow.
func Convert[T Fixed[R, S], R Integer, S Scale, RX Integer, SX Scale](x Fixed[RX, SX]) T {
	return T(Fixed[R, S]{rep: inlined(func() R {
		if n := exponentOf[SX]() - exponentOf[S](); radixOf[S]() == 2 && radixOf[SX]() == 2 && n > -63 {
			if isSigned[RX]() {
				return R(int64(x.rep) << max(n, 0) / (1 << max(-n, 0)))
			}
			return R(uint64(x.rep) << max(n, 0) >> max(-n, 0))
		}
		return convertTruncated[R, S](x)
	})})
}

//go:noinline
func convertTruncated[R Integer, S Scale, RX Integer, SX Scale](x Fixed[RX, SX]) R {
	result, _ := ConvertWith[Fixed[R, S]](x, TowardZero)
	return result.rep
}

// FromFloat returns f as a T, truncated toward zero. It saturates, because Go
// leaves a float out of range undefined, and NaN gives 0.
func FromFloat[T Fixed[R, S], R Integer, S Scale, F Float](f F) T {
	if radixOf[S]() == 2 {
		return T(Fixed[R, S]{rep: SaturateFloat[R](math.Ldexp(float64(f), -exponentOf[S]()))})
	}
	result, _ := FromFloatWith[T](f, Saturate)
	return result
}

// FromFloatWith returns the exact value of f as a T by the mode, and whether it
// was in range. NaN gives 0, and an infinity the nearer limit; neither is in range.
// Without [Saturate] it wraps, so that 1.0 becomes −1 as a [Q15].
func FromFloatWith[T Fixed[R, S], R Integer, S Scale, F Float](f F, mode Mode) (result T, ok bool) {
	if wide := float64(f); math.IsNaN(wide) || math.IsInf(wide, 0) {
		return T(Fixed[R, S]{rep: SaturateFloat[R](f)}), false
	}
	mantissa, exponent := math.Frexp(float64(f))
	return fitted[T](valueOf(int64(mantissa*(1<<53)), power{2, exponent - 53}).in(powerOf[S]()), mode)
}

// Float returns the float64 nearest to x. Arithmetic with a float starts here.
func (x Fixed[R, S]) Float() float64 {
	if one := smallDivisor[S](); one != 0 && (unsafe.Sizeof(x) < 8 || radixOf[S]() == 2) {
		return float64(x.rep) / float64(one)
	}
	return x.value().float()
}

func (v value) float() float64 {
	// Two exact floats and one division round once.
	if e := v.in(ones); e.large == nil && e.numerator.high == 0 && e.numerator.low|e.divisor < 1<<53 && e.shift < 900 {
		return float64(e.sign()) * math.Ldexp(float64(e.numerator.low)/float64(e.divisor), -int(e.shift))
	}
	f, _ := v.in(ones).rat().Float64()
	return f
}
