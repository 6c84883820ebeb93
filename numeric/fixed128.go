package numeric

import "math/big"

// Fixed128 is a [Fixed] whose representation is a signed integer of 128 bits, which
// holds any 38 decimal digits. Its zero value is 0, and == compares two of a type.
// As a [Number] it is an operand of [Compare] and of every With function. [ConvertWith128]
// and its like make one from other numbers, and [Fixed128.UnmarshalText] from text.
type Fixed128[S Scale] struct {
	_   [0]S
	rep uint128 // in two's complement
}

var (
	least128    = uint128{high: 1 << 63}
	greatest128 = uint128{1<<63 - 1, 1<<64 - 1}
)

// FromRep128 returns the T whose representation is high × 2⁶⁴ + low.
func FromRep128[T Fixed128[S], S Scale](high int64, low uint64) T {
	return T(Fixed128[S]{rep: uint128{uint64(high), low}})
}

// Rep returns the representation, which is high × 2⁶⁴ + low.
func (x Fixed128[S]) Rep() (high int64, low uint64) { return int64(x.rep.high), x.rep.low }

func (x Fixed128[S]) isNegative() bool { return int64(x.rep.high) < 0 }

func (x Fixed128[S]) magnitude() uint128 { return x.rep.negatedIf(x.isNegative()) }

func (x Fixed128[S]) value() value {
	step := stepOf[S]()
	v := value{negative: x.isNegative(), steps: x.magnitude(), unit: step.unit}
	steps, ok := v.steps.mul(step.multiplier)
	if !ok {
		return valueOfBig(new(big.Int).Mul(v.big(), new(big.Int).SetUint64(step.multiplier)), step.unit)
	}
	v.steps = steps
	return v
}

// fitted128 is [fitted] for a Fixed128.
func fitted128[S Scale](e exact, mode Mode) (Fixed128[S], bool) {
	magnitude, negative, huge := e.over(stepOf[S]().multiplier).round(mode)
	rep, ok := fit128(magnitude, negative, huge, mode)
	return Fixed128[S]{rep: rep}, ok
}

func fit128(magnitude uint128, negative, huge bool, mode Mode) (rep uint128, ok bool) {
	limit := greatest128
	if negative {
		limit = least128
	}
	ok = !huge && magnitude.cmp(limit) <= 0
	if !ok && mode&Saturate != 0 {
		return limit, false
	}
	return magnitude.negatedIf(negative), ok
}

// ConvertWith128 is [ConvertWith] for a result of 128 bits.
func ConvertWith128[T Fixed128[S], S Scale, X Number](x X, mode Mode) (result T, ok bool) {
	converted, ok := fitted128[S](x.value().in(powerOf[S]()), mode)
	return T(converted), ok
}

// AddWith128 is [AddWith] for a result of 128 bits.
func AddWith128[T Fixed128[S], S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	total, ok := fitted128[S](sum(a.value(), b.value(), powerOf[S]()), mode)
	return T(total), ok
}

// SubWith128 is [SubWith] for a result of 128 bits.
func SubWith128[T Fixed128[S], S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	difference, ok := fitted128[S](sum(a.value(), b.value().negated(), powerOf[S]()), mode)
	return T(difference), ok
}

// MulWith128 is [MulWith] for a result of 128 bits.
func MulWith128[T Fixed128[S], S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	multiplied, ok := fitted128[S](product(a.value(), b.value(), powerOf[S]()), mode)
	return T(multiplied), ok
}

// DivWith128 is [DivWith] for a result of 128 bits. It panics if b is 0.
func DivWith128[T Fixed128[S], S Scale, A, B Number](a A, b B, mode Mode) (result T, ok bool) {
	divided, ok := fitted128[S](quotient(a.value(), b.value(), powerOf[S]()), mode)
	return T(divided), ok
}

// Float returns the float64 nearest to x.
func (x Fixed128[S]) Float() float64 { return x.value().float() }

// Dynamic returns x exactly, with its scale as data.
func (x Fixed128[S]) Dynamic() Dynamic { return dynamicOf(x.value()) }

// Add returns x + y, wrapping on overflow.
func (x Fixed128[S]) Add(y Fixed128[S]) Fixed128[S] {
	x.rep, _ = x.rep.add(y.rep)
	return x
}

// Sub returns x − y, wrapping on overflow.
func (x Fixed128[S]) Sub(y Fixed128[S]) Fixed128[S] { return Fixed128[S]{rep: x.rep.sub(y.rep)} }

// Neg returns −x, wrapping on overflow.
func (x Fixed128[S]) Neg() Fixed128[S] { return Fixed128[S]{}.Sub(x) }

// Mul returns x × y, truncated toward zero and wrapping on overflow.
func (x Fixed128[S]) Mul(y Fixed128[S]) Fixed128[S] { return x.mulWith(y, TowardZero) }

// Div returns x ÷ y to the type's full precision, truncated toward zero and
// wrapping on overflow. It panics if y is 0.
func (x Fixed128[S]) Div(y Fixed128[S]) Fixed128[S] { return x.divWith(y, TowardZero) }

// AddSat returns x + y, clamped to the range of the type.
func (x Fixed128[S]) AddSat(y Fixed128[S]) Fixed128[S] {
	total := x.Add(y)
	if x.isNegative() == y.isNegative() && total.isNegative() != x.isNegative() {
		return x.limit()
	}
	return total
}

// SubSat returns x − y, clamped to the range of the type.
func (x Fixed128[S]) SubSat(y Fixed128[S]) Fixed128[S] {
	difference := x.Sub(y)
	if x.isNegative() != y.isNegative() && difference.isNegative() != x.isNegative() {
		return x.limit()
	}
	return difference
}

// limit is the end of the range on the side of x.
func (x Fixed128[S]) limit() Fixed128[S] {
	if x.isNegative() {
		return Fixed128[S]{rep: least128}
	}
	return Fixed128[S]{rep: greatest128}
}

// NegSat returns −x, clamped to the range of the type.
func (x Fixed128[S]) NegSat() Fixed128[S] { return Fixed128[S]{}.SubSat(x) }

// AbsSat returns |x|, clamped to the range of the type.
func (x Fixed128[S]) AbsSat() Fixed128[S] {
	if x.isNegative() {
		return x.NegSat()
	}
	return x
}

// MulSat returns x × y, rounded to nearest with ties upward, and clamped.
func (x Fixed128[S]) MulSat(y Fixed128[S]) Fixed128[S] { return x.mulWith(y, Nearest|Saturate) }

// DivSat returns x ÷ y, rounded to nearest with ties upward, and clamped.
// It panics if y is 0.
func (x Fixed128[S]) DivSat(y Fixed128[S]) Fixed128[S] { return x.divWith(y, Nearest|Saturate) }

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y.
func (x Fixed128[S]) Cmp(y Fixed128[S]) int { return x.rep.sub(least128).cmp(y.rep.sub(least128)) }

// Less reports whether x < y.
func (x Fixed128[S]) Less(y Fixed128[S]) bool { return x.Cmp(y) < 0 }

func (x Fixed128[S]) mulWith(y Fixed128[S], mode Mode) Fixed128[S] {
	result, _ := MulWith128[Fixed128[S]](x, y, mode)
	return result
}

func (x Fixed128[S]) divWith(y Fixed128[S], mode Mode) Fixed128[S] {
	result, _ := DivWith128[Fixed128[S]](x, y, mode)
	return result
}
