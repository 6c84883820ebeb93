package soundjob

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

func TestNormalizeToAPeakFollowsItsModel(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		full := ends(encoding, 2, 5, false)
		least := newTake(encoding, 1, []float64{max(stepOf(encoding), 1e-9), 0})
		for _, in := range []take{full, newTake(encoding, 1, sine(100, 0.3)), least} {
			for _, dB := range []float64{0, -1, -20} {
				target := min(math.Pow(10, dB/20), 1-stepOf(encoding))
				out := run(t, Options{}, normalizing(Target{Level: dB}), in)
				// The target is rounded to a step, and the gain to as many bits as a sample has.
				agree(t, out, gainModel("", target/filters.Peak(in.samples, 0)).result(in), tolerance{steps: 2.5, share: 0x1p-29})
			}
		}
	})
}

func loudnessOf(samples []float64) filters.Measures {
	meter := filters.NewMeter[float64](testRate, 0, []float64{1})
	meter.Add(samples)
	return meter.Finish()
}

func TestNormalizeToALoudnessKeepsEverySign(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
		samples, random := sine(testRate, 0.05), rand.New(rand.NewPCG(6, 1))
		for i := 500; i < len(samples); i += 1000 {
			samples[i] = 0.5 + random.Float64()/2
		}
		in := newTake(encoding, 1, samples)
		out := run(t, Options{}, normalizing(Target{Level: -18, Scale: Loudness}), in)
		for i, v := range out.samples {
			if v*in.samples[i] < 0 {
				t.Fatalf("sample %d went from %v to %v", i, in.samples[i], v)
			}
		}
		found := loudnessOf(out.samples)
		if math.Abs(found.Loudness.LUFS()+18) > promisedLU || decibels(found.TruePeak) > 0.1 || !out.warns("peaks were limited") {
			t.Errorf("%.2f LUFS, true peak %v, %q", found.Loudness.LUFS(), found.TruePeak, out.work.Warnings())
		}
	})
}

func TestAWildFloatDoesNotSetTheGain(t *testing.T) {
	for _, target := range []Target{{Level: -1}, {Level: -16, Scale: Loudness, Ceiling: -1}} {
		for _, options := range []Options{{}, {Rate: 12000}, {Encoding: sound.S16}} {
			samples := sine(testRate, 0.1)
			samples[1000] = 0
			clean := run(t, options, normalizing(target), newTake(sound.F32, 1, samples))
			for _, wild := range []float64{1e35, -1e20, 1e6, 2000, math.Inf(1), math.NaN()} {
				samples[1000] = wild
				out := run(t, options, normalizing(target), newTake(sound.F32, 1, samples))
				if !slices.Equal(out.samples, clean.samples) || slices.Contains(out.lost, media.LostDamaged) != isFinite(wild) || out.work.Warnings() == nil {
					t.Errorf("%+v, %+v with %v: peak %v, lost %v", target, options, wild, filters.Peak(out.samples, 0), out.lost)
				}
			}
		}
	}
}

func TestFloatsThatAreAllLargeAreSound(t *testing.T) {
	for _, scale := range []float64{1 << 15, 1 << 31} {
		in := newTake(sound.F32, 1, append(make([]float64, 3*testRate), sine(testRate, scale)...))
		out := run(t, Options{}, normalizing(Target{Level: -6, Scale: Loudness, Ceiling: -3}), in)
		if level := loudnessOf(out.samples).Loudness.LUFS(); math.Abs(level+6) > 1.5 || out.lost != nil {
			t.Errorf("at a scale of %v: %.2f LUFS, lost %v", scale, level, out.lost)
		}
	}
}

func TestAnAlbumIsWrittenFromWhatWasStored(t *testing.T) {
	solved := album{Solution: solution{Gain: 1.0 / 3, Reaches: true}, HasOutliers: true}
	stored, err := json.Marshal(solved)
	var restored album
	if err = errors.Join(err, json.Unmarshal(stored, &restored)); err != nil || restored != solved {
		t.Fatalf("%+v, %v", restored, err)
	}
	out := run(t, Options{}, restored.write, newTake(sound.F64, 1, []float64{0.75, 1e35, -0.375}))
	agree(t, out, []float64{0.25, 0, -0.125}, tolerance{})
}
