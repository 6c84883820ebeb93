package numeric

import (
	"math"
	"math/big"
	"testing"
)

func TestIntegersAgainstBig(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		wholes := probes[uint64](false)
		for _, x := range k.values {
			whole := wrap[uint64](rounded(x.exact, TowardZero))
			wholes = append(wholes, whole-1, whole, whole+1)
		}
		for _, n := range wholes {
			k.expect(t, "FromInt", int64(n))(k.of(k.steps(big.NewRat(int64(n), 1), TowardZero)))
			k.expect(t, "FromUint", n)(k.of(k.steps(new(big.Rat).SetUint64(n), TowardZero)))
		}
	})
}

// floats are at, beside and halfway between values of the type, and the ends of float64.
func (k kind) floats() []float64 {
	floats := []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, math.SmallestNonzeroFloat64, -math.SmallestNonzeroFloat64}
	half, _ := new(big.Rat).Mul(k.step, big.NewRat(1, 2)).Float64()
	for _, x := range k.values {
		f, _ := x.exact.Float64()
		floats = append(floats, f, f-half, f+half, math.Nextafter(f, 0), math.Nextafter(f, 2*f), -1.37*f)
	}
	return floats
}

// fromFloat is the oracle for FromFloatWith.
func (k kind) fromFloat(f float64, mode Mode) (Number, bool) {
	switch {
	case math.IsNaN(f):
		return k.of(new(big.Int)), false
	case math.IsInf(f, -1):
		return k.of(k.least), false
	case math.IsInf(f, 1):
		return k.of(k.greatest), false
	}
	return k.expected(new(big.Rat).SetFloat64(f), mode)
}

func TestFromFloatAgainstBig(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		for _, f := range k.floats() {
			want, _ := k.fromFloat(f, Saturate)
			k.expect(t, "FromFloat", f)(want)
			for _, mode := range allModes {
				k.expect(t, "FromFloatWith", f, mode)(k.fromFloat(f, mode))
			}
		}
	})
}

func TestFromFloat32IsExact(t *testing.T) {
	// The float32 nearest to 0.1 is 13421773 × 2⁻²⁷.
	got, ok := FromFloatWith[Fixed[int64, Frac32]](float32(0.1), Up)
	if plain := FromFloat[Fixed[int64, Frac32]](float32(0.1)); got.rep != 13421773<<5 || !ok || plain != got {
		t.Errorf("got %v, %v and %v", got, ok, plain)
	}
}
