package numeric

// Mode says how a result is made to fit its type: one rounding, joined by | to
// Saturate if it is not to wrap. The zero Mode truncates and wraps. Roundings are not
// flags: Nearest|Up is not a Mode, and ties go upward with Nearest alone.
type Mode uint8

// The roundings, and Saturate.
const (
	TowardZero  Mode = iota // −2.5 gives −2
	Down                    // −2.5 gives −3
	Nearest                 // ties upward: −2.5 gives −2, and 2.5 gives 3
	NearestEven             // ties to even: 2.5 gives 2, and 3.5 gives 4
	Up                      // 2.1 gives 3, and −2.5 gives −2
	NearestAway             // ties away from zero: 2.5 gives 3, and −2.5 gives −3

	Saturate Mode = 1 << 4 // clamp, instead of keeping the low bits
)

// fraction is what a division left over, measured against one half.
type fraction uint8

const (
	noFraction fraction = iota
	underHalf
	exactlyHalf
	overHalf
)

// fractionOf takes the remainder's comparison with half the divisor.
func fractionOf(isZero bool, againstHalf int) fraction {
	if isZero {
		return noFraction
	}
	return fraction(int(exactlyHalf) + againstHalf)
}

// roundsAway reports whether a truncated magnitude must grow by one.
func (m Mode) roundsAway(rest fraction, negative, odd bool) bool {
	switch m &^ Saturate {
	case Down:
		return negative && rest != noFraction
	case Nearest:
		return rest == overHalf || rest == exactlyHalf && !negative
	case NearestEven:
		return rest == overHalf || rest == exactlyHalf && odd
	case Up:
		return !negative && rest != noFraction
	case NearestAway:
		return rest >= exactlyHalf
	}
	return false
}

// fit rounds e to an R, and reports whether the rounded value was in range.
func fit[R Integer](e exact, mode Mode) (R, bool) {
	magnitude, negative, huge := e.round(mode)
	least, greatest := Limits[R]()
	rep, limit, room := R(magnitude.low), greatest, uint64(greatest)
	if negative {
		rep, limit, room = -rep, least, -uint64(least)
	}
	ok := !huge && magnitude.high == 0 && magnitude.low <= room
	if !ok && mode&Saturate != 0 {
		return limit, false
	}
	return rep, ok
}
