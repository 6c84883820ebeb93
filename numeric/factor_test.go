package numeric

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestFactorIsWithinOneStep(t *testing.T) {
	draws := rapid.Custom(func(t *rapid.T) [2]float64 {
		return [2]float64{rapid.Float64Range(0, 1e6).Draw(t, "factor"), float64(rapid.Int32().Draw(t, "sample"))}
	})
	for seed := range 2000 {
		draw := draws.Example(seed)
		factor, err := NewFactor(draw[0])
		want := math.Floor(draw[0]*draw[1] + 0.5)
		if got := float64(factor.Apply(int32(draw[1]))); err != nil || math.Abs(want) <= 1<<31 && math.Abs(got-want) > 1 {
			t.Fatalf("%v: got %v, %v; want %v", draw, got, err, want)
		}
	}
}

func TestFactorPowersOfTwoAreExact(t *testing.T) {
	for n := -40; n < 31; n++ {
		factor, _ := NewFactor(math.Ldexp(1, n))
		for _, sample := range probes[int32](false) {
			if got, want := float64(factor.Apply(sample)), math.Floor(math.Ldexp(float64(sample), n)+0.5); got != want {
				t.Fatalf("%d × 2^%d: got %v, want %v", sample, n, got, want)
			}
		}
	}
}

func TestDecibels(t *testing.T) {
	for _, dB := range []float64{math.Inf(-1), -96, -6, 0, 0.1, 20, 186} {
		factor, err := Decibels(dB)
		if want := math.Pow(10, dB/20); err != nil || math.Abs(factor.Float()-want) > 1e-14*want+1e-19 {
			t.Errorf("%v dB: got %v, %v", dB, factor.Float(), err)
		}
	}
	for _, bad := range []float64{math.NaN(), math.Inf(1), 1 << 31} {
		_, errLinear := NewFactor(bad)
		if _, errDecibels := Decibels(bad); errLinear == nil || errDecibels == nil {
			t.Errorf("%v was accepted", bad)
		}
	}
	if _, err := NewFactor(-1); err == nil {
		t.Error("a negative factor was accepted")
	}
}
