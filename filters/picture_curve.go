package filters

import (
	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Curve is a chain of tone steps, compiled to one pass over 8-bit or 16-bit samples.
// It is safe for concurrent use.
type Curve[T vec.Level] struct {
	tables [3]table[T] // red, green and blue
	bytes  *vec.Table  // for 8-bit samples whose channels are alike
	offset int         // if not 0, the whole chain is this saturating addition
}

// table's samples under lo clip low and those over hi clip high, because no
// step's result falls as its input rises.
type table[T vec.Level] struct {
	results []T
	lo, hi  int
}

// NewCurve compiles steps. Each rounds and saturates, as if it ran alone, and a sample that
// clips in several counts once, on the side where it first did.
func NewCurve[T vec.Level](steps ...Tone) *Curve[T] {
	first := newTable[T](steps, 0)
	curve := &Curve[T]{tables: [3]table[T]{first, first, first}}
	for _, step := range steps {
		if step.perChannel {
			curve.tables[1] = newTable[T](steps, 1)
			curve.tables[2] = newTable[T](steps, 2)
			return curve
		}
	}
	if len(steps) == 1 && steps[0].isOffset && !steps[0].wraps {
		curve.offset = int(steps[0].result(0, int32(^T(0)), 0))
	}
	if results, ok := any(first.results).([]uint8); ok && first.lo <= 255 && first.hi >= 0 {
		curve.bytes = vec.NewTable([256]uint8(results), uint8(first.lo), uint8(first.hi))
	}
	return curve
}

func newTable[T vec.Level](steps []Tone, channel int) table[T] {
	white := int64(^T(0))
	t := table[T]{results: make([]T, white+1), hi: int(white)}
	for input := range t.results {
		level, clipped := numeric.SaturateCast[T](input), false
		for _, step := range steps {
			if step.result == nil {
				continue
			}
			v := step.result(int32(level), int32(white), channel)
			switch {
			case clipped:
			case v < 0:
				t.lo, clipped = input+1, true
			case v > white:
				t.hi, clipped = min(t.hi, input-1), true
			}
			if step.wraps {
				level = wrapAround[T](v)
			} else {
				level = numeric.SaturateCast[T](v)
			}
		}
		t.results[input] = level
	}
	return t
}

// wrapAround keeps a result's low bits. It is the fault that this package exists to
// prevent, and serves only the demonstrations.
func wrapAround[T vec.Level](result int64) T {
	return numeric.FromInt[numeric.Fixed[T, numeric.Unit]](result).Rep()
}

// Apply runs the curve over whole pixels of 1 to 4 channels, and counts what clipped.
// It rounds and saturates as its steps do, and copies alpha.
func (c *Curve[T]) Apply(dst, src []T, channels int) Clips {
	colours, alphaEvery := channels, 0
	if hasAlpha(channels) {
		colours, alphaEvery = channels-1, channels
	}
	if c.offset != 0 && alphaEvery == 0 {
		return vec.Offset(dst, src, c.offset)
	}
	if c.bytes != nil {
		return vec.Lookup(any(dst).([]uint8), any(src).([]uint8), c.bytes, alphaEvery)
	}
	var clips Clips
	for channel, t := range c.tables[:colours] {
		clips = clips.Add(t.lookUp(dst, src, channel, channels))
	}
	for i := colours; alphaEvery != 0 && i < len(src); i += channels {
		dst[i] = src[i]
	}
	return clips
}

// lookUp does one channel of interleaved pixels.
func (t table[T]) lookUp(dst, src []T, channel, channels int) Clips {
	var low, high int64
	for i := channel; i < len(src); i += channels {
		v := int(src[i])
		low += oneIf(v < t.lo)
		high += oneIf(v > t.hi)
		dst[i] = t.results[v]
	}
	return Clips{Low: low, High: high}
}

// oneIf compiles to no branch, which the noise of a photo would defeat.
func oneIf(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// hasAlpha is true of grey with alpha, and of RGBA.
func hasAlpha(channels int) bool { return channels == 2 || channels == 4 }
