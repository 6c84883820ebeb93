package numeric

import (
	"math/bits"
	"unsafe"
)

// Integer is any signed or unsigned integer type, or a named type over one.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Float is either floating-point type, or a named type over one.
type Float interface{ ~float32 | ~float64 }

func isSigned[T Integer]() bool { return ^T(0) < 0 }

// signMask is all ones if a is negative, and else 0.
func signMask[T Integer](a T) T { return a >> (unsafe.Sizeof(a)*8 - 1) >> 1 }

// Limits returns the least and the greatest value of T.
func Limits[T Integer]() (least, greatest T) {
	if ^T(0) > 0 {
		return 0, ^T(0)
	}
	least = 1 << (unsafe.Sizeof(least)*8 - 1)
	return least, ^least
}

// AddSat returns a + b, clamped to the range of T.
func AddSat[T Integer](a, b T) T {
	if ^T(0) > 0 {
		return T(uint64(a) + min(uint64(b), uint64(^a)))
	}
	sum := a + b
	// The choice is made at 64 bits because amd64 has no conditional move at 8.
	result, limit := int64(sum), int64(a)>>63^(1<<(unsafe.Sizeof(a)*8-1)-1)
	if (sum^a)&(sum^b) < 0 {
		result = limit
	}
	return T(result)
}

// SubSat returns a − b, clamped to the range of T.
func SubSat[T Integer](a, b T) T {
	if ^T(0) > 0 {
		return T(uint64(a) - min(uint64(a), uint64(b)))
	}
	difference := a - b
	result := int64(difference)
	limit := int64(a)>>63 ^ (1<<(unsafe.Sizeof(a)*8-1) - 1)
	if (a^b)&(a^difference) < 0 {
		result = limit
	}
	return T(result)
}

// MulSat returns a × b, clamped to the range of T.
func MulSat[T Integer](a, b T) T {
	return inlined(func() T {
		least, greatest := Limits[T]()
		switch narrow := unsafe.Sizeof(a) < 8; {
		case narrow && least < 0:
			return T(min(max(int64(a)*int64(b), int64(least)), int64(greatest)))
		case narrow:
			return T(min(uint64(a)*uint64(b), uint64(greatest)))
		}
		high, low := mul128(a, b)
		if high == uint64(signMask(T(low))) {
			return T(low)
		}
		return greatest ^ signMask(a^b)
	})
}

// mul128 is the exact product of two 64-bit values, in two's complement if T is signed.
func mul128[T Integer](a, b T) (high, low uint64) {
	high, low = bits.Mul64(uint64(a), uint64(b))
	return high - uint64(signMask(a)&b) - uint64(signMask(b)&a), low
}

// DivSat returns a ÷ b, truncated toward zero. Only the least value of a signed
// type divided by −1 saturates. It panics if b is 0, as Go's / does.
func DivSat[T Integer](a, b T) T {
	quotient := a / b
	if a&b&quotient < 0 {
		return ^quotient
	}
	return quotient
}

// NegSat returns −a, clamped to the range of T: always 0 if T is unsigned.
func NegSat[T Integer](a T) T {
	if ^T(0) > 0 {
		return 0
	}
	return -a + signMask(a&-a)
}

// AbsSat returns |a|, clamped to the range of T.
func AbsSat[T Integer](a T) T {
	sign := signMask(a)
	magnitude := a ^ sign - sign
	return magnitude + signMask(magnitude)
}

// ShlSat returns a × 2ⁿ, clamped to the range of T.
func ShlSat[T Integer](a T, n uint) T {
	return inlined(func() T {
		if a<<n>>n == a {
			return a << n
		}
		_, greatest := Limits[T]()
		return greatest ^ signMask(a)
	})
}

// SaturateCast returns x as a To, clamped to the range of To.
func SaturateCast[To, From Integer](x From) To {
	return inlined(func() To {
		least, greatest := Limits[To]()
		if isSigned[From]() {
			return To(min(max(int64(x), int64(least)), int64(min(uint64(greatest), 1<<63-1))))
		}
		return To(min(uint64(x), uint64(greatest)))
	})
}

// SaturateFloat returns x as a To, truncated toward zero and clamped. NaN gives 0.
func SaturateFloat[To Integer, From Float](x From) To {
	return inlined(func() To {
		least, greatest := Limits[To]()
		switch f := float64(x); {
		case f >= float64(greatest):
			return greatest
		case f > float64(least):
			return To(f)
		case f <= float64(least):
			return least
		}
		return 0
	})
}
