package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/sound"
)

// FadeOutKind falls to silence. It is shortened to fit the sound.
var FadeOutKind = StepKind{Name: "fade-out", Parse: func(text string) (Step, error) {
	seconds, err := amount.Seconds(text)
	return fadeOut{seconds: seconds}, err
}}

type fadeOut struct {
	seconds float64
	end     int64 // the sound's length in frames, once settled
}

func (fadeOut) change(before sound.Change) sound.Change { return ofLevel(before) }

func (f fadeOut) settle(before preview) (_ Step, err error) {
	f.end, err = before.frames()
	return f, err
}

func (f fadeOut) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(f, p, src, fall[int16], fall[int32], fall[float64])
}

func fall[T filters.Sound](f fadeOut, p *pass, src stream[T]) (stream[T], error) {
	channels, length := p.header.Channels, min(p.frames(f.seconds), f.end)
	remaining := f.end
	return func(dst []T) (int, error) {
		n, err := src(dst)
		filters.FadeOut(dst[:n], channels, remaining, length)
		remaining -= int64(n / channels)
		return n, err
	}, nil
}
