package numeric

import (
	"errors"
	"fmt"
	"strconv"
)

// ErrInexact is wrapped by the error of whatever would have to round, and refuses to.
var ErrInexact = errors.New("value would be rounded")

// Parse reads a decimal such as "-1.25" or "3e-2", and rounds it to the nearest T,
// ties to even. Its error wraps [strconv.ErrSyntax] or [strconv.ErrRange], and
// comes with 0. Every digit counts, and the time is linear in their number.
func Parse[T Fixed[R, S], R Integer, S Scale](text string) (T, error) {
	rep, _, err := parseRep[R](text, stepOf[S]())
	return T(Fixed[R, S]{rep: rep}), err
}

// ParseExact is [Parse] without rounding. If the decimal lies between two values
// of T, as "1.005" does in hundredths, it returns 0 and an error that wraps [ErrInexact].
func ParseExact[T Fixed[R, S], R Integer, S Scale](text string) (T, error) {
	rep, rounded, err := parseRep[R](text, stepOf[S]())
	if rounded {
		rep, err = 0, parseError(text, ErrInexact)
	}
	return T(Fixed[R, S]{rep: rep}), err
}

// MustParse is [Parse] for text in a program's source. It rounds in the same way,
// and panics with the error.
func MustParse[T Fixed[R, S], R Integer, S Scale](text string) T {
	x, err := Parse[T](text)
	if err != nil {
		panic(err)
	}
	return x
}

func parseRep[R Integer](text string, s step) (rep R, rounded bool, err error) {
	least, greatest := Limits[R]()
	wide, rounded, err := parseSteps(text, s, uint128{low: -uint64(least)}, uint128{low: uint64(greatest)})
	return R(wide.low), rounded, err
}

// parseSteps returns the nearest count of steps from −below to above, in two's complement.
func parseSteps(text string, s step, below, above uint128) (rep uint128, rounded bool, err error) {
	var l literal
	if !l.read(text) {
		return uint128{}, false, parseError(text, strconv.ErrSyntax)
	}
	steps, rest, ok := l.in(s)
	if ok && rest != noFraction && NearestEven.roundsAway(rest, l.negative, steps.low&1 == 1) {
		steps, ok = steps.add(uint128{low: 1})
	}
	room := above
	if l.negative {
		room = below
	}
	if !ok || steps.cmp(room) > 0 {
		return uint128{}, false, parseError(text, strconv.ErrRange)
	}
	return steps.negatedIf(l.negative), rest != noFraction, nil
}

// maxDynamicDigits bounds the text of a Dynamic, whose conversion is not linear.
const maxDynamicDigits = 10_000

var errManyDigits = fmt.Errorf("over %d digits: %w", maxDynamicDigits, strconv.ErrRange)

func parseDynamic(text string) (Dynamic, error) {
	var l literal
	if !l.read(text) {
		return Dynamic{}, parseError(text, strconv.ErrSyntax)
	}
	first, places := l.leadingZeros(), int64(len(l.fraction))-l.exponent
	if beforePoint := max(l.length()-first-places, 1); beforePoint+max(places, 0) > maxDynamicDigits {
		return Dynamic{}, parseError(text, errManyDigits)
	}
	unit := power{10, -int(places)}
	if l.length() <= wordDigits {
		return dynamicOf(value{negative: l.negative, steps: uint128{low: l.word}, unit: unit}), nil
	}
	rep := l.bigDigits(first, l.length())
	if l.negative {
		rep.Neg(rep)
	}
	return dynamicOfBig(rep, unit), nil
}

// parseError quotes a copy of the start of text, so that text neither escapes nor fills a log.
func parseError(text string, cause error) error {
	const shown = 48
	quoted := strconv.Quote(text[:min(len(text), shown)])
	if len(text) > shown {
		quoted += "..."
	}
	return fmt.Errorf("numeric: parsing %s: %w", quoted, cause)
}
