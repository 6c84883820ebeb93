package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// truePeakKind is how normalize reaches a loudness that a plain gain would take past
// the ceiling.
var truePeakKind = StepKind{Name: "true-peak"}

// truePeakLimit amplifies, and keeps the wave between the samples under a ceiling.
type truePeakLimit struct{ gain, ceiling numeric.Factor }

func (truePeakLimit) change(before sound.Change) sound.Change { return ofLevel(before) }

func (l truePeakLimit) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(l, p, src, limitTruePeaks[int16], limitTruePeaks[int32], limitTruePeaks[float64])
}

func limitTruePeaks[T filters.Sound](l truePeakLimit, p *pass, src stream[T]) (stream[T], error) {
	limiter, err := newLimiter[T](p, filters.Limit{Gain: l.gain, Ceiling: l.ceiling, TruePeak: true})
	if err != nil {
		return nil, err
	}
	p.onceWritten(func() {
		if limiter.Reduced() {
			p.work.Env.Warn("peaks were limited to stay under the ceiling")
		}
	})
	return through(limiter, p, src), nil
}
