package soundjob

import (
	"fmt"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/mp3"
	"github.com/satkit-go/satkit/numeric"
)

// Scale is what a target measures.
type Scale uint8

// The scales.
const (
	SamplePeak Scale = iota // in dBFS
	Loudness                // in LUFS
	RMS                     // in dBFS, over all channels
)

// Target is a level, which unless it is a peak is kept under a ceiling on the true peak.
type Target struct {
	Level   float64
	Scale   Scale
	Ceiling float64  // dBTP
	NoLimit bool     // stop at the gain that the ceiling allows
	MaxGain *float64 // dB; nil for any
}

func (t Target) levelOf(found measures) float64 {
	switch t.Scale {
	case Loudness:
		return found.Loudness.LUFS()
	case RMS:
		return decibels(found.RMS)
	}
	return decibels(found.Peak)
}

func (t Target) unit() string {
	return [...]string{SamplePeak: "dB", Loudness: "LUFS", RMS: "dB RMS"}[t.Scale]
}

func (t Target) heed(env *media.Env) {
	if t.Scale != SamplePeak {
		env.Heed("no-limit")
	}
}

func (t Target) maxGain() float64 {
	if t.MaxGain == nil {
		return math.Inf(1)
	}
	return *t.MaxGain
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
	found, err := measure(nil, t.Scale != SamplePeak)
	switch {
	case err != nil:
		return solution{}, err
	case found.Peak == 0:
		return staysAsItIs("silent"), nil
	case t.Scale != SamplePeak && found.Peak >= filters.WildLevel:
		return staysAsItIs("too far past full scale to measure its loudness"), nil
	case math.IsInf(t.levelOf(found), -1):
		return staysAsItIs("too short or too quiet to measure its loudness"), nil
	}
	wanted := thousandths(t.Level - t.levelOf(found))
	ceiling := min(t.Ceiling, decibels(found.room))
	headroom := ceiling - decibels(found.TruePeak)
	if t.Scale == SamplePeak {
		headroom = min(t.Level, decibels(found.room)) - decibels(found.Peak)
	}
	switch {
	case found.stepped:
		return t.solveInSteps(wanted, headroom), nil
	case t.Scale == SamplePeak && wanted <= t.maxGain():
		return t.solvePeak(found), nil
	case t.NoLimit || min(wanted, t.maxGain()) <= headroom && !t.isNearTheGate(found) || t.Scale == SamplePeak:
		return t.stoppingAt(min(wanted, t.maxGain(), math.Floor(headroom*1000)/1000), wanted, headroom), nil
	}
	return t.solveByTrials(measure, wanted, ceiling)
}

func (t Target) isNearTheGate(found measures) bool {
	return t.Scale == Loudness && min(t.Level, t.levelOf(found)) <= nearTheGate
}

// solveInSteps takes the nearest whole step that the ceiling and the greatest gain allow.
func (t Target) solveInSteps(wanted, headroom float64) solution {
	const slack = 1e-6 // of a step, so that a result can be normalized again without moving
	nearest := math.Round(wanted / mp3.StepDecibels)
	allowed := math.Floor(min(headroom, t.maxGain())/mp3.StepDecibels + slack)
	if allowed >= nearest || t.Scale == SamplePeak && wanted <= t.maxGain() {
		return solution{Gain: factorOf(min(nearest, allowed) * mp3.StepDecibels).Float(), Reaches: true}
	}
	return t.stoppingAt(allowed*mp3.StepDecibels, wanted, headroom)
}

// stoppingAt is a plain gain, with a warning if that is less than is wanted. All are in dB.
func (t Target) stoppingAt(gain, wanted, headroom float64) solution {
	s := solution{Gain: factorOf(gain).Float(), Reaches: true}
	if short := wanted - gain; short > closeLU {
		s.Warning = t.shortOf(short, t.maxGain() <= headroom)
	}
	return s
}

func (t Target) shortOf(dB float64, atMaxGain bool) string {
	cause := fmt.Sprintf("the ceiling of %g dB", t.Ceiling)
	if atMaxGain {
		cause = fmt.Sprintf("--max-gain %gdB", t.maxGain())
	}
	return fmt.Sprintf("it stops %.1f dB short of %g %s, at the gain that %s allows", dB, t.Level, t.unit(), cause)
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

// solveByTrials limits. That lowers the loudness, so it measures again and adds gain,
// by the slope that the last two trials showed. Its arguments are in dB.
func (t Target) solveByTrials(measure measurer, plain, ceiling float64) (solution, error) {
	most := min(plain+maxMakeUp, t.maxGain())
	boost, slope := min(plain, most), 1.0
	var lastBoost, lastLevel float64
	for trial := 1; ; trial++ {
		tried := solution{Gain: factorOf(boost).Float(), Ceiling: factorOf(ceiling).Float(), Reaches: true}
		found, err := measure(tried.steps(), true)
		if err != nil {
			return solution{}, err
		}
		level, over := t.levelOf(found), decibels(found.TruePeak)-t.Ceiling
		if trial > 1 && boost != lastBoost {
			slope = min(max((level-lastLevel)/(boost-lastBoost), 0.1), 1)
		}
		lastBoost, lastLevel = boost, level
		boost = min(thousandths(boost+(t.Level-level)/slope), most)
		settled := math.Abs(level-t.Level) <= closeLU || boost == lastBoost || math.IsInf(level, -1)
		if settled && over <= closePeak || trial == maxTrials {
			if short := t.Level - level; lastBoost == t.maxGain() && short > closeLU {
				tried.Warning = t.shortOf(short, true)
			} else if math.Abs(short) > promisedLU {
				tried.Warning = fmt.Sprintf("it reaches %.1f %s, not %g, under the ceiling of %g dB", level, t.unit(), t.Level, t.Ceiling)
			}
			return tried, nil
		}
		if over > closePeak {
			ceiling -= thousandths(over)
		}
	}
}
