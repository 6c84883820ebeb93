package numeric

import "cmp"

// Compare returns −1, 0 or +1 as a is less than, equal to or greater than b.
// It is exact for any two scales.
func Compare[A, B Number](a A, b B) int {
	x, y := a.word().operand(), b.word().operand()
	if x.one == 0 || y.one == 0 {
		return a.value().cmp(b.value())
	}
	left, right := x.times(y.one), y.times(x.one)
	if left.high != right.high {
		return cmp.Compare(int64(left.high), int64(right.high))
	}
	return cmp.Compare(left.low, right.low)
}

func (v value) cmp(w value) int {
	sign, other := v.count().sign(), w.count().sign()
	if sign != other || sign == 0 {
		return cmp.Compare(sign, other)
	}
	if w.large != nil {
		return sum(v, w.negated(), w.unit).sign()
	}
	// In the unit of w, the magnitude of v lies between two whole numbers.
	v.negative = false
	count := v.in(w.unit)
	floor, _, huge := count.round(Down)
	if huge {
		return sign
	}
	if order := floor.cmp(w.steps); order != 0 {
		return sign * order
	}
	if ceiling, _, _ := count.round(Up); ceiling != floor {
		return sign
	}
	return 0
}
