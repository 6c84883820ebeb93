package numeric

import (
	"math"
	"unsafe"
)

// Float32 returns the float32 nearest to x, ties to even, and an infinity if x is too
// large. It rounds once, where float32(x.Float()) rounds twice.
func (x Fixed[R, S]) Float32() float32 {
	return inlined(func() float32 {
		// On a 32-bit CPU, Go's own conversion of 64 bits misrounds some numbers near 2⁴⁷.
		if one := smallDivisor[S](); one != 0 && radixOf[S]() == 2 && unsafe.Sizeof(x) <= unsafe.Sizeof(uintptr(0)) {
			return float32(x.rep) / float32(one)
		}
		return x.float32ByFloat()
	})
}

//go:noinline
func (x Fixed[R, S]) float32ByFloat() float32 {
	f := x.Float()
	if mayBeFloat32Tie(f) {
		f = x.value().sideOf(f)
	}
	return float32(f)
}

// Float32 returns the float32 nearest to x, as [Fixed.Float32] does.
func (x Fixed128[S]) Float32() float32 { return x.value().float32() }

// Float32 returns the float32 nearest to d, as [Fixed.Float32] does.
func (d Dynamic) Float32() float32 { return d.value().float32() }

func (v value) float32() float32 {
	f := v.float()
	if mayBeFloat32Tie(f) {
		f = v.sideOf(f)
	}
	return float32(f)
}

// mayBeFloat32Tie is true if f lies halfway between two float32s, which is the only
// place where a second rounding can go astray. It is also true among their subnormals.
func mayBeFloat32Tie(f float64) bool {
	const half, leastNormal = 1 << (53 - 24 - 1), 0x1p-126
	dropped := math.Float64bits(f) % (2 * half)
	return dropped == half || dropped == 0 && f != 0 && math.Abs(f) < leastNormal
}

// sideOf returns f if that is exactly v, and else the next float64 toward v.
func (v value) sideOf(f float64) float64 {
	mantissa, exponent := math.Frexp(f)
	if side := v.cmp(valueOf(int64(mantissa*(1<<53)), power{2, exponent - 53})); side != 0 {
		return math.Nextafter(f, math.Inf(side))
	}
	return f
}
