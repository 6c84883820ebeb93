package numeric

import (
	"cmp"
	"math/big"
)

// value is any fixed-point number, without its type: ±steps × unit.
type value struct {
	negative bool
	steps    uint64
	unit     power
}

func valueOf[R Integer](rep R, unit power) value {
	if rep < 0 {
		return value{true, -uint64(rep), unit}
	}
	return value{false, uint64(rep), unit}
}

func (v value) negated() value {
	v.negative = !v.negative
	return v
}

// in returns v counted in another unit.
func (v value) in(unit power) exact {
	return whole(v.negative, uint128{low: v.steps}).scaled(v.unit, unit.inverse())
}

// exact is a result before its one rounding: ±numerator ÷ (divisor × 2^shift).
// What outgrows that moves to large, and only then is anything allocated.
type exact struct {
	negative  bool
	numerator uint128
	divisor   uint64 // 1 whenever shift is above 0
	shift     uint
	large     *big.Rat
}

var ones = power{2, 0}

func whole(negative bool, magnitude uint128) exact {
	return exact{negative: negative, numerator: magnitude, divisor: 1}
}

func product(a, b value, unit power) exact {
	return whole(a.negative != b.negative, wideProduct(a.steps, b.steps)).scaled(a.unit, b.unit, unit.inverse())
}

func quotient(a, b value, unit power) exact {
	_ = a.steps / b.steps // the panic of Go's own division by zero
	e := exact{negative: a.negative != b.negative, numerator: uint128{low: a.steps}, divisor: b.steps}
	return e.scaled(a.unit, b.unit.inverse(), unit.inverse())
}

func sum(a, b value, unit power) exact {
	finer := a.unit
	if b.unit.exponent < finer.exponent {
		finer = b.unit
	}
	return a.in(finer).plus(b.in(finer)).scaled(finer, unit.inverse())
}

func (e exact) isSmallWhole() bool { return e.large == nil && e.divisor == 1 && e.shift == 0 }

func (e exact) plus(f exact) exact {
	if e.isSmallWhole() && f.isSmallWhole() {
		if e.numerator.cmp(f.numerator) < 0 {
			e, f = f, e
		}
		if e.negative != f.negative {
			return whole(e.negative, e.numerator.sub(f.numerator))
		}
		if total, ok := e.numerator.add(f.numerator); ok {
			return whole(e.negative, total)
		}
	}
	return exact{large: new(big.Rat).Add(e.rat(), f.rat())}
}

// scaled multiplies by powers, first letting those of one radix cancel.
func (e exact) scaled(powers ...power) exact {
	for i, p := range powers {
		for j := i + 1; j < len(powers) && p.exponent != 0; j++ {
			if powers[j].radix == p.radix {
				powers[j].exponent += p.exponent
				p.exponent = 0
			}
		}
		if p.exponent == 0 {
			continue
		}
		if small, ok := e.timesSmall(p); ok {
			e = small
		} else {
			e = exact{large: new(big.Rat).Mul(e.rat(), p.rat())}
		}
	}
	return e
}

func (e exact) timesSmall(p power) (result exact, ok bool) {
	digits := uint(max(p.exponent, -p.exponent))
	switch {
	case e.large != nil:
		return e, false
	case p.radix == 2 && p.exponent > 0:
		shifted := e.numerator.shl(digits)
		ok, e.numerator = shifted.shr(digits) == e.numerator, shifted
		return e, ok
	case p.radix == 2 && e.divisor == 1:
		e.shift += digits
		return e, true
	}
	factor, ok := uint64(1), true
	for ; digits > 0 && ok; digits-- {
		factor, ok = MulChecked(factor, p.radix)
	}
	switch {
	case !ok:
	case p.exponent > 0:
		e.numerator, ok = e.numerator.mul(factor)
	default:
		if factor, ok = ShlChecked(factor, e.shift); ok {
			e.divisor, ok = MulChecked(e.divisor, factor)
			e.shift = 0
		}
	}
	return e, ok
}

func (p power) rat() *big.Rat {
	digits := big.NewInt(int64(max(p.exponent, -p.exponent)))
	r := new(big.Rat).SetInt(digits.Exp(new(big.Int).SetUint64(p.radix), digits, nil))
	if p.exponent < 0 {
		r.Inv(r)
	}
	return r
}

// rat's result must not be changed.
func (e exact) rat() *big.Rat {
	if e.large != nil {
		return e.large
	}
	divisor := new(big.Int).SetUint64(e.divisor)
	r := new(big.Rat).SetFrac(e.numerator.big(), divisor.Lsh(divisor, e.shift))
	if e.negative {
		r.Neg(r)
	}
	return r
}

func (e exact) sign() int {
	switch {
	case e.large != nil:
		return e.large.Sign()
	case e.numerator.isZero():
		return 0
	case e.negative:
		return -1
	}
	return 1
}

// round gives the low 128 bits of the rounded magnitude; huge says that it has more.
func (e exact) round(mode Mode) (magnitude uint128, negative, huge bool) {
	if e.large != nil {
		n := roundRat(e.large, mode)
		return lowBits(n), n.Sign() < 0, n.BitLen() > 128
	}
	magnitude, rest := e.numerator, noFraction
	switch {
	case e.shift > 128:
		magnitude, rest = uint128{}, fractionOf(e.numerator.isZero(), -1)
	case e.shift > 0:
		dropped := e.numerator.shl(128 - e.shift)
		magnitude = e.numerator.shr(e.shift)
		rest = fractionOf(dropped.isZero(), dropped.cmp(uint128{high: 1 << 63}))
	case e.divisor > 1:
		var remainder uint64
		magnitude, remainder = e.numerator.divMod(e.divisor)
		rest = fractionOf(remainder == 0, cmp.Compare(remainder, e.divisor-remainder))
	}
	if mode.roundsAway(rest, e.negative, magnitude.low&1 == 1) {
		magnitude, _ = magnitude.add(uint128{low: 1})
	}
	return magnitude, e.negative, false
}

func roundRat(r *big.Rat, mode Mode) *big.Int {
	n, remainder := new(big.Int).QuoRem(r.Num(), r.Denom(), new(big.Int))
	rest := fractionOf(remainder.Sign() == 0, remainder.Lsh(remainder, 1).CmpAbs(r.Denom()))
	if mode.roundsAway(rest, r.Sign() < 0, n.Bit(0) == 1) {
		n.Add(n, big.NewInt(int64(r.Sign())))
	}
	return n
}
