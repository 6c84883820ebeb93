package numeric

import (
	"errors"
	"math"
)

// Factor is a gain: a Q31 mantissa times 2 to the power of a shift, so that it can
// pass 1. The zero value is 0. Powers of two from 2⁻³¹ up are exact.
type Factor struct {
	mantissa Q31  // at least ½ if shift is above 0
	shift    uint // 0 to 31
	exact    float64
}

var errFactorRange = errors.New("numeric: a factor must be at least 0 and under 2³¹")

// NewFactor returns the Factor for f, which must be at least 0 and under 2³¹.
func NewFactor(f float64) (Factor, error) {
	if !(f >= 0 && f < 1<<31-0.5) {
		return Factor{}, errFactorRange
	}
	for shift := 0; ; shift++ {
		if mantissa, ok := FromFloatWith[Q31](math.Ldexp(f, -shift), NearestEven); ok {
			return Factor{mantissa, uint(shift), math.Abs(f)}, nil
		}
	}
}

// Decibels returns the Factor 10^(dB/20), the same on every CPU. It must be
// under 2³¹, which is 186.6 dB.
func Decibels(dB float64) (Factor, error) {
	if math.IsNaN(dB) || dB > 200 {
		return Factor{}, errFactorRange
	}
	octaves := float64(max(dB, -400) * (math.Ln10 / math.Ln2 / 20))
	floor := math.Floor(octaves)
	mantissa := FromFloat[Fixed[int64, Binary[[Exp0 - 60]byte]]](octaves - floor).Exp2()
	return NewFactor(math.Ldexp(mantissa.Float(), int(floor)))
}

// Float returns the number that f was made from, for float samples.
func (f Factor) Float() float64 { return f.exact }

// Q31 returns f as mantissa × 2^shift, rounded to nearest, ties to even.
func (f Factor) Q31() (mantissa Q31, shift uint) { return f.mantissa, f.shift }

// Q15 returns f as mantissa × 2^shift, rounded to nearest, ties to even. That is
// fine enough to scale 16-bit signed samples to within one step.
func (f Factor) Q15() (mantissa Q15, shift uint) {
	if mantissa, ok := ConvertWith[Q15](f.mantissa, NearestEven); ok {
		return mantissa, f.shift
	}
	return Q15{rep: 1 << 14}, f.shift + 1
}

// Apply returns sample × f, rounded to nearest with ties upward. It cannot overflow.
func (f Factor) Apply(sample int32) int64 {
	right := (31 - f.shift) & 63
	return (int64(sample)*int64(f.mantissa.rep) + 1<<right>>1) >> right
}
