package layer3

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

func TestKernelsGiveTheBitsOfGo(t *testing.T) {
	fast := simd
	defer func() { simd = fast }()
	for seed := range uint64(2 * subbands) {
		run := func(k kernels) []uint32 {
			simd = k
			random := rand.New(rand.NewPCG(seed, 1))
			var a, b spectrum
			var past history
			var start, sums [slots]row
			var samples [GranuleSamples]float32
			for _, values := range [][]float32{a[:], b[:], flat(past[:]), flat(start[:])} {
				for i := range values {
					values[i] = float32(math.Ldexp(random.NormFloat64(), -random.IntN(20)))
				}
			}
			combine(&sums, &start, &alternating, a[:], b[:], subbands, 1+int(seed)%subbands)
			applyWindow(&samples, &past, &bank().weights)
			midSide(&a, &b)
			crossBorders(&a)
			return media.View[uint32](slices.Concat(a[:], b[:], flat(sums[:]), samples[:]))
		}
		if !slices.Equal(run(fast), run(kernels{})) {
			t.Fatalf("seed %d", seed)
		}
	}
}
