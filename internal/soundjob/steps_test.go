package soundjob

import (
	"math"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

func TestEveryStepFollowsItsModel(t *testing.T) {
	for _, kind := range StepKinds {
		if len(models[kind.Name]) == 0 {
			t.Errorf("the step %s has no model", kind.Name)
		}
		for seed, m := range models[kind.Name] {
			t.Run(kind.Name+" "+m.amount, func(t *testing.T) {
				step := m.step
				if kind.Parse != nil {
					var err error
					if step, err = kind.Parse(m.amount); err != nil {
						t.Fatal(err)
					}
				}
				atEveryEncoding(t, func(t *testing.T, encoding sound.Encoding) {
					in := ends(encoding, 2, uint64(seed), true)
					out := run(t, Options{}, writing(step), in)
					agree(t, out, m.result(in), m.within)
					checkStep(t, step, in, out)
				})
			})
		}
	}
}

// checkStep holds a step to what its interface promises, whatever it does.
func checkStep(t *testing.T, step Step, in take, out outcome) {
	t.Helper()
	nonFinite, changed := int64(0), false
	for i, v := range in.samples {
		if !isFinite(v) {
			nonFinite++
		} else if !isFinite(out.samples[i]) {
			t.Fatalf("sample %d went from %v to %v", i, v, out.samples[i])
		}
		changed = changed || isFinite(v) && out.samples[i] != v
	}
	if out.work.NonFinite != nonFinite {
		t.Errorf("counted %d samples that are not finite, of %d", out.work.NonFinite, nonFinite)
	}
	if changed && !step.change(sound.Change{}).Level {
		t.Error("the step changed samples, and does not say so")
	}
}

func TestEveryChangeOfEncoding(t *testing.T) {
	atEveryEncoding(t, func(t *testing.T, from sound.Encoding) {
		in := ends(from, 1, 1, true)
		for _, to := range sound.Encodings {
			model := slices.Clone(in.samples)
			for i, v := range model {
				if math.IsNaN(v) && !to.IsFloat() {
					model[i] = 0
				} else if !to.IsFloat() {
					model[i] = clamped(v, to)
				}
			}
			agree(t, run(t, Options{Encoding: to}, writing(), in), model, tolerance{steps: 0.5})
			agree(t, run(t, Options{Encoding: to, Dither: true}, writing(), in), model, tolerance{share: 1.5 * stepOf(to)})
		}
	})
}

// halfPeak is a step that must measure: it halves the peak of what comes before it.
type halfPeak struct{ gain }

func (halfPeak) settle(before preview) (Step, error) {
	found, err := before.measure(nil, false)
	return gain{factor(0.5 / found.Peak)}, err
}

func TestAStepMeasuresThroughThoseBeforeIt(t *testing.T) {
	out := run(t, Options{}, writing(gain{factor(2)}, halfPeak{}), newTake(sound.S16, 1, []float64{0.125, -0.0625}))
	agree(t, out, []float64{0.5, -0.25}, tolerance{})
}

func TestALimiterSaysWhenItCutsAWildSample(t *testing.T) {
	samples := sine(800, 0.1)
	samples[400] = 1e35
	in := newTake(sound.F32, 1, samples)
	out := run(t, Options{}, writing(limit{factor(0.5)}), in)
	in.samples[400] = 0.5
	agree(t, out, in.samples, tolerance{})
	if !slices.Equal(out.lost, []media.LossKind{media.LostDamaged}) {
		t.Errorf("lost %v", out.lost)
	}
}
