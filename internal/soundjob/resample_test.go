package soundjob

import (
	"io"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func TestResamplingFollowsItsModel(t *testing.T) {
	const cutoff, beta = 0.9415, 11.93
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		in := ends(encoding, 1, 4, true)
		in.samples = in.samples[1050:1300]
		for _, rate := range []int{testRate / 2, 12000, testRate + 1} {
			widening := max(1, testRate/rate)
			model := make([]float64, filters.ResampledLength(int64(len(in.samples)), testRate, rate))
			for i := range model {
				model[i] = in.between(float64(i*testRate)/float64(rate), 0, 64*widening, cutoff/float64(widening), beta)
			}
			noise := 3.2e-6 // −110 dB
			if encoding.IsFloat() {
				noise *= 100 // the greatest sample
			}
			out := run(t, Options{Rate: rate}, writing(), in)
			agree(t, out, model, tolerance{steps: 0.5, share: noise})
			if slices.Contains(out.lost, media.LostDamaged) != encoding.IsFloat() {
				t.Errorf("lost %v", out.lost)
			}
		}
	})
}

func TestOnlyAFallUnder1000HzIsALoss(t *testing.T) {
	for rates, lost := range map[[2]int]bool{{8000, 1000}: false, {8000, 999}: true, {100, 500}: false, {100, 100}: false, {100, 48}: true} {
		in := newTake(sound.S16, 1, sine(100, 0.5))
		in.header.Rate = rates[0]
		if out := run(t, Options{Rate: rates[1]}, writing(), in); slices.Contains(out.lost, media.LostSound) != lost {
			t.Errorf("%v: lost %v", rates, out.lost)
		}
	}
}

func TestLargeShapesAllocateWhatTheyCount(t *testing.T) {
	if testing.Short() {
		t.Skip("it counts allocations, which the race detector adds to")
	}
	// Blocks and buffers of a fixed size are not counted, and growing leaves garbage.
	const uncounted, garbage = 4 << 20, 2
	for name, c := range map[string]struct {
		rate, channels, frames int
		options                Options
		steps                  []Step
	}{
		"rising by 192,000":    {1, 8, 2, Options{Rate: 192000}, nil},
		"falling by 3 million": {sound.MaxRate, 64, 100, Options{Rate: 1}, nil},
		"a long look-ahead":    {sound.MaxRate, 64, 20000, Options{}, []Step{limit{factor(0.5)}}},
	} {
		in := newTake(sound.F32, c.channels, make([]float64, c.frames*c.channels))
		in.header.Rate = c.rate
		var allocated uint64
		out := attempt(t, c.options, io.Discard, func(j *job) (err error) {
			allocated = soundtest.Allocated(func() { err = j.write(c.steps) })
			return err
		}, in)
		if out.err != nil || int64(allocated) > uncounted+garbage*out.counted || out.counted > 40<<20 {
			t.Errorf("%s: allocated %d bytes and counted %d: %v", name, allocated, out.counted, out.err)
		}
	}
}
