package numeric

import "testing"

func TestScalesAtTheEndsOfTheirRange(t *testing.T) {
	for i, c := range []struct {
		got             Dynamic
		radix, exponent int
	}{
		{FromRep[Fixed[int8, Binary[[Exp0 - 2048]byte]]](1).Dynamic(), 2, -2048},
		{FromRep[Fixed[int8, Decimal[[Exp0 + 2047]byte]]](1).Dynamic(), 10, 2047},
		{FromRep[Fixed[int8, Power[[44100]byte, [Exp0 - 1]byte]]](1).Dynamic(), 44100, -1},
	} {
		if c.got.Radix() != c.radix || c.got.Exponent() != c.exponent || c.got.Rep() != 1 {
			t.Errorf("case %d: got %d × %d^%d", i, c.got.Rep(), c.got.Radix(), c.got.Exponent())
		}
	}
}

func TestScalesOutOfRangePanic(t *testing.T) {
	checkRefused[Binary[[Exp0 + 2048]byte]](t)
	checkRefused[Binary[[Exp0 + 4096 - 8]byte]](t) // whose low bits are those of −8
	checkRefused[Power[[1]byte, [Exp0]byte]](t)
	checkRefused[Ratio[[1]byte, [0]byte]](t)
}

func checkRefused[S Scale](t *testing.T) {
	type T = Fixed[int8, S]
	x := FromRep[T](3)
	for i, work := range []func(){
		func() { x.Exponent() }, func() { _ = x.String() }, func() { x.Float() }, func() { x.Mul(x) }, func() { x.DivSat(x) },
		func() { FromFloat[T](0.5) }, func() { FromInt[T](1) }, func() { Compare(x, x) }, func() { ConvertWith[Q15](x, Nearest) },
	} {
		if !panics(work) {
			t.Errorf("%T: case %d did not panic", x, i)
		}
	}
}

func TestAStructThatEmbedsAScaleHasItsStep(t *testing.T) {
	type (
		dollars struct{ Centi }
		padded  struct { // a last field of no size adds a byte
			Centi
			_ struct{}
		}
		ticks struct {
			Power[[44100]byte, [Exp0 - 1]byte]
		}
		lengths struct{ inches }
	)
	for _, c := range []struct{ got, want step }{
		{stepOf[dollars](), step{1, power{10, -2}}},
		{stepOf[padded](), step{1, power{10, -2}}},
		{stepOf[ticks](), step{1, power{44100, -1}}},
		{stepOf[lengths](), step{254, power{10000, -1}}},
	} {
		if c.got != c.want {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}
