package numeric

import (
	"math"
	"unsafe"
)

// signed is a type that has negative numbers.
type signed interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | Float
}

// spareBits is how many of an int64's bits a To of so many bits leaves unused.
func spareBits[To signed](bits int) int {
	return (64 - min(bits, 8*int(unsafe.Sizeof(To(0))))) & 63
}

// SaturateBits returns x as a To, clamped to a signed number of 1 to 64 bits, such as
// a 24-bit sample in an int32. Bits past the size of To count as its size.
func SaturateBits[To signed](x int64, bits int) To {
	return inlined(func() To {
		greatest := int64(math.MaxInt64) >> spareBits[To](bits)
		return To(min(max(x, ^greatest), greatest))
	})
}

// WrapBits is [SaturateBits] with the fault left in, for showing it: it keeps the low
// bits of x, so a result out of range may change its sign.
func WrapBits[To signed](x int64, bits int) To {
	return inlined(func() To {
		spare := spareBits[To](bits)
		return To(x << spare >> spare)
	})
}

// SaturateFloat32 returns the float32 nearest to x. Where a conversion would make an
// infinity of a finite x, it gives the greatest float32 of that sign. NaN and
// infinities stay as they are.
func SaturateFloat32(x float64) float32 {
	switch {
	case x >= -math.MaxFloat32 && x <= math.MaxFloat32:
	case x > 0 && x <= math.MaxFloat64:
		return math.MaxFloat32
	case x < 0 && x >= -math.MaxFloat64:
		return -math.MaxFloat32
	}
	return float32(x)
}
