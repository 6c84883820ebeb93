package flac

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
)

func TestKernelsMatchThePlainLoops(t *testing.T) {
	installed, random := simd, rand.New(rand.NewPCG(2, 3))
	defer func() { simd = installed }()
	arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096)}
	// within is at an end of the range of so many bits half the time.
	within := func(bits int) int64 {
		top := int64(1) << (bits - 1)
		return min(max(random.Int64N(4*top)-2*top, -top), top-1)
	}
	for n := 1; n < 258; n++ {
		samples, dst := kerneltest.AtEnd[int64](arenas[0], n), kerneltest.AtEnd[uint64](arenas[1], n)
		scratch := kerneltest.AtEnd[float64](arenas[2], n+unrolled)
		clear(scratch)
		for i := range samples {
			samples[i] = within(25)
		}
		var weights [32]int64
		order, shift := min(n, n%(unrolled+1)), uint(n%16)
		for j := range order {
			weights[j] = within(15)
		}
		simd = kernels{}
		wantLags, wantAll := correlate(samples, taper(n), scratch), residuals(dst, samples, &weights, order, shift)
		want := slices.Clone(dst)
		clear(dst)
		simd = installed
		if correlate(samples, taper(n), scratch) != wantLags || residuals(dst, samples, &weights, order, shift) != wantAll || !slices.Equal(dst, want) {
			t.Fatalf("%d samples differ", n)
		}
	}
}
