package numeric

import "math/big"

// Number is any [Fixed], [Fixed128] or [Dynamic].
type Number interface {
	value() value
	word() word
}

// value is any Number without its type: exactly ±steps × unit. The numerator of a
// Ratio is already multiplied into steps.
//
// Every operation that has no fast path goes the same way. It takes x.value(), makes
// an [exact] count of the result's unit, and rounds that once:
//
//	fitted[T](x.value().in(powerOf[S]()), mode)     // to a Fixed
//	fitted128[S](x.value().in(powerOf[S]()), mode)  // to a Fixed128
//	dynamicOf(v)                                    // to a Dynamic, which needs no rounding
//	x.value().in(ones).rat()                        // to a big.Rat
type value struct {
	negative bool
	steps    uint128
	large    *big.Int // takes the place of steps from 2¹²⁸ up; never changed
	unit     power
}

func valueOf[R Integer](rep R, unit power) value {
	if rep < 0 {
		return value{negative: true, steps: uint128{low: -uint64(rep)}, unit: unit}
	}
	return value{steps: uint128{low: uint64(rep)}, unit: unit}
}

func valueOfBig(rep *big.Int, unit power) value {
	if rep.BitLen() > 128 {
		return value{negative: rep.Sign() < 0, large: new(big.Int).Abs(rep), unit: unit}
	}
	return value{negative: rep.Sign() < 0, steps: lowBits(rep), unit: unit}
}

// Inlined, this would be compiled many times over for each type that a program uses.
//
//go:noinline
func (x Fixed[R, S]) value() value {
	step := stepOf[S]()
	v := valueOf(x.rep, step.unit)
	v.steps = wideProduct(v.steps.low, step.multiplier)
	return v
}

// isWord reports whether steps.low is all of the steps.
func (v value) isWord() bool { return v.large == nil && v.steps.high == 0 }

// big is ±steps, and the caller's to change.
func (v value) big() *big.Int {
	n := v.steps.big()
	if v.large != nil {
		n.Set(v.large)
	}
	if v.negative {
		n.Neg(n)
	}
	return n
}

func (v value) negated() value {
	v.negative = !v.negative
	return v
}

// count is ±steps.
func (v value) count() exact {
	if v.large != nil {
		return exact{large: new(big.Rat).SetInt(v.big())}
	}
	return whole(v.negative, v.steps)
}

// in returns v counted in another unit.
func (v value) in(unit power) exact { return v.count().scaled(v.unit, unit.inverse()) }

// product is a × b, counted in unit. So are quotient and sum.
func product(a, b value, unit power) exact {
	if a.steps.high != 0 {
		a, b = b, a
	}
	steps, ok := b.steps.mul(a.steps.low)
	e := whole(a.negative != b.negative, steps)
	if !ok || !a.isWord() || b.large != nil {
		e = exact{large: new(big.Rat).SetInt(new(big.Int).Mul(a.big(), b.big()))}
	}
	return e.scaled(a.unit, b.unit, unit.inverse())
}

func quotient(a, b value, unit power) exact {
	b.mustNotBeZero()
	e := exact{negative: a.negative != b.negative, numerator: a.steps, divisor: b.steps.low}
	if a.large != nil || !b.isWord() {
		e = exact{large: new(big.Rat).SetFrac(a.big(), b.big())}
	}
	return e.scaled(a.unit, b.unit.inverse(), unit.inverse())
}

// mustNotBeZero raises the panic of Go's own division by zero.
func (v value) mustNotBeZero() {
	if v.isWord() {
		_ = 1 / v.steps.low
	}
}

func sum(a, b value, unit power) exact {
	if a.unit.radix != b.unit.radix {
		return a.in(unit).plus(b.in(unit))
	}
	finer := power{a.unit.radix, min(a.unit.exponent, b.unit.exponent)}
	return a.in(finer).plus(b.in(finer)).scaled(finer, unit.inverse())
}
