package numeric

import (
	"fmt"
	"io"
	"math/big"
	"strings"
)

// Format serves package fmt. %v and %s give String. %f, %e and %g print the exact
// value, rounding ties to even as they do for floats. Width and flags work as for floats.
func (x Fixed[R, S]) Format(state fmt.State, verb rune) { x.value().format(state, verb) }

// Format prints x as [Fixed.Format] does.
func (x Fixed128[S]) Format(state fmt.State, verb rune) { x.value().format(state, verb) }

// Format prints d as [Fixed.Format] does.
func (d Dynamic) Format(state fmt.State, verb rune) { d.value().format(state, verb) }

func (v value) format(state fmt.State, verb rune) {
	places, hasPlaces := state.Precision()
	var text string
	switch {
	case verb == 's' || verb == 'v' && !hasPlaces || (verb == 'g' || verb == 'G') && !hasPlaces:
		text = v.String()
	case verb == 'f' || verb == 'F' || verb == 'e' || verb == 'E':
		if !hasPlaces {
			places = 6
		}
		text = v.decimal(places)
		if verb == 'e' || verb == 'E' {
			text = v.significant(places+1).Text(byte(verb), places)
		}
	case verb == 'g' || verb == 'v':
		text = v.significant(max(places, 1)).Text('g', max(places, 1))
	case verb == 'G':
		text = v.significant(max(places, 1)).Text('G', max(places, 1))
	default:
		_, _ = fmt.Fprintf(state, "%%!%c(numeric.Fixed=%s)", verb, v.String())
		return
	}
	_, _ = io.WriteString(state, padded(text, state, verb))
}

// significant rounds v in decimal, so that a binary float cannot move a tie.
func (v value) significant(digits int) *big.Float {
	r := v.in(ones).rat()
	magnitude := new(big.Rat).Abs(r)
	lead := len(magnitude.Num().String()) - len(magnitude.Denom().String())
	if magnitude.Cmp(power{10, lead}.rat()) < 0 {
		lead--
	}
	unit := power{10, lead + 1 - digits}
	rounded := new(big.Rat).SetInt(roundRat(v.in(unit).rat(), NearestEven))
	return new(big.Float).SetPrec(uint(4*digits + 64)).SetRat(rounded.Mul(rounded, unit.rat()))
}

func padded(text string, state fmt.State, verb rune) string {
	sign := ""
	switch {
	case text[0] == '-':
		sign, text = "-", text[1:]
	case state.Flag('+') && verb != 'v':
		sign = "+"
	case state.Flag(' '):
		sign = " "
	}
	width, _ := state.Width()
	room := max(0, width-len(sign)-len(text))
	switch {
	case state.Flag('-'):
		return sign + text + strings.Repeat(" ", room)
	case state.Flag('0'):
		return sign + strings.Repeat("0", room) + text
	}
	return strings.Repeat(" ", room) + sign + text
}
