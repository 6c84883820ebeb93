package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/numeric"
)

// LimitKind keeps every sample under a ceiling.
var LimitKind = StepKind{Name: "limit", Parse: func(text string) (Step, error) {
	ceiling, err := amount.Gain(text)
	return limit{ceiling}, err
}}

type limit struct{ ceiling numeric.Factor }

func (limit) change(before sound.Change) sound.Change { return ofLevel(before) }

func (l limit) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(l, p, src, limitSamples[int16], limitSamples[int32], limitSamples[float64])
}

func limitSamples[T filters.Sound](l limit, p *pass, src stream[T]) (stream[T], error) {
	limiter, err := newLimiter[T](p, filters.Limit{Gain: factorOf(0), Ceiling: l.ceiling})
	if err != nil {
		return nil, err
	}
	return through(limiter, p, src), nil
}

// newLimiter fits a limit to the pass's sound, and to the rounding that follows.
func newLimiter[T filters.Sound](p *pass, settings filters.Limit) (*filters.Limiter[T], error) {
	settings.Rate = p.header.Rate
	settings.Channels = p.header.Channels
	settings.Bits = p.width.Bits()
	if p.width != p.header.Encoding {
		settings.Ceiling, _ = numeric.NewFactor(p.underNarrowing(settings.Ceiling.Float())) // it only falls
	}
	// The look-ahead is held with room to grow, leaves garbage as it grows, and is
	// copied out once at the end.
	const copies = 5
	frames := settings.LookAhead() + p.stageFrames()
	if err := p.reserve(copies * int64(frames*settings.Channels*sampleBytes[T]())); err != nil {
		return nil, err
	}
	return filters.NewLimiter[T](settings), nil
}

func through[T filters.Sound](limiter *filters.Limiter[T], p *pass, src stream[T]) stream[T] {
	src = losingWild(p, src, "cut to the ceiling, without turning the rest down")
	block := make([]T, p.stageFrames()*p.header.Channels)
	return buffered(func(ready []T) ([]T, bool, error) {
		n, err := src(block)
		last := n < len(block)
		ready = limiter.Process(ready, block[:n])
		if last {
			ready = limiter.Flush(ready)
		}
		return ready, last, err
	})
}
