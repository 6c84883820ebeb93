package numeric

import (
	"cmp"
	"math/big"
)

// exact is a result before its one rounding: ±numerator ÷ (divisor × 2^shift).
// What outgrows that moves to large, and only then is anything allocated.
type exact struct {
	negative  bool
	numerator uint128
	divisor   uint64 // 1 whenever shift is above 0
	shift     uint
	large     *big.Rat
}

func whole(negative bool, magnitude uint128) exact {
	return exact{negative: negative, numerator: magnitude, divisor: 1}
}

// denominator is divisor × 2^shift, if a uint64 holds that.
func (e exact) denominator() (uint64, bool) {
	n, ok := ShlChecked(e.divisor, e.shift)
	return n, ok && e.large == nil
}

func (e exact) plus(f exact) exact {
	if total, ok := e.plusSmall(f); ok {
		return total
	}
	return exact{large: new(big.Rat).Add(e.rat(), f.rat())}
}

func (e exact) plusSmall(f exact) (total exact, ok bool) {
	if e, f, ok = overOneDenominator(e, f); !ok {
		return e, false
	}
	if e.numerator.cmp(f.numerator) < 0 {
		e, f = f, e
	}
	if e.negative != f.negative {
		e.numerator = e.numerator.sub(f.numerator)
		return e, true
	}
	e.numerator, ok = e.numerator.add(f.numerator)
	return e, ok
}

func overOneDenominator(e, f exact) (_, _ exact, ok bool) {
	if e.divisor == f.divisor && e.shift == f.shift {
		return e, f, e.large == nil && f.large == nil
	}
	underE, okE := e.denominator()
	underF, okF := f.denominator()
	common, ok := MulChecked(underE, underF)
	if !ok || !okE || !okF {
		return e, f, false
	}
	overE, okE := e.numerator.mul(underF)
	overF, okF := f.numerator.mul(underE)
	return exact{negative: e.negative, numerator: overE, divisor: common},
		exact{negative: f.negative, numerator: overF, divisor: common}, okE && okF
}

// over returns e ÷ n.
func (e exact) over(n uint64) exact {
	if n == 1 {
		return e
	}
	return e.scaled(power{n, -1})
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
	digits := p.digits()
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
	factor, ok := p.small()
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
