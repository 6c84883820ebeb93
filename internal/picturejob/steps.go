package picturejob

import (
	"cmp"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

// StepKinds lists every kind of step that is given by a name and an amount. The command
// apply, its help and the property tests all read it, so a new step is one file and
// one line here.
var StepKinds = []StepKind{
	BrightenKind,
	GainKind,
	ContrastKind,
	GammaKind,
	ExposureKind,
	LevelsKind,
}

// StepKind is a step before it has an amount.
type StepKind struct {
	Name  string
	Parse func(amount string) (Step, error)
}

// Step is one thing done to a picture. Jobs share it, so whatever changes as the
// frames pass belongs to the Reader that wrap returns.
type Step interface {
	stage() stage

	// change is what the step does. One that does nothing is never run. One that changes
	// only Levels must treat each pixel alone, since it may be given an animation's
	// patches. Any other gets whole frames, with their orientation known.
	change() picture.Change

	// wrap returns src with the step done to it. The new Reader
	//   - takes every layout, palettes too, if need be through p.convert, and gives
	//     frames of one layout for frames of one layout;
	//   - gives the same rows however reads are grouped;
	//   - clears a frame's Bits and Key where they are no longer true;
	//   - narrows only through package numeric, and tells p.countClips what clips;
	//   - keeps whatever a frame's size decides in a buffer, which counts it.
	wrap(p *pass, src picture.Reader) (picture.Reader, error)
}

// stage orders the steps of a job. Those of one stage run as they were given.
type stage uint8

const (
	stageColourSpace stage = iota
	stageSize
	stageTone
	stageOverlay
)

// measuringStep is a Step that must see the whole picture first.
type measuringStep interface {
	Step
	// settle reads what the steps before it give, and returns the step to run in its
	// place, for this one input.
	settle(p *pass, before picture.Reader) (Step, error)
}

// choosyStep is a Step whose change depends on the input. Until it is asked, it states the most that it may do.
type choosyStep interface {
	Step
	// suitedTo returns the step to run on this input, or nil if it would do nothing.
	suitedTo(in *input) Step
}

func suitedTo(in *input, steps []Step) (suited []Step) {
	for _, step := range steps {
		if choosy, is := step.(choosyStep); is {
			step = choosy.suitedTo(in)
		}
		if step != nil {
			suited = append(suited, step)
		}
	}
	return suited
}

// steps are those that flags add to any command.
func (o Options) steps() (steps []Step) {
	if o.SRGB {
		steps = append(steps, toSRGB())
	}
	if o.Resize != nil {
		steps = append(steps, resize(*o.Resize))
	}
	return steps
}

// FirstPasses is how often the steps read each input before the reading that is written.
func FirstPasses(steps []Step) (count int) {
	for _, step := range steps {
		if _, measures := step.(measuringStep); measures {
			count++
		}
	}
	return count
}

// arrange puts steps in the order in which they run. It is done once for all inputs.
func arrange(steps []Step, wraps bool) []Step {
	steps = slices.Clone(steps)
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.stage(), b.stage()) })
	for i, step := range steps {
		if tone, isTone := step.(*tones); isTone && wraps {
			steps[i] = tone.wrapping()
		}
	}
	return joinTones(steps)
}

// settle lets each step that must measure do so, and leaves out those that do nothing.
func (j *job) settle(steps []Step) ([]Step, error) {
	var settled []Step
	for _, step := range steps {
		if measuring, must := step.(measuringStep); must {
			var err error
			if step, err = j.measure(measuring, settled); err != nil {
				return nil, err
			}
		}
		settled = joinTones(append(settled, step))
	}
	return slices.DeleteFunc(settled, func(step Step) bool { return step.change() == picture.Change{} }), nil
}

func (j *job) measure(step measuringStep, before []Step) (settled Step, err error) {
	err = j.lookAhead(0, func(side *job) error {
		in, err := side.open(0, picture.ReadOptions{SameFormat: true})
		if err != nil {
			return err
		}
		frames, err := side.pass.run(suitedTo(in, before), side.widened(side.wholeFrames(in)))
		if err == nil {
			settled, err = step.settle(side.pass, frames)
		}
		return err
	})
	return settled, err
}

func changeOf(steps []Step) (change picture.Change) {
	for _, step := range steps {
		change = change.With(step.change())
	}
	return change
}

// run wraps frames in each step, and states their change.
func (p *pass) run(steps []Step, frames picture.Reader) (_ picture.Reader, err error) {
	p.state(changeOf(steps))
	for _, step := range steps {
		if frames, err = step.wrap(p, frames); err != nil {
			return nil, err
		}
	}
	return frames, nil
}
