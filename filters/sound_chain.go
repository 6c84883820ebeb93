package filters

import (
	"fmt"
	"math"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

// soundFormat is what effects must know of samples. Floats have no bits.
type soundFormat struct{ rate, channels, bits int }

func (f soundFormat) check(samples int) error {
	switch {
	case f.rate < 1:
		return fmt.Errorf("filters: the sample rate is %d, and must be above 0", f.rate)
	case f.channels < 1:
		return fmt.Errorf("filters: the number of channels is %d, and must be above 0", f.channels)
	case samples%f.channels != 0:
		return fmt.Errorf("filters: %d samples are not whole frames of %d channels", samples, f.channels)
	}
	return nil
}

// chain does effects to a whole sound, in place.
type chain[T Sound] struct {
	samples []T
	format  soundFormat
	clips   Clips
	clipped []bool // for each sample, if several effects can clip; else nil
}

func applyEffects[T Sound](samples []T, format soundFormat, effects []Effect) Clips {
	if len(samples) == 0 { // only samples bound the number of channels, for which a limiter makes room
		return Clips{}
	}
	c := chain[T]{samples: samples, format: format}
	if first := slices.IndexFunc(effects, Effect.canClip); first >= 0 && slices.ContainsFunc(effects[first+1:], Effect.canClip) {
		c.clipped = make([]bool, len(samples))
	}
	for _, effect := range effects {
		c.apply(effect)
	}
	return c.clips
}

func (c *chain[T]) apply(effect Effect) {
	frames := int64(len(c.samples) / c.format.channels)
	switch effect.kind {
	case gainEffect:
		c.count(func(samples []T) Clips { return Amplify(samples, samples, effect.factor, c.format.bits) })
	case limitEffect:
		c.limit(effect.factor)
	case clipEffect:
		c.count(clipFloats[T])
	case fadeInEffect:
		FadeIn(c.samples, c.format.channels, 0, effect.frames(c.format.rate))
	case fadeOutEffect:
		FadeOut(c.samples, c.format.channels, frames, min(effect.frames(c.format.rate), frames))
	}
}

// count does work that treats each sample alone, and counts those that clip for the first time.
func (c *chain[T]) count(work func(samples []T) Clips) {
	if c.clipped == nil {
		c.clips = c.clips.Add(work(c.samples))
		return
	}
	// The kernels only count, so a block that clipped is done again, a sample at a time.
	const blockLength = 128
	kept := make([]T, blockLength)
	for at := 0; at < len(c.samples); at += blockLength {
		n := copy(kept, c.samples[at:])
		if work(c.samples[at:at+n]).Total() == 0 {
			continue
		}
		for i, before := range c.clipped[at : at+n] {
			if !before {
				clips := work(kept[i : i+1])
				c.clips, c.clipped[at+i] = c.clips.Add(clips), clips.Total() > 0
			}
		}
	}
}

func (c *chain[T]) limit(ceiling numeric.Factor) {
	unity, _ := numeric.NewFactor(1) // it is in range
	limiter := NewLimiter[T](Limit{Rate: c.format.rate, Channels: c.format.channels, Bits: c.format.bits, Gain: unity, Ceiling: ceiling})
	// Results lag behind what the limiter has taken, so they overwrite nothing that it needs.
	results := c.samples[:0]
	for block := range slices.Chunk(c.samples, max(1, stretch/c.format.channels)*c.format.channels) {
		results = limiter.Process(results, block)
	}
	limiter.Flush(results)
}

func clipFloats[T Sound](samples []T) (clips Clips) {
	floats, _ := any(samples).([]float64)
	for i, v := range floats {
		switch {
		case v < -1:
			floats[i] = -1
			clips.Low++
		case v > 1:
			floats[i] = 1
			clips.High++
		case math.IsNaN(v):
			floats[i] = 0
		}
	}
	return clips
}
