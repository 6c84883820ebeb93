package filters

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/numeric"
)

func TestALimitedPeakKeepsItsSignAt32Bits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		peak := 1<<30 + random.Int32N(1<<30)
		limiter := NewLimiter[int32](Limit{Rate: 48000, Channels: 1, Bits: 32, Gain: factorOf(3), Ceiling: factorOf(1), TruePeak: true})
		if out := limiter.Flush(limiter.Process(nil, []int32{peak})); out[0] < math.MaxInt32-256 {
			t.Fatalf("%d became %d", peak, out[0])
		}
	}
}

func TestRemixSaturatesARowPastOne(t *testing.T) {
	third := numeric.FromFloat[Share](0.33334)
	for _, row := range [][]Share{{third, third, third}, slices.Repeat([]Share{numeric.FromFloat[Share](1.0)}, 256)} {
		for _, end := range []int32{math.MinInt32, math.MaxInt32} {
			out := make([]int32, 1)
			if Remix(out, slices.Repeat([]int32{end}, len(row)), [][]Share{row}); out[0] != end {
				t.Errorf("%d channels of %d became %d", len(row), end, out[0])
			}
		}
	}
}

func TestFloatsThatOverflowAreCounted(t *testing.T) {
	const most = math.MaxFloat64
	out := make([]float64, 2)
	if clips := Amplify(out, []float64{most, -most}, factorOf(2), 0); !slices.Equal(out, []float64{most, -most}) || clips != (Clips{Low: 1, High: 1}) {
		t.Errorf("amplified: %v, %v", out, clips)
	}
	tracks := []Track[float64]{{[]float64{most, most}, factorOf(4)}, {[]float64{-most, most}, factorOf(2)}, {[]float64{-most, 0}, factorOf(2)}}
	if mixed := MixSounds(out, tracks, 0, false); !slices.Equal(out, []float64{0, most}) || mixed.Total() != 1 {
		t.Errorf("mixed: %v, %v", out, mixed)
	}
}

func TestAMeterTakesWhatIsNotFiniteForSilence(t *testing.T) {
	samples := tone(8000, 440, 1, 0, 1)
	samples[100] = 0
	want := measure(8000, []float64{1}, samples)
	for _, samples[100] = range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		got := measure(8000, []float64{1}, samples)
		if got.Peak != want.Peak || got.TruePeak != want.TruePeak || got.RMS != want.RMS || got.DC != want.DC ||
			got.AtFullScale != want.AtFullScale || got.Loudness.LUFS() != want.Loudness.LUFS() {
			t.Errorf("with %v: got %+v, want %+v", samples[100], got, want)
		}
	}
}
