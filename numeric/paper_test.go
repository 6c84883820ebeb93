package numeric

import (
	"math"
	"testing"
)

// The fifth example is a type error in Go as it is in C++.
func TestP0543Examples(t *testing.T) {
	x1 := AddSat(3, 4)
	got := [...]int{x1, SubSat(math.MinInt, 1), int(uint8(AddSat(255, 4))), int(AddSat[uint8](255, 4)), int(AddSat(251, uint8(x1)))}
	if want := [...]int{7, math.MinInt, 3, 255, 255}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func binary[R Integer, E comparable](f float64) Dynamic {
	return FromFloat[Fixed[R, Binary[E]]](f).Dynamic()
}

func TestP0037Examples(t *testing.T) {
	dividend := binary[int16, [Exp0 - 5]byte](1.5)
	divisor := binary[int16, [Exp0 - 3]byte](2.5)
	twelveAndHalf := binary[int8, [Exp0 - 2]byte](12.5)
	eight := Int(int16(8)).Dynamic()
	square := func(n int) Dynamic {
		x := FromInt[Fixed[uint16, Binary[[Exp0 - 12]byte]]](n).Dynamic()
		return x.Mul(x)
	}
	squares := square(1).Add(square(4)).Add(square(9))
	magnitude, _ := ConvertWith[Fixed[uint32, Binary[[Exp0 - 24]byte]]](squares, TowardZero)
	quarter := FromRep[Fixed[int, Power[[4]byte, [Exp0 - 1]byte]]](1).Dynamic()
	third := FromRep[Fixed[int, Power[[3]byte, [Exp0 - 1]byte]]](1).Dynamic()
	half := binary[int, [Exp0 - 1]byte](0.5)
	for _, c := range []struct {
		name            string
		got             Dynamic
		want            string
		radix, exponent int
	}{
		{"conversion truncates", binary[int, [Exp0 - 1]byte](.499), "0", 2, -1},
		{"from_rep", FromRep[Fixed[int, Frac8]](320).Dynamic(), "1.25", 2, -8},
		{"from an integer", Int(uint64(0)).Dynamic(), "0", 2, 0},
		{"from a constant", Constant(int64(0xFF00000000)), "1095216660480", 2, 32},
		{"from the constant 0", Constant(0), "0", 2, 0},
		{"rule 2a", half.Scale(3), "4", 2, 2},
		{"rule 2b", half.Scale(-3), "0.0625", 2, -4},
		{"rule 2c", Int(uint32(200)).Dynamic().Sub(Constant(100)), "100", 2, 0},
		{"rule 3a", twelveAndHalf.Shl(2).Shr(1), "25", 2, -2},
		{"rule 3b", Int(5).Dynamic().Mul(Int(uint64(6)).Dynamic()), "30", 2, 0},
		{"rule 4a", binary[uint8, [Exp0 - 7]byte](1.25).Mul(binary[uint8, [Exp0 - 3]byte](8)), "10", 2, -10},
		{"rule 4b", dividend.Div(divisor), "0.5", 2, -2},
		{"rule 4c", dividend.Mod(divisor), "0.25", 2, -5},
		{"rule 4d", twelveAndHalf.Sub(eight), "4.5", 2, -2},
		{"rule 4f, or", half.Or(eight), "8.5", 2, -1},
		{"rule 4f, xor", twelveAndHalf.Xor(eight), "4.5", 2, -2},
		{"rule 4g", twelveAndHalf.And(eight), "8", 2, 0},
		{"complement", eight.Not(), "-9", 2, 0},
		{"division loses nothing", divisor.Mul(dividend.Div(divisor)).Add(dividend.Mod(divisor)), "1.5", 2, -5},
		{"a fraction", Fraction[int32](1, 3), "0.333333333022892475128173828125", 2, -31},
		{"a fraction of a named type", DivTo[Fixed[int32, Frac16]](Int(1), Int(3)).Dynamic(), "0.3333282470703125", 2, -16},
		{"sum of squares", squares, "98", 2, -24},
		{"magnitude", magnitude.Sqrt().Dynamic(), "9.8994948863983154296875", 2, -24},
		{"radixes 2 and 4", binary[int, [Exp0 - 2]byte](0.75).Add(quarter), "1", 2, -2},
		{"radixes 2 and 10", half.Add(FromRep[Fixed[int, Centi]](1).Dynamic()), "0.51", 10, -2},
		{"radixes 2 and 3", half.Sub(third).Mul(Int(3).Dynamic()), "0.5", 6, -1},
	} {
		if c.got.String() != c.want || c.got.Radix() != c.radix || c.got.Exponent() != c.exponent {
			t.Errorf("%s: got %v at %d^%d, want %s at %d^%d", c.name, c.got, c.got.Radix(), c.got.Exponent(), c.want, c.radix, c.exponent)
		}
	}
	if rep := Constant(int64(0xFF00000000)).Rep(); rep != 0xFF {
		t.Errorf("the constant's representation is %#x", rep)
	}
	if got := float32(Int(int64(3)).Float()) + 4; got != 7 {
		t.Errorf("rule 1: got %v", got)
	}
	if Compare(twelveAndHalf, eight) <= 0 {
		t.Error("rule 4e: 12.5 <= 8")
	}
	if Compare(Int(uint8(0)), FromFloat[Fixed[uint8, Binary[[Exp0 + 128]byte]]](4e38)) >= 0 {
		t.Error("extended comparison: 0 >= 4e38")
	}
}
