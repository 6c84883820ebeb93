package soundjob

import (
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/sound"
)

// StepKinds lists every kind of step. The command apply, its help and the property
// tests all read it, so a new step is one file and one line here.
var StepKinds = []StepKind{
	GainKind,
	LimitKind,
	FadeInKind,
	FadeOutKind,
	truePeakKind,
}

// StepKind is a step before it has an amount.
type StepKind struct {
	Name string
	// Parse reads the amount. It is nil for a step that only another job makes.
	Parse func(amount string) (Step, error)
}

// Step is one thing done to a sound. It is a plain value, which jobs share: whatever
// changes as the sound passes belongs to the stream that wrap returns.
type Step interface {
	// change adds what the step does to what was done before it. A step that
	// leaves the samples as they are adds nothing.
	change(before sound.Change) sound.Change

	// wrap returns src with the step done to it, at the pass's width; see atWidth.
	// The new stream
	//   - has as many frames, and they do not depend on how reads are grouped;
	//   - narrows only through package numeric, and counts what clips in p.clips;
	//   - keeps a NaN or an infinity from its neighbours, and makes none;
	//   - calls p.reserve before it holds more than a few blocks.
	wrap(p *pass, src anyStream) (anyStream, error)
}

// measuringStep is a Step that must know something of the whole sound first.
type measuringStep interface {
	Step
	// settle returns the step to run in its place, for this one sound.
	settle(before preview) (Step, error)
}

// settle lets each step that must measure do so, through the steps before it.
func (j *job) settle(steps []Step) ([]Step, error) {
	settled := slices.Clone(steps)
	for i, step := range steps {
		measuring, must := step.(measuringStep)
		if !must {
			continue
		}
		var err error
		if settled[i], err = measuring.settle(preview{job: j, steps: settled[:i]}); err != nil {
			return nil, err
		}
	}
	return settled, nil
}

// wrapper is a step's wrap for one type of sample.
type wrapper[S Step, T filters.Sound] func(step S, p *pass, src stream[T]) (stream[T], error)

// atWidth calls the instance of a step's generic function that fits src, since a
// method cannot be generic itself.
func atWidth[S Step](step S, p *pass, src anyStream, shorts wrapper[S, int16], longs wrapper[S, int32], floats wrapper[S, float64]) (anyStream, error) {
	switch src := src.(type) {
	case stream[int16]:
		return shorts(step, p, src)
	case stream[int32]:
		return longs(step, p, src)
	}
	return floats(step, p, src.(stream[float64]))
}

// ofLevel returns a change in which peaks and loudness may differ too.
func ofLevel(change sound.Change) sound.Change {
	change.Level = true
	return change
}
