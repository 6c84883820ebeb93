package batch

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

// result is what is left of a task for the report. It holds none of the job's memory.
type result struct {
	task               *task
	samples, low, high int64
	nonFinite          int64
	gainDB             *float64
	warnings           []string
	losses             []media.Loss
	heeded             []media.Setting
	original           string // the name under which the input is kept
	description        string
	err                error
}

func newResult(t *task, work *Work, err error) result {
	return result{
		task: t, samples: work.Samples, low: work.ClippedLow, high: work.ClippedHigh, nonFinite: work.NonFinite, gainDB: work.GainDB,
		warnings: work.Warnings(), losses: work.losses(), heeded: work.Env.Notes().Heeded, description: work.Description, err: err,
	}
}

func (r result) share() float64 { return float64(r.low+r.high) / float64(r.samples) }

func (r result) lostKinds() (kinds []media.LossKind) {
	for _, loss := range r.losses {
		if !slices.Contains(kinds, loss.Kind) {
			kinds = append(kinds, loss.Kind)
		}
	}
	return kinds
}

// losses leaves out, for a job that makes no copy, all but what is wrong with the input.
func (w *Work) losses() []media.Loss {
	return slices.DeleteFunc(w.Env.Notes().Losses, func(loss media.Loss) bool { return w.describes && loss.Kind != media.LostDamaged })
}

// Warnings lists all that the user is to be told of this file, as valid UTF-8.
func (w *Work) Warnings() (warnings []string) {
	for _, warning := range w.Env.Notes().Warnings {
		warnings = append(warnings, printable.UTF8(warning))
	}
	if w.NonFinite > 0 {
		warnings = append(warnings, "NaN or infinity in "+printable.Count(w.NonFinite, "sample"))
	}
	for _, loss := range w.losses() {
		warnings = append(warnings, printable.UTF8(loss.Message))
	}
	return warnings
}
