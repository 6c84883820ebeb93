package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// GainKind multiplies by a factor.
var GainKind = StepKind{Name: "gain", Parse: func(text string) (Step, error) {
	factor, err := amount.Gain(text)
	return gain{factor}, err
}}

type gain struct{ factor numeric.Factor }

func (g gain) isUnity() bool { return g.factor.Float() == 1 }

func (g gain) change(before sound.Change) sound.Change {
	if g.isUnity() {
		return before
	}
	return ofLevel(before)
}

func (g gain) wrap(p *pass, src anyStream) (anyStream, error) {
	if g.isUnity() {
		return src, nil
	}
	return atWidth(g, p, src, amplify[int16], amplify[int32], amplify[float64])
}

func amplify[T filters.Sound](g gain, p *pass, src stream[T]) (stream[T], error) {
	canClip := g.factor.Float() > 1 && !p.width.IsFloat()
	clips := p.clips.stage(canClip, 0)
	if canClip {
		p.work.Env.Heed("overflow")
	}
	scale := filters.Amplify[T]
	if p.options.Wraps {
		scale = filters.AmplifyWrapping[T]
	}
	var kept []T
	return func(dst []T) (int, error) {
		samples := dst
		if p.clips.repeats() {
			kept = media.Sized(kept, len(dst))
			samples = kept
		}
		n, err := src(samples)
		clips.run(n, func(from, to int) filters.Clips {
			return scale(dst[from:to], samples[from:to], g.factor, p.width.Bits())
		})
		return n, err
	}, nil
}
