package soundjob

import (
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
)

// census counts one input's floats as they are read.
type census struct {
	nonFinite int64
	// octaves[k] counts the magnitudes from 2^(k−1) up to 2^k, and octaves[0] all under
	// full scale. Silence is left out, since it says nothing of a file's scale.
	octaves [1025]int64
}

// add has a true count of octaves only if it is thorough.
func (c *census) add(samples []float64, thorough bool) {
	if !thorough && allTame(samples) {
		return
	}
	for _, v := range samples {
		switch magnitude := math.Abs(v); {
		case magnitude == 0:
		case magnitude < 1:
			c.octaves[0]++
		case magnitude <= math.MaxFloat64:
			_, octave := math.Frexp(magnitude)
			c.octaves[octave]++
		default:
			c.nonFinite++
		}
	}
}

// allTame is a quick test that no sample is wild, infinite or NaN.
func allTame(samples []float64) bool {
	// Without their signs, floats are ordered as their bits are, with NaN on top. So a
	// tame one leaves a negative difference, and the sign survives an AND of them all.
	wild, signs := int64(math.Float64bits(filters.WildLevel)), int64(-1)
	margin := func(bits int64) int64 { return bits&math.MaxInt64 - wild }
	bits := media.View[int64](samples)
	for ; len(bits) >= 4; bits = bits[4:] {
		signs &= margin(bits[0]) & margin(bits[1]) & margin(bits[2]) & margin(bits[3])
	}
	for _, last := range bits {
		signs &= margin(last)
	}
	return signs < 0
}

// above counts the finite samples from 2^octave up.
func (c *census) above(octave int) (count int64) {
	for _, n := range c.octaves[min(octave+1, len(c.octaves)):] {
		count += n
	}
	return count
}

// topOctave is the lowest octave that has at most so many samples above it.
func (c *census) topOctave(spared int64) int {
	for octave := len(c.octaves) - 1; octave > 0; octave-- {
		if spared -= c.octaves[octave]; spared < 0 {
			return octave
		}
	}
	return 0
}

// outliers are the finite samples that are too far past full scale, and past the rest
// of their file, to be sound.
type outliers struct {
	from  float64 // their least magnitude
	count int64
}

// How far, in octaves, outliers are past full scale and past the rest. A file whose
// floats are all large, as when they were scaled like integers, has none.
const (
	pastMost = 10 // 60 dB over 99% of the samples: no recording has such a peak
	pastHalf = 32 // over half of them, for damage that is more than 1% of a file
)

// A damaged frame of a lossy coding spreads over several, at any level. So all of it that is
// louder than the rest goes, once its peak is 18 dB over full scale and the rest.
const (
	burstFrames = 4096
	pastBurst   = 3
)

func (c *census) outliers(header sound.Header) outliers {
	sounding := c.above(-1)
	half := sounding / 2
	if header.Coding.Lossy {
		rest := c.topOctave(min(max(sounding/100, burstFrames*int64(header.Channels)), half))
		if c.above(rest+pastBurst) > 0 {
			return outliers{from: math.Ldexp(1, rest), count: c.above(rest)}
		}
	}
	few := min(max(sounding/100, 1), half)
	octave := min(c.topOctave(few)+pastMost, c.topOctave(half)+pastHalf)
	return outliers{from: math.Ldexp(1, octave), count: c.above(octave)}
}

// silenceFrom zeroes NaN, and every magnitude from a level up.
func silenceFrom(samples []float64, level float64) {
	for i, v := range samples {
		if math.IsNaN(v) || math.Abs(v) >= level {
			samples[i] = 0
		}
	}
}

// countWild counts the finite floats that filters take for damage.
func countWild[T filters.Sound](samples []T) (count int64) {
	floats, _ := any(samples).([]float64)
	if allTame(floats) {
		return 0
	}
	for _, v := range floats {
		if magnitude := math.Abs(v); magnitude >= filters.WildLevel && magnitude <= math.MaxFloat64 {
			count++
		}
	}
	return count
}

// losingWild reports the wild floats in src, for a filter that does not carry them.
func losingWild[T filters.Sound](p *pass, src stream[T], fate string) stream[T] {
	count := int64(0)
	p.onceWritten(func() { p.loseWild(count, fate) })
	return func(dst []T) (int, error) {
		n, err := src(dst)
		count += countWild(dst[:n])
		return n, err
	}
}

func (p *pass) loseWild(count int64, fate string) {
	if count > 0 {
		p.work.Env.Lose(media.LostDamaged, describeWild(count, fate))
	}
}

func describeWild(count int64, fate string) string {
	return printable.Count(count, "sample") + " too far past full scale to be sound: " + fate
}

// noteNonFinite tells the runner of what the pass has read, once it has ended well.
func (p *pass) noteNonFinite() {
	p.work.NonFinite = 0
	for _, in := range p.inputs {
		if in.floats != nil {
			p.work.NonFinite += in.floats.nonFinite
		}
	}
}
