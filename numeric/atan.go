package numeric

import "math/bits"

// Atan2 returns the arc tangent of x ÷ run in radians, from −π to π by the signs of
// both, as [math.Atan2] does. It is rounded to nearest and clamped, and two zeros
// give 0. The error is at most half a step plus 2⁻⁵⁸. For a type that cannot hold π,
// such as [Q15], use [Complex.Phase].
func (x Fixed[R, S]) Atan2(run Fixed[R, S]) Fixed[R, S] { return angleOf[R, S](x.rep, run.rep) }

// angleOf takes a point in any one unit.
func angleOf[R Integer, S Scale, I Integer](y, x I) Fixed[R, S] {
	if one, ok := stepsInOne[S](); ok {
		if rep, sure := settle[R](estimateAtan2(float64(y), float64(x), one)); sure {
			return Fixed[R, S]{rep: rep}
		}
	}
	return integerAtan2[R, S](y, x)
}

// Angles have 62 fraction bits.
const (
	pi62        = halfPi63
	halfPi62    = halfPi63 / 2
	quarterPi62 = halfPi63 / 4

	tanEighthPi64 = 0x6A09E667F3BCC908 // (√2 − 1) × 2⁶⁴
)

func integerAtan2[R Integer, S Scale, I Integer](y, x I) Fixed[R, S] {
	rise, run := valueOf(y, ones).steps.low, valueOf(x, ones).steps.low
	angle := octantAngle(min(rise, run), max(rise, run))
	if rise > run {
		angle = halfPi62 - angle
	}
	if x < 0 {
		angle = pi62 - angle
	}
	return nearest[R, S](value{negative: y < 0, steps: uint128{low: angle}, unit: power{2, -62}})
}

// octantAngle is atan(rise ÷ run), for a rise of at most run.
func octantAngle(rise, run uint64) uint64 {
	switch rise {
	case 0:
		return 0
	case run:
		return quarterPi62
	}
	slope, _ := bits.Div64(rise, 0, run)
	if slope <= tanEighthPi64 {
		return smallAngle(slope)
	}
	// atan t = π/4 − atan((1 − t) ÷ (1 + t)), with both halved to fit.
	mirrored, _ := bits.Div64(-slope>>1, 0, 1<<63+slope>>1)
	return quarterPi62 - smallAngle(mirrored)
}

// smallAngle sums t − t³/3 + t⁵/5 − … for a t of 64 fraction bits, up to tan(π/8).
func smallAngle(t uint64) uint64 {
	square, tail := highProduct(t, t), uint64(0)
	for n := len(inverses) - 1; n > 1; n -= 2 {
		tail = highProduct(square, inverses[n]-tail)
	}
	return (t - highProduct(t, tail)) >> 2
}
