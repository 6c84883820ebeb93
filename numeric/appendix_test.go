package numeric

import (
	"math/rand/v2"
	"testing"
)

// These repeat the appendix of P0037. Each "hand" loop gives the same bits as the
// "fixed" one beside it, which timeAgainstHand checks.

const benchLength = 1024

type (
	loop[T any]  func(out, a, b, c *[benchLength]T)
	loops[T any] [6]loop[T]
)

var appendixNames = [6]string{"add", "sub", "mul", "div", "magnitude", "circle"}

func timeLoop[T any](b *testing.B, name string, run loop[T], from func(uint64) T) *[benchLength]T {
	data, random := new([4][benchLength]T), rand.New(rand.NewPCG(1, 2))
	for i := range benchLength {
		data[1][i], data[2][i], data[3][i] = from(random.Uint64()|1), from(random.Uint64()|1), from(random.Uint64()|1)
	}
	run(&data[0], &data[1], &data[2], &data[3])
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			run(&data[0], &data[1], &data[2], &data[3])
		}
	})
	return &data[0]
}

func timeAgainstHand[R Integer, S Scale](b *testing.B, name, peer string, fixed loop[Fixed[R, S]], hand loop[R]) {
	got := timeLoop(b, name+"/fixed", fixed, func(n uint64) Fixed[R, S] { return Fixed[R, S]{rep: R(n)} })
	for i, want := range timeLoop(b, name+"/"+peer, hand, func(n uint64) R { return R(n) }) {
		if got[i].rep != want {
			b.Fatalf("%s: result %d is %d, but by hand %d", name, i, got[i].rep, want)
		}
	}
}

func timeFormat[R Integer, S Scale](b *testing.B, format string, fixed loops[Fixed[R, S]], hand loops[R]) {
	for i, op := range appendixNames {
		timeAgainstHand(b, op+"/"+format, "hand", fixed[i], hand[i])
	}
}

func BenchmarkAppendix(b *testing.B) {
	timeFormat(b, "s3.4", fixedS3x4, handS3x4)
	timeFormat(b, "u8.8", fixedU8x8, handU8x8)
	timeFormat(b, "s15.16", fixedS15x16, handS15x16)
	timeFormat(b, "u32.32", fixedU32x32, handU32x32)
	for i, run := range floatLoops {
		timeLoop(b, appendixNames[i]+"/float64/float", run, func(n uint64) float64 { return float64(n >> 32) })
	}
}

func BenchmarkSqrt(b *testing.B) {
	timeAgainstHand(b, "u16.16", "bitwise", func(out, a, _, _ *[benchLength]Fixed[uint32, Frac16]) {
		for i := range out {
			out[i] = a[i].Sqrt()
		}
	}, func(out, a, _, _ *[benchLength]uint32) {
		for i := range out {
			out[i] = uint32(bitwiseRoot(uint64(a[i])<<32, 24))
		}
	})
	timeAgainstHand(b, "u32.32", "bitwise", func(out, a, _, _ *[benchLength]Fixed[uint64, Frac32]) {
		for i := range out {
			out[i] = a[i].Sqrt()
		}
	}, func(out, a, _, _ *[benchLength]uint64) {
		for i := range out {
			out[i] = bitwiseRoot(a[i], 48)
		}
	})
}

// bitwiseRoot takes two bits from the top of square for each digit of the root.
func bitwiseRoot(square uint64, digits int) (root uint64) {
	for rest := uint64(0); digits > 0; digits-- {
		rest, square, root = rest<<2|square>>62, square<<2, root<<1
		if trial := 2*root + 1; rest >= trial {
			rest, root = rest-trial, root+1
		}
	}
	return root
}
