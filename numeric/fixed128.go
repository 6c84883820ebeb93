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

// Min128 is [Min] for a type of 128 bits.
func Min128[T Fixed128[S], S Scale]() T { return T(Fixed128[S]{rep: least128}) }

// Max128 is [Max] for a type of 128 bits.
func Max128[T Fixed128[S], S Scale]() T { return T(Fixed128[S]{rep: greatest128}) }

// Resolution128 is [Resolution] for a type of 128 bits.
func Resolution128[T Fixed128[S], S Scale]() T { return FromRep128[T](0, 1) }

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

// Int returns the whole part of x, wrapping if an int64 cannot hold it.
// To learn whether it can, use [ConvertWith].
func (x Fixed128[S]) Int() int64 {
	n, _ := fit[int64](x.value().in(ones), TowardZero)
	return n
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

// Mod returns what is left of x after taking y from it a whole number of times.
// It is exact and has the sign of x. It panics if y is 0.
func (x Fixed128[S]) Mod(y Fixed128[S]) Fixed128[S] {
	n, d := x.magnitude(), y.magnitude()
	_, rest := int256{w1: n.high, w0: n.low}.divMod(int256{w1: d.high, w0: d.low})
	return Fixed128[S]{rep: rest.low().negatedIf(x.isNegative())}
}

// And returns the bitwise and of the representations.
func (x Fixed128[S]) And(y Fixed128[S]) Fixed128[S] {
	return Fixed128[S]{rep: uint128{x.rep.high & y.rep.high, x.rep.low & y.rep.low}}
}

// Or returns the bitwise or of the representations.
func (x Fixed128[S]) Or(y Fixed128[S]) Fixed128[S] {
	return Fixed128[S]{rep: uint128{x.rep.high | y.rep.high, x.rep.low | y.rep.low}}
}

// Xor returns the bitwise exclusive or of the representations.
func (x Fixed128[S]) Xor(y Fixed128[S]) Fixed128[S] {
	return Fixed128[S]{rep: uint128{x.rep.high ^ y.rep.high, x.rep.low ^ y.rep.low}}
}

// Not returns the bitwise complement of the representation.
func (x Fixed128[S]) Not() Fixed128[S] { return Fixed128[S]{rep: uint128{^x.rep.high, ^x.rep.low}} }

// Shl returns x × 2ⁿ, wrapping on overflow.
func (x Fixed128[S]) Shl(n uint) Fixed128[S] { return Fixed128[S]{rep: x.rep.shl(n)} }

// Shr returns x ÷ 2ⁿ, rounded down as Go's >> does.
func (x Fixed128[S]) Shr(n uint) Fixed128[S] {
	if x.isNegative() { // the zeros that come in must be ones
		return Fixed128[S]{rep: x.Not().rep.shr(n)}.Not()
	}
	return Fixed128[S]{rep: x.rep.shr(n)}
}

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
