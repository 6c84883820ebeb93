package numeric

import (
	"math"
	"math/big"
	"testing"
)

type level uint8

func TestScalarsAgainstBig(t *testing.T) {
	for _, check := range []func(*testing.T){
		checkScalars[int8], checkScalars[int16], checkScalars[int32], checkScalars[int64], checkScalars[int],
		checkScalars[level], checkScalars[uint16], checkScalars[uint32], checkScalars[uint64], checkScalars[uint], checkScalars[uintptr],
	} {
		check(t)
	}
}

func agree[T Integer](t *testing.T, op string, operands [2]*big.Int, exact *big.Int, sat T) func(T, bool) {
	return func(checked T, ok bool) {
		if want, wantOK := clamp[T](exact); sat != want || checked != want || ok != wantOK {
			t.Fatalf("%T %s %v: got %v and (%v, %v), want (%v, %v)", sat, op, operands, sat, checked, ok, want, wantOK)
		}
	}
}

func checkScalars[T Integer](t *testing.T) {
	n, values := new(big.Int), probes[T](true)
	for _, a := range values {
		x := bigOf(a)
		one := [2]*big.Int{x}
		agree(t, "neg", one, n.Neg(x), NegSat(a))(NegChecked(a))
		agree(t, "abs", one, n.Abs(x), AbsSat(a))(AbsChecked(a))
		for shift := range uint(67) {
			agree(t, "shl", one, n.Lsh(x, shift), ShlSat(a, shift))(ShlChecked(a, shift))
		}
		agree(t, "cast", one, x, SaturateCast[int8](a))(CastChecked[int8](a))
		agree(t, "cast", one, x, SaturateCast[int16](a))(CastChecked[int16](a))
		agree(t, "cast", one, x, SaturateCast[int32](a))(CastChecked[int32](a))
		agree(t, "cast", one, x, SaturateCast[int64](a))(CastChecked[int64](a))
		agree(t, "cast", one, x, SaturateCast[level](a))(CastChecked[level](a))
		agree(t, "cast", one, x, SaturateCast[uint16](a))(CastChecked[uint16](a))
		agree(t, "cast", one, x, SaturateCast[uint32](a))(CastChecked[uint32](a))
		agree(t, "cast", one, x, SaturateCast[uint64](a))(CastChecked[uint64](a))
		for _, f := range []float64{float64(a), float64(a) - 0.9, float64(a) + 0.9, float64(a) + 1, float64(a) * 2, -float64(a), math.Nextafter(float64(a), 0)} {
			big.NewFloat(f).Int(n)
			agree(t, "float", one, n, SaturateFloat[T](f))(FloatChecked[T](f))
		}
		for _, b := range values {
			y := bigOf(b)
			both := [2]*big.Int{x, y}
			agree(t, "add", both, n.Add(x, y), AddSat(a, b))(AddChecked(a, b))
			agree(t, "sub", both, n.Sub(x, y), SubSat(a, b))(SubChecked(a, b))
			agree(t, "mul", both, n.Mul(x, y), MulSat(a, b))(MulChecked(a, b))
			if b != 0 {
				agree(t, "div", both, n.Quo(x, y), DivSat(a, b))(DivChecked(a, b))
			}
		}
	}
	least, greatest := Limits[T]()
	if got, ok := FloatChecked[T](math.NaN()); got != 0 || ok || SaturateFloat[T](math.Inf(1)) != greatest || SaturateFloat[T](float32(math.Inf(-1))) != least {
		t.Errorf("%T: NaN or an infinity is converted wrongly", got)
	}
	if !panics(func() { DivSat(greatest, 0) }) {
		t.Errorf("%T: no panic on division by zero", least)
	}
}
