package filters

import "github.com/satkit-go/satkit/numeric/vec"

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

// NewCurve compiles steps. Each saturates, as if it ran alone, and a sample that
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
		v, clipped := int64(input), false
		for _, step := range steps {
			if step.result == nil {
				continue
			}
			v = step.result(int32(v), int32(white), channel)
			switch {
			case clipped:
			case v < 0:
				t.lo, clipped = input+1, true
			case v > white:
				t.hi, clipped = min(t.hi, input-1), true
			}
			if step.wraps {
				v &= white
			}
			v = min(max(v, 0), white)
		}
		t.results[input] = T(v)
	}
	return t
}

// Apply runs the curve over whole pixels of 1 to 4 channels, and counts what clipped.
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
		for i := channel; i < len(src); i += channels {
			v := int(src[i])
			clips.Low += int64(v-t.lo) >> 63 & 1
			clips.High += int64(t.hi-v) >> 63 & 1
			dst[i] = t.results[v]
		}
	}
	for i := colours; alphaEvery != 0 && i < len(src); i += channels {
		dst[i] = src[i]
	}
	return clips
}

func hasAlpha(channels int) bool { return channels%2 == 0 }
