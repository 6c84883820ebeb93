package numeric

import (
	"math/big"
	"math/rand/v2"
	"unsafe"
)

func bigOf[T Integer](x T) *big.Int {
	if x < 0 {
		return big.NewInt(int64(x))
	}
	return new(big.Int).SetUint64(uint64(x))
}

// clamp is the oracle for saturation.
func clamp[T Integer](n *big.Int) (T, bool) {
	width := uint(unsafe.Sizeof(T(0)) * 8)
	least, greatest := new(big.Int), new(big.Int).Lsh(big.NewInt(1), width)
	if ^T(0) < 0 {
		least.Neg(greatest.Rsh(greatest, 1))
	}
	switch {
	case n.Cmp(least) < 0:
		return wrap[T](least), false
	case n.Cmp(greatest) >= 0:
		return wrap[T](greatest) - 1, false
	}
	return wrap[T](n), true
}

func wrap[T Integer](n *big.Int) T {
	return T(new(big.Int).And(n, new(big.Int).SetUint64(1<<64-1)).Uint64())
}

// probes is every value at 8 bits if all is set, and else boundaries and seeded values.
func probes[T Integer](all bool) []T {
	var values []T
	width := uint(unsafe.Sizeof(T(0)) * 8)
	if width == 8 && all {
		for i := range 256 {
			values = append(values, T(i))
		}
		return values
	}
	for _, bit := range []uint{0, width/2 - 1, width / 2, width - 2, width - 1} {
		values = append(values, T(1)<<bit-1, T(1)<<bit, T(1)<<bit+1, -(T(1) << bit))
	}
	random := rand.New(rand.NewPCG(543, 37))
	for range 14 {
		values = append(values, T(random.Uint64())>>random.UintN(width))
	}
	return values
}

func ratOf[R Integer, S Scale](x Fixed[R, S]) *big.Rat {
	r := new(big.Rat).SetInt(bigOf(x.Rep()))
	r.Mul(r, big.NewRat(int64(x.Multiplier()), 1))
	return r.Mul(r, powerOracle(x.Radix(), x.Exponent()))
}

// rounded is the oracle for rounding.
func rounded(r *big.Rat, mode Mode) *big.Int {
	floor := func(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }
	raised := new(big.Rat).Add(r, big.NewRat(1, 2))
	switch n := floor(raised); mode &^ Saturate {
	case TowardZero:
		return n.Quo(r.Num(), r.Denom())
	case Down:
		return floor(r)
	case Up:
		return n.Neg(floor(new(big.Rat).Neg(r)))
	case NearestAway:
		if raised.IsInt() && r.Sign() < 0 {
			n.Sub(n, big.NewInt(1))
		}
		return n
	case NearestEven:
		if raised.IsInt() && n.Bit(0) == 1 {
			n.Sub(n, big.NewInt(1))
		}
		return n
	default:
		return n
	}
}

func expected[R Integer, S Scale](r *big.Rat, mode Mode) (Fixed[R, S], bool) {
	n := rounded(new(big.Rat).Quo(r, ratOf(Resolution[Fixed[R, S]]())), mode)
	rep, ok := clamp[R](n)
	if mode&Saturate == 0 {
		rep = wrap[R](n)
	}
	return Fixed[R, S]{rep: rep}, ok
}

func panics(work func()) (did bool) {
	defer func() { did = recover() != nil }()
	work()
	return false
}

type (
	frac4    = Binary[[Exp0 - 4]byte]
	frac62   = Binary[[Exp0 - 62]byte]
	frac63   = Binary[[Exp0 - 63]byte]
	frac64   = Binary[[Exp0 - 64]byte]
	frac200  = Binary[[Exp0 - 200]byte]
	times8   = Binary[[Exp0 + 3]byte]
	hundreds = Decimal[[Exp0 + 2]byte]
	nano     = Decimal[[Exp0 - 9]byte]
	deci25   = Decimal[[Exp0 - 25]byte]
	ternary4 = Power[[3]byte, [Exp0 - 4]byte]
	samples  = Ratio[[1]byte, [44100]byte]
	inches   = Ratio[[254]byte, [10000]byte]
	dozens   = Ratio[[12]byte, [1]byte]
)

func powerOracle(radix, exponent int) *big.Rat {
	r := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(radix)), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		r.Inv(r)
	}
	return r
}
