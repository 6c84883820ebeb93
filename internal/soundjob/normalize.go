package soundjob

import (
	"fmt"
	"math"
	"sync"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/numeric"
)

// Target is a sample peak in dBFS, or a loudness in LUFS under a ceiling on the true peak.
type Target struct {
	Level      float64
	IsLoudness bool
	Ceiling    float64 // dBTP
}

const (
	// maxMakeUp bounds the gain, in dB, that may be added to make up for limiting.
	maxMakeUp = 30
	maxTrials = 8
	// Trials stop within the first; past the second, the user is told.
	closeLU, promisedLU = 0.05, 0.3
)

// solution is the step that reaches a target, or why none can.
type solution struct {
	steps   []Step
	warning string
}

type measurer func(steps []Step, thorough bool) (measures, error)

func (t Target) solve(measure measurer) (solution, error) {
	found, err := measure(nil, t.IsLoudness)
	switch {
	case err != nil:
		return solution{}, err
	case found.Peak == 0:
		return solution{warning: "it is silent, so it stays as it is"}, nil
	case t.IsLoudness && math.IsInf(found.Loudness.LUFS(), -1):
		return solution{warning: "it is too short or too quiet to measure its loudness, so it stays as it is"}, nil
	case t.IsLoudness:
		return t.solveLoudness(measure, found)
	}
	level := min(factorOf(t.Level).Float(), found.room)
	// Rounding the gain down, to the bits that it is applied with, keeps the peak from passing the target.
	ratio := level / found.Peak
	if mantissa, exponent := math.Frexp(ratio); found.coarse {
		ratio = math.Ldexp(math.Floor(math.Ldexp(mantissa, 15+min(exponent, 0))), max(exponent, 0)-15)
	} else {
		ratio = math.Ldexp(math.Floor(math.Ldexp(mantissa, 31)), exponent-31)
	}
	factor, err := numeric.NewFactor(ratio)
	if err != nil {
		return solution{warning: "it is too quiet to raise, so it stays as it is"}, nil
	}
	return solution{steps: []Step{gain{factor}}}, nil
}

func factorOf(dB float64) numeric.Factor {
	factor, _ := numeric.Decibels(min(dB, 180)) // which is in range
	return factor
}

// solveLoudness limits if it must. That lowers the loudness, so it measures again and
// adds gain, by the slope that the last two trials showed.
func (t Target) solveLoudness(measure measurer, found measures) (solution, error) {
	// Rounding hides the last bits of a measure, which may differ between CPUs.
	rounded := func(dB float64) float64 { return math.Round(dB*1000) / 1000 }
	plain := rounded(t.Level - found.Loudness.LUFS())
	dB, ceiling, slope := plain, min(t.Ceiling, decibels(found.room)), 1.0
	limits := decibels(found.TruePeak)+dB > ceiling
	// A gain moves blocks across the absolute gate only if the sound is very quiet on one side of it.
	if !limits && min(t.Level, found.Loudness.LUFS()) > -55 {
		return solution{steps: []Step{gain{factorOf(dB)}}}, nil
	}
	var lastGain, lastLevel float64
	for trial := 1; ; trial++ {
		steps := []Step{truePeakLimit{factorOf(dB), factorOf(ceiling)}}
		found, err := measure(steps, true)
		level, over := found.Loudness.LUFS(), decibels(found.TruePeak)-t.Ceiling
		if trial > 1 && dB != lastGain {
			slope = min(max((level-lastLevel)/(dB-lastGain), 0.1), 1)
		}
		lastGain, lastLevel = dB, level
		dB = min(rounded(dB+(t.Level-level)/slope), plain+maxMakeUp)
		if err != nil || trial == maxTrials || over <= 0.05 && (math.Abs(level-t.Level) <= closeLU || dB == lastGain || math.IsInf(level, -1)) {
			if math.Abs(level-t.Level) > promisedLU {
				return solution{steps, fmt.Sprintf("it reaches %.1f LUFS, not %g, under the ceiling of %g dB", level, t.Level, t.Ceiling)}, err
			}
			return solution{steps: steps}, err
		}
		if over > 0.05 {
			ceiling -= rounded(over)
		}
	}
}

func (s solution) write(j *job) error {
	if s.warning != "" {
		j.work.Env.Warn(s.warning)
	}
	return j.write(s.steps)
}

// Normalize returns the job that brings each input to the target.
func Normalize(options Options, target Target) batch.Job {
	return func(work *batch.Work) error {
		j := newJob(work, options)
		found, err := target.solve(preview{job: j}.measure)
		if err != nil {
			return err
		}
		return found.write(j)
	}
}

// NormalizeAlbum measures every input of the plan together, and returns the job that
// gives each the same gain.
func NormalizeAlbum(options Options, target Target, plan *batch.Plan) (batch.Job, error) {
	failures := 0
	found, err := target.solve(func(steps []Step, thorough bool) (all measures, err error) {
		var mu sync.Mutex
		all.room = 1
		failures, err = plan.Survey(func(work *batch.Work) error {
			one, err := preview{job: newJob(work, options)}.measure(steps, thorough)
			mu.Lock()
			defer mu.Unlock()
			if err == nil {
				all.Peak = max(all.Peak, one.Peak)
				all.TruePeak = max(all.TruePeak, one.TruePeak)
				all.room = min(all.room, one.room)
				all.coarse = all.coarse || one.coarse
				all.Loudness.Merge(one.Loudness)
			}
			return err
		})
		return all, err
	})
	return func(work *batch.Work) error {
		if failures > 0 {
			work.Env.Warn("the album's gain leaves out the files that could not be read")
		}
		return found.write(newJob(work, options))
	}, err
}
