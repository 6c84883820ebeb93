package numeric

import "math/bits"

// Round returns x rounded by the mode to so many decimal places, and whether that was
// in range. Places of −2 round to hundreds. Where the type cannot hold that decimal,
// as a binary one cannot hold 0.1, the result is its nearest value.
func (x Fixed[R, S]) Round(places int, mode Mode) (rounded Fixed[R, S], ok bool) {
	back := NearestEven | mode&Saturate
	if one := (power{10, -places}).denominator(); one != 0 {
		toPlaces := targetOf[int64, Unit](mode)
		toPlaces.one = one
		if count, first := convertWord(x.word().operand(), toPlaces); first == inRange {
			decimal := operand{count, uint64(int64(count) >> 63), one}
			if rep, second := convertWord(decimal, targetOf[R, S](back)); second != tooWide {
				return Fixed[R, S]{rep: R(rep)}, second == inRange
			}
		}
	}
	return fitted[Fixed[R, S]](x.value().toPlaces(places, mode).in(powerOf[S]()), back)
}

// Floor is [Fixed.Round] with Down|Saturate. Floor(0) is the whole number at or below x.
func (x Fixed[R, S]) Floor(places int) (floor Fixed[R, S], ok bool) {
	return x.Round(places, Down|Saturate)
}

// Ceil is [Fixed.Round] with Up|Saturate. Ceil(0) is the whole number at or above x.
func (x Fixed[R, S]) Ceil(places int) (ceiling Fixed[R, S], ok bool) {
	return x.Round(places, Up|Saturate)
}

// Round is [Fixed.Round] at 128 bits.
func (x Fixed128[S]) Round(places int, mode Mode) (rounded Fixed128[S], ok bool) {
	return fitted128[S](x.value().toPlaces(places, mode).in(powerOf[S]()), NearestEven|mode&Saturate)
}

// toPlaces rounds a Fixed or a Fixed128 to a count of 10^−places.
func (v value) toPlaces(places int, mode Mode) value {
	// Past reach, more places change no step, and fewer give 0 or what is far out of range.
	reach := int(v.unit.digits())*bits.Len64(v.unit.radix) + 256
	unit := power{10, -min(max(places, -reach), reach)}
	count := v.in(unit)
	magnitude, negative, huge := count.round(mode)
	if huge {
		return valueOfBig(roundRat(count.rat(), mode), unit)
	}
	return value{negative: negative, steps: magnitude, unit: unit}
}
