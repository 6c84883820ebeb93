package filters

import (
	"time"

	"github.com/satkit-go/satkit/numeric"
)

// Effect is one step on a whole sound, for [ApplyToBuffer] and [ApplyToFloat32].
// The zero Effect changes nothing.
type Effect struct {
	kind   effectKind
	factor numeric.Factor // a gain or a ceiling
	length time.Duration  // of a fade
}

type effectKind uint8

const (
	gainEffect effectKind = iota + 1
	limitEffect
	clipEffect
	fadeInEffect
	fadeOutEffect
)

// GainEffect multiplies by a factor. It rounds and saturates as [Amplify] does, so
// floats may pass full scale.
func GainEffect(factor numeric.Factor) Effect { return Effect{kind: gainEffect, factor: factor} }

// LimitEffect turns the sound down around its peaks, so that no sample passes a ceiling,
// which is a share of full scale. It rounds as a [Limiter] does, and cannot clip.
func LimitEffect(ceiling numeric.Factor) Effect { return Effect{kind: limitEffect, factor: ceiling} }

// ClipEffect saturates floats at −1 and 1, and counts those that were past them; NaN
// becomes 0. Integers never pass full scale, so it leaves them as they are.
func ClipEffect() Effect { return Effect{kind: clipEffect} }

// FadeInEffect rises from silence over a length of time, which is rounded to the nearest
// frame. It rounds samples as [FadeIn] does, and cannot clip.
func FadeInEffect(length time.Duration) Effect { return Effect{kind: fadeInEffect, length: length} }

// FadeOutEffect falls to silence over a length of time, or over the whole sound if that is
// shorter. It rounds as [FadeInEffect] does, and cannot clip.
func FadeOutEffect(length time.Duration) Effect { return Effect{kind: fadeOutEffect, length: length} }

func (e Effect) canClip() bool {
	return e.kind == clipEffect || e.kind == gainEffect && e.factor.Float() > 1
}

// frames is a fade's length, rounded to nearest. A negative length is none.
func (e Effect) frames(rate int) int64 {
	seconds := float64(max(e.length, 0)) / float64(time.Second)
	return numeric.SaturateFloat[int64](float64(seconds*float64(rate)) + 0.5)
}
