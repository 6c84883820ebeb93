package numeric

import "math"

// The elementary functions first estimate their result in floats. The last bits of
// that differ between CPUs, so it is taken only if everything within its doubt rounds
// to one step. The integer code is well inside that doubt, and would give the same step.

// floatDoubt bounds the relative error of an estimate, some ten times over.
const floatDoubt = 0x1p-46

// floatReach bounds the steps in 1, and their inverse, for which floats are tried.
const floatReach = 0x1p42

// estimate is a result in steps, and a bound on its error.
type estimate struct{ steps, doubt float64 }

// stepsInOne is 1 ÷ the step of S, rounded at most once, and whether floats are worth trying.
func stepsInOne[S Scale]() (one float64, ok bool) {
	one = inlined(func() float64 {
		if one := smallDivisor[S](); one != 0 {
			return float64(one)
		}
		return stepOf[S]().inOne()
	})
	return one, one != 0
}

// inOne is 0 beyond floatReach.
func (s step) inOne() float64 {
	raised, square := 1.0, float64(int64(s.unit.radix))
	for n := s.unit.digits(); n > 0; n >>= 1 {
		if n&1 == 1 {
			raised *= square
		}
		square *= square
	}
	switch {
	case raised > floatReach || s.multiplier > floatReach:
		return 0
	case s.unit.exponent > 0:
		return 1 / raised
	case s.multiplier > 1:
		return raised / float64(int64(s.multiplier))
	}
	return raised
}

// settle rounds and clamps e, and reports whether its doubt leaves that result alone.
func settle[R Integer](e estimate) (rep R, sure bool) {
	return inlinedSettling(func() (R, bool) {
		if whole, rest := splitWhole(e.steps); e.doubt < 0.5 && rest*rest < (0.5-e.doubt)*(0.5-e.doubt) {
			return SaturateCast[R](whole), true
		}
		least, greatest := Limits[R]()
		if e.steps-e.doubt > float64(greatest) {
			return greatest, true
		}
		return least, e.steps+e.doubt < float64(least)
	})
}

// inlinedSettling is the twin of [inlined] for settle.
func inlinedSettling[R Integer](body func() (R, bool)) (R, bool) { return body() }

// In the estimates, one is the number of steps in 1. Each doubt is at least
// floatDoubt of the result, so nothing over 2⁴⁵ steps is ever rounded by settle.

// estimateSine adds a number of quarter turns to x.
func estimateSine(x float64, quarters int64, one float64) estimate {
	// Further out, the doubt passes 2⁻⁶ and the table's reduction of x soon fails.
	const far = 1 << 40
	size := math.Abs(x)
	if size > far {
		return estimate{doubt: math.Inf(1)}
	}
	return estimate{tableSine(x, quarters, one), (1 + size) * (floatDoubt * one)}
}

func estimateExp2(x, one float64) estimate {
	// Beyond this the result is 0 or the greatest value, and must stay finite.
	const far = 256
	if math.Abs(x) > far {
		x = math.Copysign(far, x)
	}
	steps := tableExp2(x) * one
	return estimate{steps, floatDoubt * (1 + math.Abs(x)) * steps}
}

func estimateLog2(x, one float64) estimate {
	log := tableLog2(x)
	return estimate{log * one, floatDoubt * (1 + math.Abs(log)) * one}
}

func estimateAtan2(y, x, one float64) estimate {
	return estimate{math.Atan2(y, x) * one, floatDoubt * math.Pi * one}
}

// estimatePow takes an x above 0. A relative error in x grows y times.
func estimatePow(x, y, one float64) estimate {
	log := tableLog2(x)
	octavesDoubt := floatDoubt * math.Abs(y) * (1 + math.Abs(log))
	if octavesDoubt > 0x1p-10 {
		return estimate{doubt: math.Inf(1)}
	}
	// The integer code takes a result this near a tie for the tie, so it must decide.
	const nearTie = 2.0 / (1 << tieBits)
	e := estimateExp2(y*log, one)
	e.doubt += octavesDoubt*e.steps + nearTie
	return e
}
