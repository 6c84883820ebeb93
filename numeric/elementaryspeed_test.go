package numeric

import (
	"math"
	"testing"
)

func BenchmarkElementary(b *testing.B) {
	timeElementary[int16, Frac15](b, "Q15")
	timeElementary[int32, Frac31](b, "Q31")
	timeElementary[int32, Frac16](b, "s15.16")
	timeElementary[int32, Milli](b, "milli32")
	timeElementary[int32, ternary4](b, "ternary32")
	timeElementary[int32, samples](b, "ratio32")
}

// timeElementary gives package math the same arguments, from 0 to 8 or the end of the type.
func timeElementary[R Integer, S Scale](b *testing.B, format string) {
	type T = Fixed[R, S]
	greatest := uint64(FromFloat[T](8.0).rep)
	fixed := func(n uint64) T { return T{rep: R(1 + n>>1%greatest)} }
	float := func(n uint64) float64 { return fixed(n).Float() }
	for _, function := range []struct {
		name string
		ours loop[T]
		math loop[float64]
	}{
		{"Sin", func(out, a, _, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Sin()
			}
		}, func(out, a, _, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Sin(a[i])
			}
		}},
		{"Cos", func(out, a, _, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Cos()
			}
		}, func(out, a, _, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Cos(a[i])
			}
		}},
		{"Exp2", func(out, a, _, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Exp2()
			}
		}, func(out, a, _, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Exp2(a[i])
			}
		}},
		{"Log2", func(out, a, _, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Log2()
			}
		}, func(out, a, _, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Log2(a[i])
			}
		}},
		{"Atan2", func(out, a, b, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Atan2(b[i])
			}
		}, func(out, a, b, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Atan2(a[i], b[i])
			}
		}},
		{"Pow", func(out, a, b, _ *[benchLength]T) {
			for i := range out {
				out[i] = a[i].Pow(b[i])
			}
		}, func(out, a, b, _ *[benchLength]float64) {
			for i := range out {
				out[i] = math.Pow(a[i], b[i])
			}
		}},
	} {
		timeLoop(b, function.name+"/"+format+"/fixed", function.ours, fixed)
		timeLoop(b, function.name+"/"+format+"/math", function.math, float)
	}
}
