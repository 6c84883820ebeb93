package soundjob

import (
	"fmt"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/numeric"
)

// Target is a sample peak in dBFS, or a loudness in LUFS under a ceiling on the true peak.
type Target struct {
	Level      float64
	IsLoudness bool
	Ceiling    float64 // dBTP
}

// solution is how a target is reached, or why it cannot be. It is plain data, so
// that an interrupted album can be finished with it.
type solution struct {
	Gain    float64 // a factor; 0 unless Reaches
	Ceiling float64 // a share of full scale for true peaks, or 0 for no limiter
	Reaches bool
	Warning string
}

func staysAsItIs(reason string) solution {
	return solution{Warning: "it is " + reason + ", so it stays as it is"}
}

func (s solution) steps() []Step {
	factor, _ := numeric.NewFactor(s.Gain) // both are in range, or Reaches is false
	ceiling, _ := numeric.NewFactor(s.Ceiling)
	switch {
	case !s.Reaches:
		return nil
	case s.Ceiling == 0:
		return []Step{gain{factor}}
	}
	return []Step{truePeakLimit{factor, ceiling}}
}

type measurer func(steps []Step, thorough bool) (measures, error)

func (t Target) solve(measure measurer) (solution, error) {
	found, err := measure(nil, t.IsLoudness)
	switch {
	case err != nil:
		return solution{}, err
	case found.Peak == 0:
		return staysAsItIs("silent"), nil
	case !t.IsLoudness:
		return t.solvePeak(found), nil
	case found.Peak >= filters.WildLevel:
		return staysAsItIs("too far past full scale to measure its loudness"), nil
	case math.IsInf(found.Loudness.LUFS(), -1):
		return staysAsItIs("too short or too quiet to measure its loudness"), nil
	}
	return t.solveLoudness(measure, found)
}

// solvePeak rounds the gain down, to the bits that it is applied with, which keeps
// the peak from passing the target.
func (t Target) solvePeak(found measures) solution {
	exact := min(factorOf(t.Level).Float(), found.room) / found.Peak
	_, exponent := math.Frexp(exact)
	lastBit := exponent - 31
	if found.coarse {
		lastBit = max(exponent, 0) - 15
	}
	rounded := math.Ldexp(math.Floor(math.Ldexp(exact, -lastBit)), lastBit)
	if _, err := numeric.NewFactor(rounded); err != nil {
		return staysAsItIs("too quiet to raise")
	}
	return solution{Gain: rounded, Reaches: true}
}

func factorOf(dB float64) numeric.Factor {
	factor, _ := numeric.Decibels(min(dB, 180)) // which is in range
	return factor
}

func decibels(share float64) float64 { return 20 * math.Log10(share) }

// thousandths hides the last bits of a measure, which may differ between CPUs.
func thousandths(dB float64) float64 { return math.Round(dB*1000) / 1000 }

const (
	// maxMakeUp bounds the gain, in dB, that may be added to make up for limiting.
	maxMakeUp = 30
	maxTrials = 8
	// Trials stop within the first; past the second, the user is told.
	closeLU, promisedLU = 0.05, 0.3
	// closePeak is how far, in dB, the true peak may pass the ceiling.
	closePeak = 0.05
	// A gain moves blocks across the absolute gate only if the sound is quieter than
	// this, in LUFS, before or after it.
	nearTheGate = -55
)

func (t Target) solveLoudness(measure measurer, found measures) (solution, error) {
	level := found.Loudness.LUFS()
	plain, ceiling := thousandths(t.Level-level), min(t.Ceiling, decibels(found.room))
	if decibels(found.TruePeak)+plain <= ceiling && min(t.Level, level) > nearTheGate {
		return solution{Gain: factorOf(plain).Float(), Reaches: true}, nil
	}
	return t.solveByTrials(measure, plain, ceiling)
}

// solveByTrials limits. That lowers the loudness, so it measures again and adds gain,
// by the slope that the last two trials showed. Its arguments are in dB.
func (t Target) solveByTrials(measure measurer, plain, ceiling float64) (solution, error) {
	boost, slope := plain, 1.0
	var lastBoost, lastLevel float64
	for trial := 1; ; trial++ {
		tried := solution{Gain: factorOf(boost).Float(), Ceiling: factorOf(ceiling).Float(), Reaches: true}
		found, err := measure(tried.steps(), true)
		if err != nil {
			return solution{}, err
		}
		level, over := found.Loudness.LUFS(), decibels(found.TruePeak)-t.Ceiling
		if trial > 1 && boost != lastBoost {
			slope = min(max((level-lastLevel)/(boost-lastBoost), 0.1), 1)
		}
		lastBoost, lastLevel = boost, level
		boost = min(thousandths(boost+(t.Level-level)/slope), plain+maxMakeUp)
		settled := math.Abs(level-t.Level) <= closeLU || boost == lastBoost || math.IsInf(level, -1)
		if settled && over <= closePeak || trial == maxTrials {
			if math.Abs(level-t.Level) > promisedLU {
				tried.Warning = fmt.Sprintf("it reaches %.1f LUFS, not %g, under the ceiling of %g dB", level, t.Level, t.Ceiling)
			}
			return tried, nil
		}
		if over > closePeak {
			ceiling -= thousandths(over)
		}
	}
}
