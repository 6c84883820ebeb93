package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// float32Ties lie halfway between two float32s, of each sign and exponent. The ends are
// where 0 meets the subnormals, and where the greatest meets infinity.
func float32Ties() (ties []float64) {
	for _, odd := range []float64{1, 3, 5, 1<<24 - 1} {
		ties = append(ties, odd*0x1p-150, -odd*0x1p-150)
	}
	for exponent := -150; exponent <= 103; exponent++ {
		for _, odd := range []float64{1<<24 + 1, 1<<24 + 3, 1<<25 - 1} {
			ties = append(ties, math.Ldexp(odd, exponent), math.Ldexp(-odd, exponent))
		}
	}
	return ties
}

func checkFloat32(t *testing.T, x interface{ Float32() float32 }, exact *big.Rat) {
	if want, _ := exact.Float32(); math.Float32bits(x.Float32()) != math.Float32bits(want) {
		t.Fatalf("%T %[1]v: got %x, want %x", x, x.Float32(), want)
	}
}

func TestFloat32OfDynamic(t *testing.T) {
	for _, d := range dynamicProbes() {
		checkFloat32(t, d.Number.(Dynamic), d.exact)
	}
	values := []Dynamic{Constant(1).Scale(128), Constant(-1).Scale(5000), Constant(-1).Scale(-5000), Constant(1).Scale(-149)}
	for _, tie := range float32Ties() {
		mantissa, exponent := math.Frexp(tie)
		d := Constant(int64(mantissa * (1 << 25))).Scale(exponent - 25)
		for _, hair := range []Dynamic{{}, Constant(1).Scale(exponent - 53), Constant(1).Scale(exponent - 90), dynamic(1, power{10, -80})} {
			values = append(values, d.Add(hair), d.Sub(hair))
		}
	}
	for _, d := range values {
		checkFloat32(t, d, ratOfDynamic(d))
	}
}

func TestFloat32OfFixed128(t *testing.T) {
	checkFloat32Of128[Frac16](t)
	checkFloat32Of128[Centi](t)
	checkFloat32Of128[frac200](t)
	checkFloat32Of128[inches](t)
}

func checkFloat32Of128[S Scale](t *testing.T) {
	values, step := probes128[S](), Resolution128[Fixed128[S]]()
	for _, tie := range float32Ties() {
		if x, ok := expected128[S](new(big.Rat).SetFloat64(tie), Nearest); ok {
			values = append(values, x.Sub(step), x, x.Add(step))
		}
	}
	for _, x := range values {
		checkFloat32(t, x, ratOf128(x))
	}
}

func TestFloat32JustOverATieNear2To47(t *testing.T) {
	const rep = 143631667167233
	checkFloat32(t, FromRep[Fixed[int64, Frac32]](-rep), big.NewRat(-rep, 1<<32))
	checkFloat32(t, FromRep[Fixed[uint64, Frac32]](rep), big.NewRat(rep, 1<<32))
}

func TestFloat32ToAndFromFixed(t *testing.T) {
	checkFloat32OfFixed[int16, Frac15](t)
	checkFloat32OfFixed[int32, Frac31](t)
	checkFloat32OfFixed[uint32, Frac32](t)
	checkFloat32OfFixed[int32, Milli](t)
	checkFloat32OfFixed[int64, Frac32](t)
	checkFloat32OfFixed[uint64, Frac16](t)
	checkFloat32OfFixed[int64, Centi](t)
	checkFloat32OfFixed[uint64, frac64](t)
	checkFloat32OfFixed[int64, frac200](t)
	checkFloat32OfFixed[int64, deci25](t)
	checkFloat32OfFixed[int64, inches](t)
}

func checkFloat32OfFixed[R Integer, S Scale](t *testing.T) {
	type T = Fixed[R, S]
	reps := probes[R](false)
	for _, tie := range float32Ties() {
		if x, ok := expected[R, S](new(big.Rat).SetFloat64(tie), Nearest); ok {
			reps = append(reps, x.rep-1, x.rep, x.rep+1)
		}
	}
	for _, rep := range reps {
		checkFloat32(t, FromRep[T](rep), ratOf(FromRep[T](rep)))
	}

	floats := []float32{0, math.SmallestNonzeroFloat32, -math.MaxFloat32, math.MaxFloat32, 0.1, Min[T]().Float32(), Max[T]().Float32()}
	random := rand.New(rand.NewPCG(32, 24))
	for range 40 {
		floats = append(floats, FromRep[T](R(random.Uint64())>>random.UintN(64)).Float32()/3)
	}
	for _, f := range floats {
		exact := new(big.Rat).SetFloat64(float64(f))
		if want, _ := expected[R, S](exact, Saturate); FromFloat[T](f) != want {
			t.Fatalf("%x as %T: got %[2]v, want %v", f, FromFloat[T](f), want)
		}
		for _, mode := range allModes {
			got, ok := FromFloatWith[T](f, mode)
			if want, wantOK := expected[R, S](exact, mode); got != want || ok != wantOK {
				t.Fatalf("%x as %T in mode %d: got %[2]v, %[4]v, want %v, %v", f, got, mode, ok, want, wantOK)
			}
		}
	}
}
