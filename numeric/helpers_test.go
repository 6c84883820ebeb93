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
func rounded(r *big.Rat, mode Mode) *big.Int { return roundedQuotient(r.Num(), r.Denom(), mode) }

// roundedQuotient spares the time that a big.Rat takes to find lowest terms.
func roundedQuotient(over, under *big.Int, mode Mode) *big.Int {
	if under.Sign() < 0 {
		over, under = negative(over), negative(under)
	}
	floor, rest := new(big.Int).DivMod(over, under, new(big.Int))
	if rest.Sign() == 0 {
		return floor
	}
	var up bool
	switch againstHalf := rest.Lsh(rest, 1).Cmp(under); mode &^ Saturate {
	case TowardZero:
		up = over.Sign() < 0
	case Up:
		up = true
	case Nearest:
		up = againstHalf >= 0
	case NearestAway:
		up = againstHalf > 0 || againstHalf == 0 && over.Sign() > 0
	case NearestEven:
		up = againstHalf > 0 || againstHalf == 0 && floor.Bit(0) == 1
	}
	if up {
		floor.Add(floor, big.NewInt(1))
	}
	return floor
}

func plus(a, b *big.Int) *big.Int  { return new(big.Int).Add(a, b) }
func minus(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }
func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
func negative(a *big.Int) *big.Int { return new(big.Int).Neg(a) }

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

func powerOracle(radix, exponent int) *big.Rat {
	r := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(int64(radix)), big.NewInt(int64(max(exponent, -exponent))), nil))
	if exponent < 0 {
		r.Inv(r)
	}
	return r
}
