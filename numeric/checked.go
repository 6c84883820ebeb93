package numeric

import (
	"math"
	"unsafe"
)

// AddChecked returns [AddSat], and false if it saturated.
func AddChecked[T Integer](a, b T) (sum T, ok bool) {
	sum = AddSat(a, b)
	return sum, sum == a+b
}

// SubChecked returns [SubSat], and false if it saturated.
func SubChecked[T Integer](a, b T) (difference T, ok bool) {
	difference = SubSat(a, b)
	return difference, difference == a-b
}

// MulChecked returns [MulSat], and false if it saturated.
func MulChecked[T Integer](a, b T) (product T, ok bool) {
	product = MulSat(a, b)
	if unsafe.Sizeof(a) < 8 {
		return product, int64(product) == int64(a)*int64(b)
	}
	high, low := mul128(a, b)
	return product, high == uint64(signMask(T(low)))
}

// DivChecked returns [DivSat], and false if it saturated. It panics if b is 0.
func DivChecked[T Integer](a, b T) (quotient T, ok bool) {
	quotient = DivSat(a, b)
	return quotient, quotient == a/b
}

// NegChecked returns [NegSat], and false if it saturated.
func NegChecked[T Integer](a T) (negated T, ok bool) {
	negated = NegSat(a)
	return negated, negated == -a
}

// AbsChecked returns [AbsSat], and false if it saturated.
func AbsChecked[T Integer](a T) (magnitude T, ok bool) {
	return AbsSat(a), a&-a >= 0
}

// ShlChecked returns [ShlSat], and false if it saturated.
func ShlChecked[T Integer](a T, n uint) (shifted T, ok bool) {
	return ShlSat(a, n), a<<n>>n == a
}

// CastChecked returns [SaturateCast], and false if it saturated.
func CastChecked[To, From Integer](x From) (cast To, ok bool) {
	return SaturateCast[To](x), From(To(x)) == x && (To(x) < 0) == (x < 0)
}

// FloatChecked returns [SaturateFloat], and false if it saturated or x is NaN.
func FloatChecked[To Integer, From Float](x From) (cast To, ok bool) {
	least, greatest := Limits[To]()
	whole := math.Trunc(float64(x))
	// A 64-bit greatest value is no float64, but half of the next integer is.
	return SaturateFloat[To](x), whole >= float64(least) && whole < 2*float64(greatest/2+1)
}
