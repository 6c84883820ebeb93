package vec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
	"github.com/satkit-go/satkit/numeric"
)

// inPlainGo runs work with no kernel installed.
func inPlainGo(work func()) {
	installed := simd
	defer func() { simd = installed }()
	simd = kernels{}
	work()
}

// fill mixes limits, small values and noise, because noise alone nearly always saturates.
func fill[T numeric.Integer](random *rand.Rand, values []T) {
	least, greatest := numeric.Limits[T]()
	for i := range values {
		values[i] = [...]T{least, least, greatest, T(random.IntN(5) - 2), T(random.Uint64()), T(random.Uint64()) >> random.IntN(8*sizeOf[T]())}[random.IntN(6)]
	}
}

// operation is any exported function, with its other arguments made from seed.
type operation[D, S numeric.Integer] func(dst []D, a, b []S, seed uint64) Clips

// compare holds the back end against plain Go at every length to 257: against both
// guard pages, at an odd alignment, and in place where the types allow.
func compare[D, S numeric.Integer](t *testing.T, name string, run operation[D, S]) {
	t.Run(name, func(t *testing.T) {
		random := rand.New(rand.NewPCG(2, 57))
		arenas := [3]kerneltest.Arena{kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096), kerneltest.NewArena(t, 4096)}
		for n := range 258 {
			for placing := range 4 {
				dst := place[D](arenas[0], n, placing)
				a := place[S](arenas[1], n, placing)
				b := place[S](arenas[2], n, placing)
				if same, ok := any(a).([]D); ok && placing == 3 {
					dst = same
				}
				fill(random, dst)
				fill(random, a)
				fill(random, b)
				seed, want := random.Uint64(), slices.Clone(dst)
				var wantClips Clips
				inPlainGo(func() { wantClips = run(want, a, b, seed) })
				if clips := run(dst, a, b, seed); clips != wantClips || !slices.Equal(dst, want) {
					t.Fatalf("%s, length %d, placing %d, seed %d:\n got %v %v\nwant %v %v", Backend(), n, placing, seed, clips, dst, wantClips, want)
				}
			}
		}
	})
}

func place[T numeric.Integer](arena kerneltest.Arena, n, placing int) []T {
	switch placing {
	case 0:
		return kerneltest.AtStart[T](arena, n)
	case 1:
		return kerneltest.AtStart[T](arena, n+1)[1:]
	}
	return kerneltest.AtEnd[T](arena, n)
}

func binary[T numeric.Integer](function func(dst, a, b []T)) operation[T, T] {
	return func(dst, a, b []T, _ uint64) Clips {
		function(dst, a, b)
		return Clips{}
	}
}
