package numeric

import (
	"fmt"
	"math"
	"testing"
)

func ExampleSaturateBits() {
	fmt.Println(SaturateBits[int32](9_000_000, 24), WrapBits[int32](9_000_000, 24))
	// Output: 8388607 -7777216
}

func TestBitsAtTheEndsOfEachRange(t *testing.T) {
	for bits := 1; bits < 64; bits++ {
		greatest := int64(1)<<(bits-1) - 1
		least := -greatest - 1
		for _, c := range [][3]int64{ // x, saturated, wrapped
			{greatest, greatest, greatest},
			{least, least, least},
			{greatest + 1, greatest, least},
			{least - 1, least, greatest},
			{math.MaxInt64, greatest, -1},
			{math.MinInt64, least, 0},
		} {
			if got := [3]int64{c[0], SaturateBits[int64](c[0], bits), WrapBits[int64](c[0], bits)}; got != c {
				t.Errorf("%d bits: got %d, want %d", bits, got, c)
			}
		}
	}
	if got := SaturateBits[int16](40000, 24); got != math.MaxInt16 {
		t.Errorf("more bits than the type has: got %d", got)
	}
}

func TestSaturateFloat32(t *testing.T) {
	for x, want := range map[float64]float32{
		0.1: 0.1, math.MaxFloat32: math.MaxFloat32, 1e39: math.MaxFloat32, -math.MaxFloat64: -math.MaxFloat32, math.Inf(-1): float32(math.Inf(-1)),
	} {
		if got := SaturateFloat32(x); got != want {
			t.Errorf("%v: got %v", x, got)
		}
	}
	if got := SaturateFloat32(math.NaN()); !math.IsNaN(float64(got)) {
		t.Errorf("NaN: got %v", got)
	}
}
