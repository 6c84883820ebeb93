package jpeg

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
)

func inPlainGo(work func()) {
	installed := simd
	defer func() { simd = installed }()
	simd = kernels{}
	work()
}

func TestRowKernelsMatchTheirTwins(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	var arenas [4]kerneltest.Arena
	for i := range arenas {
		arenas[i] = kerneltest.NewArena(t, 4096)
	}
	for name, c := range map[string]struct {
		widths [4]int
		run    func(s [4][]byte)
	}{
		"toRGB":   {[4]int{3, 1, 1, 1}, func(s [4][]byte) { toRGB(s[0], s[1], s[2], s[3]) }},
		"fromRGB": {[4]int{1, 1, 1, 3}, func(s [4][]byte) { fromRGB(s[0], s[1], s[2], s[3]) }},
		"double":  {[4]int{2, 1}, func(s [4][]byte) { double(s[0], s[1]) }},
		"smooth":  {[4]int{2, 1, 1}, func(s [4][]byte) { smooth(s[0], s[1], s[2]) }},
		"halve":   {[4]int{1, 2, 2}, func(s [4][]byte) { halve(s[0], s[1], s[2]) }},
	} {
		for n := 1; n <= 257; n++ {
			for _, place := range []func(kerneltest.Arena, int) []byte{kerneltest.AtStart[byte], kerneltest.AtEnd[byte]} {
				var got, want [4][]byte
				for i := range got {
					got[i] = place(arenas[i], n*c.widths[i])
					_, _ = random.Read(got[i])
					want[i] = slices.Clone(got[i])
				}
				c.run(got)
				inPlainGo(func() { c.run(want) })
				if !slices.EqualFunc(got[:], want[:], bytes.Equal) {
					t.Fatalf("%s at %d pixels:\n%v\n%v", name, n, got, want)
				}
			}
		}
	}
}

func TestTransformsMatchTheirTwins(t *testing.T) {
	random, arena := rand.New(rand.NewPCG(8, 8)), kerneltest.NewArena(t, 4096)
	for round := range 500 {
		n := 1 + round%5
		pixels := kerneltest.AtEnd[byte](arena, 64*n)
		table := exampleQuant[0].scaled(1 + round%100)
		for i := range pixels {
			pixels[i] = []byte{byte(random.Uint32()), byte(random.IntN(2) * 255), byte(round % 2 * 255)}[round%3]
		}
		got := make([]block, n)
		want := make([]block, n)
		gotMask := make([]uint64, n)
		wantMask := make([]uint64, n)
		forwardDCT(got, gotMask, pixels, 8*n, reciprocalsOf(&table))
		inPlainGo(func() { forwardDCT(want, wantMask, pixels, 8*n, reciprocalsOf(&table)) })
		if !slices.Equal(got, want) || !slices.Equal(gotMask, wantMask) {
			t.Fatalf("forward:\n%v %x\n%v %x", got, gotMask, want, wantMask)
		}
		var quant block
		for i := range quant {
			quant[i] = int16(random.Uint32()) >> (round % 16) // damaged files hold anything
		}
		wantPixels := make([]byte, len(pixels))
		inverseDCT(pixels, 8*n, got, &quant)
		inPlainGo(func() { inverseDCT(wantPixels, 8*n, want, &quant) })
		if !bytes.Equal(pixels, wantPixels) || !slices.Equal(got, make([]block, n)) {
			t.Fatalf("inverse:\n%v\n%v", pixels, wantPixels)
		}
	}
}

// The formula of section A.3.3 is the oracle.
func TestInverseDCTIsAccurate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var b, ones block
		var want [64]float64
		for k, f := range zigzag {
			b[inversePlace[k]], ones[k] = int16(random.IntN(121)-60), 1
			for i := range want {
				wave := func(frequency, at int) float64 {
					return math.Cos(float64((2*at+1)*frequency)*math.Pi/16) / math.Sqrt(float64(8-4*min(frequency, 1)))
				}
				want[i] += float64(b[inversePlace[k]]) * wave(f.u, i%8) * wave(f.v, i/8)
			}
		}
		got := make([]byte, 64)
		inverseDCT(got, 8, []block{b}, &ones)
		for i := range got {
			if math.Abs(float64(got[i])-min(max(want[i]+128, 0), 255)) > 0.56 {
				t.Fatalf("sample %d is %d, want %.2f", i, got[i], want[i]+128)
			}
		}
	}
}

func TestFlatBlocksRoundTiesUpward(t *testing.T) {
	for dc := -255; dc < 255; dc++ {
		got := make([]byte, 64)
		inverseDCT(got, 8, []block{{int16(dc)}}, &block{4})
		if int(got[63]) != 128+(dc+1)>>1 {
			t.Fatalf("DC %d × 4 gives %d", dc, got[63])
		}
	}
}
