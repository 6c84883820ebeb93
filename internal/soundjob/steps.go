package soundjob

import (
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/numeric"
)

// Step is one thing done to a sound.
type Step struct {
	kind          stepKind
	gain, ceiling numeric.Factor
	seconds       float64
}

type stepKind uint8

const (
	amplifying stepKind = iota
	limiting
	limitingTruePeaks
	fadingIn
	fadingOut
)

var unity, _ = numeric.NewFactor(1)

// Gain multiplies by a factor.
func Gain(factor numeric.Factor) Step { return Step{kind: amplifying, gain: factor} }

// Limit keeps every sample under a ceiling.
func Limit(ceiling numeric.Factor) Step { return Step{kind: limiting, gain: unity, ceiling: ceiling} }

// FadeIn rises from silence.
func FadeIn(seconds float64) Step { return Step{kind: fadingIn, seconds: seconds} }

// FadeOut falls to silence.
func FadeOut(seconds float64) Step { return Step{kind: fadingOut, seconds: seconds} }

func (s Step) changes() bool { return s != Gain(unity) }

func apply[T filters.Sound](p *pass, src stream[T], step Step) stream[T] {
	switch {
	case !step.changes():
		return src
	case step.kind == amplifying:
		return amplify(p, src, step.gain)
	case step.kind == limiting || step.kind == limitingTruePeaks:
		return limit(p, src, step)
	}
	channels := p.header.Channels
	length := p.frames(step.seconds)
	position := int64(0)
	if step.kind == fadingOut {
		length = min(length, p.header.Frames)
	}
	return func(dst []T) (int, error) {
		n, err := src(dst)
		if step.kind == fadingIn {
			filters.FadeIn(dst[:n], channels, position, length)
		} else {
			filters.FadeOut(dst[:n], channels, p.header.Frames-position, length)
		}
		position += int64(n / channels)
		return n, err
	}
}

func amplify[T filters.Sound](p *pass, src stream[T], factor numeric.Factor) stream[T] {
	scale := filters.Amplify[T]
	clips := p.clips.stage(factor.Float() > 1 && !p.width.IsFloat(), 0)
	if p.Wraps {
		scale = filters.AmplifyWrapping[T]
	}
	var kept []T
	return func(dst []T) (int, error) {
		samples := dst
		if clips.repeats() {
			kept = media.Sized(kept, len(dst))
			samples = kept
		}
		n, err := src(samples)
		clips.run(n, func(from, to int) filters.Clips { return scale(dst[from:to], samples[from:to], factor, p.width.Bits()) })
		return n, err
	}
}

// underNarrowing lowers a level so that rounding and dither at the output's depth
// cannot take a sample past it, nor past full scale.
func (p *pass) underNarrowing(level float64) float64 {
	if p.header.Encoding.IsFloat() {
		return level
	}
	scale := filters.FullScale[int32](p.header.Encoding.Bits())
	steps := min(math.Floor(level*scale), scale-1)
	if p.Dither {
		steps = max(0, steps-1)
	}
	return steps / scale
}

func limit[T filters.Sound](p *pass, src stream[T], step Step) stream[T] {
	ceiling := step.ceiling
	if p.width != p.header.Encoding {
		ceiling, _ = numeric.NewFactor(p.underNarrowing(ceiling.Float())) // it only falls
	}
	limiter := filters.NewLimiter[T](filters.Limit{
		Rate: p.header.Rate, Channels: p.header.Channels, Bits: p.width.Bits(), Gain: step.gain, Ceiling: ceiling, TruePeak: step.kind == limitingTruePeaks,
	})
	if step.kind == limitingTruePeaks {
		p.limited = limiter.Reduced
	}
	block := make([]T, p.stageFrames()*p.header.Channels)
	return buffered(func(ready []T) ([]T, bool, error) {
		n, err := src(block)
		ready = limiter.Process(ready, block[:n])
		if n < len(block) {
			ready = limiter.Flush(ready)
		}
		return ready, n < len(block), err
	})
}
