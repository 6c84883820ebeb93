package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/sound"
)

// FadeInKind rises from silence.
var FadeInKind = StepKind{Name: "fade-in", Parse: func(text string) (Step, error) {
	seconds, err := amount.Seconds(text)
	return fadeIn{seconds}, err
}}

type fadeIn struct{ seconds float64 }

func (fadeIn) change(before sound.Change) sound.Change { return ofLevel(before) }

func (f fadeIn) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(f, p, src, rise[int16], rise[int32], rise[float64])
}

func rise[T filters.Sound](f fadeIn, p *pass, src stream[T]) (stream[T], error) {
	channels, length := p.header.Channels, p.frames(f.seconds)
	position := int64(0)
	return func(dst []T) (int, error) {
		n, err := src(dst)
		filters.FadeIn(dst[:n], channels, position, length)
		position += int64(n / channels)
		return n, err
	}, nil
}
