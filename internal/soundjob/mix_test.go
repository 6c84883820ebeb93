package soundjob

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// weighted is the sum of the finite terms, without overflow on the way.
func weighted(terms, weights []float64) float64 {
	sum := new(big.Float).SetPrec(2200)
	for i, v := range terms {
		if isFinite(v) {
			sum.Add(sum, new(big.Float).SetPrec(106).Mul(big.NewFloat(v), big.NewFloat(weights[i])))
		}
	}
	nearest, _ := sum.Float64()
	return clamped(nearest, sound.F64)
}

func TestMixFollowsItsModel(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		a, b := ends(encoding, 1, 1, true), ends(encoding, 1, 2, true)
		for _, gains := range [][]float64{{1, 1}, {0.25, 0}, {1024, 1024}, {0.3, 1.7}} {
			model := make([]float64, len(a.samples))
			for i := range model {
				model[i] = weighted([]float64{a.samples[i], b.samples[i]}, gains)
			}
			agree(t, run(t, Options{}, mixing(gains...), a, b), model, tolerance{steps: 0.51, share: 0x1p-30})
		}
	})
}

func withMask(channels int, mask uint32) take {
	k := newTake(sound.S16, channels, slices.Repeat([]float64{0.25}, channels))
	k.header.Mask = mask
	return k
}

func TestAMixJoinsLikeSpeakers(t *testing.T) {
	const quad, threeOne, backFiveOne, sideFiveOne = 0x33, 0xF, 0x3F, 0x60F
	if out := run(t, Options{}, mixing(1, 1), withMask(6, backFiveOne), withMask(6, sideFiveOne)); out.work.Warnings() != nil {
		t.Errorf("two names for 5.1: %q", out.work.Warnings())
	}
	a, b := withMask(4, quad), withMask(4, threeOne)
	if out := attempt(t, Options{}, nil, mixing(1, 1), a, b); out.err == nil || !strings.Contains(out.err.Error(), "other speakers") {
		t.Errorf("other speakers: %v", out.err)
	}
	if out := run(t, Options{Channels: 4}, mixing(1, 1), a, b); !slices.Contains(out.lost, media.LostSpeakerLayout) {
		t.Errorf("added in order: lost %v", out.lost)
	}
	if out := run(t, Options{Channels: 2}, mixing(1, 1), a, b); out.lost != nil {
		t.Errorf("mixed down: lost %v", out.lost)
	}
	if out := run(t, Options{}, mixing(1, 1), withMask(4, 0), b); out.header.Mask != threeOne || !out.warns("take 1 names no speakers") {
		t.Errorf("one unstated: mask %#x, %q", out.header.Mask, out.work.Warnings())
	}
}
