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
	checkRefused[Binary[[Exp0 + radixWeight - 8]byte]](t) // whose remainder is that of −8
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
		coded   struct {
			Centi
			_ [8]byte
		}
		numbered struct {
			_ int64
			Decimal[[Exp0 - 8]byte]
		}
		named struct {
			Frac8
			_ string
		}
		lettered struct {
			Power[[9]byte, [Exp0 - 1]byte]
			_ byte
		}
		bulky struct {
			Centi
			_ [1023]byte
		}
	)
	for _, c := range []struct{ got, want step }{
		{stepOf[dollars](), step{1, power{10, -2}}},
		{stepOf[padded](), step{1, power{10, -2}}},
		{stepOf[coded](), step{1, power{10, -2}}},
		{stepOf[numbered](), step{1, power{10, -8}}},
		{stepOf[named](), step{1, power{2, -8}}},
		{stepOf[lettered](), step{1, power{9, -1}}},
		{stepOf[bulky](), step{1, power{10, -2}}},
		{stepOf[ticks](), step{1, power{44100, -1}}},
		{stepOf[lengths](), step{254, power{10000, -1}}},
	} {
		if c.got != c.want {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
	price := FromRep[Fixed[int32, coded]](150)
	if square := price.Mul(price); square.Rep() != 225 || square.String() != "2.25" || square.Float() != 2.25 {
		t.Errorf("1.50 squared is %v, from %d", square, square.Rep())
	}
}

func TestScalesPastWhatTheSizeTells(t *testing.T) {
	for _, c := range []struct{ got, want power }{
		{powerOf[Binary[[Exp0 + 1023]byte]](), power{2, 1023}},
		{powerOf[Binary[[Exp0 + 1024]byte]](), power{2, 1024}},
		{powerOf[Power[[1<<18 - 1]byte, [Exp0 + 2047]byte]](), power{1<<18 - 1, 2047}}, // the greatest of version 1
		{powerOf[Power[[2 + exponentWeight]byte, [Exp0 - 8]byte]](), power{2 + exponentWeight, -8}},
	} {
		if c.got != c.want {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}
