package soundjob

import (
	"math"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/sound"
)

func rmsOf(samples []float64) float64 {
	squares := 0.0
	for _, v := range samples {
		squares += v * v
	}
	return decibels(math.Sqrt(squares / float64(len(samples))))
}

// spiky is a quiet tone with one peak at half of full scale.
func spiky(encoding sound.Encoding, frames int) take {
	samples := sine(frames, 0.05)
	samples[frames/2] = 0.5
	return newTake(encoding, 1, samples)
}

func TestAnRMSTargetSuitsAShortClip(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		in := newTake(encoding, 1, sine(400, 0.25))
		out := run(t, Options{}, normalizing(Target{Level: -10, Scale: RMS, Ceiling: -1}), in)
		if got := rmsOf(out.samples); math.Abs(got+10) > 0.05 || math.Abs(*out.work.GainDB-(got-rmsOf(in.samples))) > 0.05 || out.work.Warnings() != nil {
			t.Errorf("%.2f dB, by a gain of %v: %q", got, *out.work.GainDB, out.work.Warnings())
		}
	})
}

func TestATargetIsLimitedOrStopsShort(t *testing.T) {
	in := spiky(sound.S24, 8000)
	for name, try := range map[string]struct {
		target   Target
		gain     float64 // dB, or NaN where the target is reached
		warning  string
		mostPeak float64
	}{
		"limited":             {Target{Level: -15, Scale: RMS, Ceiling: -1}, math.NaN(), "were limited", -1},
		"without a limiter":   {Target{Level: -15, Scale: RMS, Ceiling: -1, NoLimit: true}, 5, "8.9 dB short of -15 dB RMS, at the gain that the ceiling", -1},
		"a small most":        {Target{Level: -15, Scale: RMS, Ceiling: -1, MaxGain: new(3.0)}, 3, "10.9 dB short of -15 dB RMS, at the gain that --max-gain 3dB", -3},
		"a most that limits":  {Target{Level: -14, Scale: Loudness, Ceiling: -1, MaxGain: new(9.0)}, 9, "short of -14 LUFS, at the gain that --max-gain 9dB", -1},
		"a most for a peak":   {Target{Level: -1, MaxGain: new(2.0)}, 2, "3.0 dB short of -1 dB", -4},
		"a most that is idle": {Target{Level: -12, MaxGain: new(0.0)}, -5.98, "", -12},
	} {
		out := run(t, Options{}, normalizing(try.target), in)
		isRight := math.Abs(*out.work.GainDB-try.gain) < 0.1 || math.IsNaN(try.gain) && math.Abs(rmsOf(out.samples)-try.target.Level) < 0.1
		if peak := decibels(slices.Max(out.samples)); !isRight || peak > try.mostPeak || out.warns(try.warning) != (try.warning != "") {
			t.Errorf("%s: a gain of %v to a peak of %.2f: %q", name, *out.work.GainDB, peak, out.work.Warnings())
		}
	}
}

// The offsets of the two channels cancel in the mean of both.
func TestDCIsWarnedOfOrRemoved(t *testing.T) {
	var samples []float64
	for _, v := range sine(8000, 0.05) {
		samples = append(samples, v+0.02, v-0.02)
	}
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		in, target := newTake(encoding, 2, samples), normalizing(Target{Level: -6})
		if out := run(t, Options{}, target, in); !out.warns("DC offset of 14.") {
			t.Errorf("got %q", out.work.Warnings())
		}
		out := run(t, Options{RemoveDC: true}, target, in)
		var want []float64
		for _, v := range sine(8000, 0.5) {
			want = append(want, v, v)
		}
		agree(t, out, want, tolerance{steps: 20, share: 0.002})
		if out.work.Warnings() != nil {
			t.Errorf("got %q", out.work.Warnings())
		}
	})
}

// Limiting turns down only the pulses, which leaves an offset.
func TestRemovingDCIsNotAdvisedTwice(t *testing.T) {
	samples := slices.Repeat([]float64{-0.01}, 8000)
	for i := 0; i < len(samples); i += 4000 {
		samples[i+2000] = 0.9
	}
	for i := range 500 {
		samples[i] = 0.5
	}
	out := run(t, Options{RemoveDC: true}, normalizing(Target{Level: -10, Scale: RMS, Ceiling: -1}), newTake(sound.S16, 1, samples))
	if !out.warns("were limited") || out.warns("--remove-dc") {
		t.Errorf("got %q", out.work.Warnings())
	}
}

func TestRemovingDCSaturatesAndCounts(t *testing.T) {
	in := newTake(sound.S16, 2, []float64{1, 0, -1, 0.5, -1, 0.5, -1, 0})
	out := run(t, Options{RemoveDC: true}, writing(gain{factor(1.5)}), in)
	agree(t, out, []float64{1, -0.375, -0.75, 0.375, -0.75, 0.375, -0.75, -0.375}, tolerance{steps: 1})
	if out.work.ClippedHigh != 1 || out.work.ClippedLow != 0 {
		t.Errorf("%d low and %d high", out.work.ClippedLow, out.work.ClippedHigh)
	}
}

func TestRemovingDCFollowsItsModel(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		in := ends(encoding, 2, 1, true)
		want, frames := slices.Clone(in.samples), len(in.samples)/2
		for c := range 2 {
			mean := 0.0
			for frame := range frames {
				mean += in.tame(frame, c) / float64(frames)
			}
			for frame := range frames {
				want[2*frame+c] -= mean
			}
		}
		agree(t, run(t, Options{RemoveDC: true}, writing(), in), want, tolerance{steps: 0.5, share: 1e-12})
	})
}

func TestEachInputLosesItsOwnOffsetFirst(t *testing.T) {
	long, short := newTake(sound.S16, 1, slices.Repeat([]float64{-0.25}, 900)), newTake(sound.U8, 1, slices.Repeat([]float64{0.5}, 300))
	agree(t, run(t, Options{RemoveDC: true, Rate: 2 * testRate}, mixing(1, 1), long, short), make([]float64, 1800), tolerance{})
	// An offset of half a step would be multiplied with the rest.
	half := newTake(sound.U8, 1, slices.Repeat([]float64{0, 1.0 / 128}, 50))
	agree(t, run(t, Options{RemoveDC: true}, writing(gain{factor(128)}), half), slices.Repeat([]float64{-0.5, 0.5}, 50), tolerance{})
}

func TestTheDemonstrationIsTheLoudestThreeSeconds(t *testing.T) {
	const from, length, pause = 2 * testRate, 3 * testRate, testRate / 2
	samples := sine(7*testRate, 0.1)
	for i := from; i < from+length; i++ {
		samples[i] *= 8
	}
	in := newTake(sound.S16, 1, samples)
	out := run(t, Options{}, func(j *job) error { return (&comparison{gain: factor(2)}).listen(j, "wav", Options{}) }, in)
	want, clipped := make([]float64, 3*length+2*pause), int64(0)
	for i, v := range in.samples[from : from+length] {
		quieter := math.Pow(10, -12.0/20)
		want[i] = v * quieter
		want[length+pause+i] = (math.Mod(2*v+3, 2) - 1) * quieter
		want[2*(length+pause)+i] = clamped(2*v, sound.S16) * quieter
		if 2*v >= 1 || 2*v < -1 {
			clipped++
		}
	}
	agree(t, out, want, tolerance{steps: 1.5})
	if out.work.ClippedLow+out.work.ClippedHigh != clipped || out.work.Samples != length || out.header.Encoding != sound.S16 {
		t.Errorf("%+v, for %d clipped", out.work, clipped)
	}
}
