package numeric

import (
	"math"
	"math/big"
	"sync"
)

// Pow returns xʸ, rounded to nearest with ties upward, and clamped. The error is at
// most half a step plus 2⁻³² of a step, so a result that the type holds is exact.
// 0⁰ is 1. It panics if x is 0 and y is negative, or x is negative and y is not whole.
func (x Fixed[R, S]) Pow(y Fixed[R, S]) Fixed[R, S] {
	if one, ok := stepsInOne[S](); ok && x.rep != 0 {
		e := estimatePow(math.Abs(float64(x.rep))/one, float64(y.rep)/one, one)
		if x.rep < 0 && isOddPower(y.value()) {
			e.steps = -e.steps
		}
		if rep, sure := settle[R](e); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return x.integerPow(y)
}

func (x Fixed[R, S]) integerPow(y Fixed[R, S]) Fixed[R, S] {
	result, _ := fitted[Fixed[R, S]](powSteps(x.value(), y.value()), Nearest|Saturate)
	return result
}

// isOddPower is for the power of a negative number, which must be whole.
func isOddPower(y value) bool {
	below, _, _ := y.in(ones).round(Down)
	if above, _, _ := y.negated().in(ones).round(Down); above != below {
		panic("numeric: a negative number to a power that is not whole")
	}
	return below.low&1 == 1
}

const (
	// powBits is the fraction bits of the logarithms: 128 for the result, 128 that
	// a great y takes, and the rest for the series' errors and the tie.
	powBits = 320
	// powReach is a number of octaves, either way from one step, that no result has.
	powReach = 130
	// tieBits says how near a tie a result is taken to be that tie, as 1.05² is in thousandths.
	tieBits = 33
)

// powSteps is xʸ in steps of x, as e^(y ln x − ln step).
func powSteps(x, y value) exact {
	base, exponent := x.in(ones).rat(), y.in(ones).rat()
	switch {
	case exponent.Sign() == 0:
		return Int(1).value().in(x.unit)
	case base.Sign() == 0 && exponent.Sign() < 0:
		panic("numeric: 0 to a negative power")
	case base.Sign() == 0:
		return x.in(x.unit)
	}
	log := naturalLog(new(big.Rat).Abs(base))
	log.Mul(log, exponent.Num()).Quo(log, exponent.Denom())
	steps := naturalExp(log.Sub(log, naturalLog(x.unit.rat())))
	if base.Sign() < 0 && isOddPower(y) {
		steps.Neg(steps)
	}
	steps.Rsh(steps, powBits-tieBits).Add(steps, big.NewInt(1))
	return exact{large: new(big.Rat).SetFrac(steps, big.NewInt(1<<tieBits))}
}

var preciseLog2 = sync.OnceValue(func() *big.Int { return logOfRatio(big.NewInt(2), big.NewInt(1)) })

// naturalLog takes an r above 0, and gives powBits fraction bits.
func naturalLog(r *big.Rat) *big.Int {
	octaves := r.Num().BitLen() - r.Denom().BitLen()
	log := logOfRatio(new(big.Int).Lsh(r.Num(), uint(max(0, -octaves))), new(big.Int).Lsh(r.Denom(), uint(max(0, octaves))))
	return log.Add(log, new(big.Int).Mul(preciseLog2(), big.NewInt(int64(octaves))))
}

// logOfRatio is ln(a ÷ b) for a ratio from ½ to 2, as 2 atanh((a − b) ÷ (a + b)).
func logOfRatio(a, b *big.Int) *big.Int {
	term := new(big.Int).Sub(a, b)
	term.Abs(term).Lsh(term, powBits).Quo(term, new(big.Int).Add(a, b))
	square := new(big.Int).Mul(term, term)
	square.Rsh(square, powBits)
	var total, scratch, rest big.Int
	for n := int64(1); term.Sign() > 0; n += 2 {
		scratch.QuoRem(term, big.NewInt(n), &rest)
		total.Add(&total, &scratch)
		term.Rsh(scratch.Mul(term, square), powBits)
	}
	return total.Mul(&total, big.NewInt(int64(2*a.Cmp(b))))
}

// naturalExp takes and gives powBits fraction bits. It stops growing at powReach.
func naturalExp(log *big.Int) *big.Int {
	octaves, within := new(big.Int).DivMod(log, preciseLog2(), new(big.Int))
	if octaves.CmpAbs(big.NewInt(powReach)) > 0 {
		octaves.SetInt64(int64(octaves.Sign()) * powReach)
	}
	term := new(big.Int).Lsh(big.NewInt(1), powBits)
	var total, scratch, rest big.Int
	for n := int64(1); term.Sign() > 0; n++ {
		total.Add(&total, term)
		term.QuoRem(scratch.Rsh(scratch.Mul(term, within), powBits), big.NewInt(n), &rest)
	}
	return total.Rsh(total.Lsh(&total, uint(powReach+octaves.Int64())), powReach)
}
