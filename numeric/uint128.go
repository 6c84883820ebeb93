package numeric

import (
	"cmp"
	"math/big"
	"math/bits"
)

type uint128 struct{ high, low uint64 }

func wideProduct(a, b uint64) uint128 {
	high, low := bits.Mul64(a, b)
	return uint128{high, low}
}

func (u uint128) isZero() bool { return u.high|u.low == 0 }

func (u uint128) cmp(v uint128) int {
	if u.high != v.high {
		return cmp.Compare(u.high, v.high)
	}
	return cmp.Compare(u.low, v.low)
}

func (u uint128) add(v uint128) (sum uint128, ok bool) {
	low, carry := bits.Add64(u.low, v.low, 0)
	high, carry := bits.Add64(u.high, v.high, carry)
	return uint128{high, low}, carry == 0
}

func (u uint128) sub(v uint128) uint128 {
	low, borrow := bits.Sub64(u.low, v.low, 0)
	return uint128{u.high - v.high - borrow, low}
}

// negatedIf turns a magnitude into two's complement, and back.
func (u uint128) negatedIf(negative bool) uint128 {
	if negative {
		return uint128{}.sub(u)
	}
	return u
}

// negatedBy is negatedIf without a branch: sign is all ones or 0.
func (u uint128) negatedBy(sign uint64) uint128 {
	return uint128{u.high ^ sign, u.low ^ sign}.sub(uint128{sign, sign})
}

func (u uint128) mul(m uint64) (product uint128, ok bool) {
	upper := wideProduct(u.high, m)
	product, ok = wideProduct(u.low, m).add(uint128{high: upper.low})
	return product, ok && upper.high == 0
}

func (u uint128) divMod(d uint64) (quotient uint128, remainder uint64) {
	if u.high >= d {
		quotient.high, u.high = u.high/d, u.high%d
	}
	quotient.low, remainder = bits.Div64(u.high, u.low, d)
	return quotient, remainder
}

func (u uint128) shl(n uint) uint128 {
	if n >= 64 {
		return uint128{high: u.low << (n - 64)}
	}
	return uint128{u.high<<n | u.low>>(64-n), u.low << n}
}

func (u uint128) shr(n uint) uint128 {
	if n >= 64 {
		return uint128{low: u.high >> (n - 64)}
	}
	return uint128{u.high >> n, u.low>>n | u.high<<(64-n)}
}

func (u uint128) big() *big.Int {
	n := new(big.Int).SetUint64(u.high)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(u.low))
}

// lowBits is |n| modulo 2¹²⁸.
func lowBits(n *big.Int) uint128 {
	mask := new(big.Int).SetUint64(1<<64 - 1)
	magnitude := new(big.Int).Abs(n)
	low := new(big.Int).And(magnitude, mask).Uint64()
	return uint128{magnitude.Rsh(magnitude, 64).And(magnitude, mask).Uint64(), low}
}
