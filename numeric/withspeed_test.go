package numeric

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
)

type (
	money = Fixed[int64, Centi]
	rate  = Fixed[int32, Micro]
	q30   = Fixed[int32, Binary[[Exp0 - 30]byte]]
	q16   = Fixed[int32, Frac16]
)

// timeMixed times two loops over the same operands, which have so many bits and are
// never 0, and fails unless they give the same bits.
func timeMixed[R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](b *testing.B, name string, bitsA, bitsB uint,
	fixed func(out *[benchLength]Fixed[R, S], a *[benchLength]Fixed[RA, SA], b *[benchLength]Fixed[RB, SB]),
	hand func(out *[benchLength]R, a *[benchLength]RA, b *[benchLength]RB),
) {
	got, x, y := new([benchLength]Fixed[R, S]), new([benchLength]Fixed[RA, SA]), new([benchLength]Fixed[RB, SB])
	want, repX, repY := new([benchLength]R), new([benchLength]RA), new([benchLength]RB)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range benchLength {
		repX[i], repY[i] = RA(int64(random.Uint64())>>(64-bitsA)|1), RB(int64(random.Uint64())>>(64-bitsB)|1)
		x[i].rep, y[i].rep = repX[i], repY[i]
	}
	fixed(got, x, y)
	hand(want, repX, repY)
	for i := range got {
		if got[i].rep != want[i] {
			b.Fatalf("%s: result %d is %d, but by hand %d", name, i, got[i].rep, want[i])
		}
	}
	b.Run(name+"/fixed", func(b *testing.B) {
		for b.Loop() {
			fixed(got, x, y)
		}
	})
	b.Run(name+"/hand", func(b *testing.B) {
		for b.Loop() {
			hand(want, repX, repY)
		}
	})
}

// The hand-written loops are right for any operands, as ours are.

func magnitude64(n int64) uint64 { return uint64(n ^ n>>63 - n>>63) }

// handMulDiv is (a × b + bias) ÷ c for magnitudes, and whether 64 bits hold it.
func handMulDiv(a, b, bias, c uint64) (uint64, bool) {
	high, low := bits.Mul64(a, b)
	low, carry := bits.Add64(low, bias, 0)
	if high += carry; high == 0 {
		return low / c, true
	}
	quotient, _ := bits.Div64(high%c, low, c)
	return quotient, high < c
}

func clamp16(n int64) int16 { return int16(min(max(n, math.MinInt16), math.MaxInt16)) }
func clamp32(n int64) int32 { return int32(min(max(n, math.MinInt32), math.MaxInt32)) }

func BenchmarkMoney(b *testing.B) {
	timeMixed(b, "mul", 30, 20, func(out, a, b *[benchLength]money) {
		for i := range out {
			out[i] = a[i].Mul(b[i])
		}
	}, func(out, a, b *[benchLength]int64) {
		for i := range out {
			quotient, _ := handMulDiv(magnitude64(a[i]), magnitude64(b[i]), 0, 100)
			sign := (a[i] ^ b[i]) >> 63
			out[i] = int64(quotient) ^ sign - sign
		}
	})
	timeMixed(b, "div", 30, 20, func(out, a, b *[benchLength]money) {
		for i := range out {
			out[i] = a[i].Div(b[i])
		}
	}, func(out, a, b *[benchLength]int64) {
		for i := range out {
			quotient, _ := handMulDiv(magnitude64(a[i]), 100, 0, magnitude64(b[i]))
			sign := (a[i] ^ b[i]) >> 63
			out[i] = int64(quotient) ^ sign - sign
		}
	})
	timeMixed(b, "mul-with", 30, 20, func(out, a *[benchLength]money, b *[benchLength]rate) {
		for i := range out {
			out[i], _ = MulWith[money](a[i], b[i], NearestAway|Saturate)
		}
	}, func(out, a *[benchLength]int64, b *[benchLength]int32) {
		for i := range out {
			quotient, fits := handMulDiv(magnitude64(a[i]), magnitude64(int64(b[i])), 5e5, 1e6)
			sign := (a[i] ^ int64(b[i])) >> 63
			if room := math.MaxInt64 - uint64(sign); !fits || quotient > room {
				quotient = room
			}
			out[i] = int64(quotient) ^ sign - sign
		}
	})
	timeMixed(b, "convert-with", 40, 1, func(out *[benchLength]money, a, _ *[benchLength]Fixed[int64, Micro]) {
		for i := range out {
			out[i], _ = ConvertWith[money](a[i], NearestAway|Saturate)
		}
	}, func(out, a, _ *[benchLength]int64) {
		for i := range out {
			sign := a[i] >> 63
			out[i] = int64((magnitude64(a[i])+5000)/10000) ^ sign - sign
		}
	})
}

func BenchmarkWith(b *testing.B) {
	const mode = Nearest | Saturate
	timeMixed(b, "convert", 32, 1, func(out *[benchLength]Q15, a, _ *[benchLength]q30) {
		for i := range out {
			out[i], _ = ConvertWith[Q15](a[i], mode)
		}
	}, func(out *[benchLength]int16, a, _ *[benchLength]int32) {
		for i := range out {
			out[i] = clamp16((int64(a[i]) + 1<<14) >> 15)
		}
	})
	timeMixed(b, "add", 16, 32, func(out, a *[benchLength]Q15, b *[benchLength]q30) {
		for i := range out {
			out[i], _ = AddWith[Q15](a[i], b[i], mode)
		}
	}, func(out, a *[benchLength]int16, b *[benchLength]int32) {
		for i := range out {
			out[i] = clamp16((int64(a[i])<<15 + int64(b[i]) + 1<<14) >> 15)
		}
	})
	timeMixed(b, "sub", 16, 16, func(out, a, b *[benchLength]Q15) {
		for i := range out {
			out[i], _ = SubWith[Q15](a[i], b[i], mode)
		}
	}, func(out, a, b *[benchLength]int16) {
		for i := range out {
			out[i] = clamp16(int64(a[i]) - int64(b[i]))
		}
	})
	timeMixed(b, "mul", 16, 18, func(out, a *[benchLength]Q15, b *[benchLength]q16) {
		for i := range out {
			out[i], _ = MulWith[Q15](a[i], b[i], mode)
		}
	}, func(out, a *[benchLength]int16, b *[benchLength]int32) {
		for i := range out {
			out[i] = clamp16((int64(a[i])*int64(b[i]) + 1<<15) >> 16)
		}
	})
	timeMixed(b, "mul-three-types", 16, 32, func(out *[benchLength]q16, a *[benchLength]Q15, b *[benchLength]Q31) {
		for i := range out {
			out[i], _ = MulWith[q16](a[i], b[i], mode)
		}
	}, func(out *[benchLength]int32, a *[benchLength]int16, b *[benchLength]int32) {
		for i := range out {
			out[i] = clamp32((int64(a[i])*int64(b[i]) + 1<<29) >> 30)
		}
	})
	timeMixed(b, "div", 24, 16, func(out, a *[benchLength]q16, b *[benchLength]Q15) {
		for i := range out {
			out[i], _ = DivWith[q16](a[i], b[i], mode)
		}
	}, func(out, a *[benchLength]int32, b *[benchLength]int16) {
		for i := range out {
			dividend, divisor := int64(a[i])<<16+int64(b[i]), 2*int64(b[i])
			rest := dividend % divisor
			out[i] = clamp32(dividend/divisor + (rest^divisor)>>63&((rest|-rest)>>63))
		}
	})
}
