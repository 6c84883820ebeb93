package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
)

// Limit describes a [Limiter].
type Limit struct {
	Rate, Channels, Bits int
	Gain                 numeric.Factor // applied in the same step, so it cannot clip
	Ceiling              numeric.Factor // a share of full scale
	TruePeak             bool           // watch the wave between the samples too
}

// Limiter turns a sound down around its peaks, all channels together, so that no
// sample passes a ceiling. It looks 5 ms ahead, and recovers within 100 ms; further
// from a peak, it only applies the gain. It holds frames back until Flush.
type Limiter[T Sound] struct {
	channels int
	ceiling  float64 // in steps
	full     int64   // the gain's mantissa, which the envelope never passes
	right    uint
	release  int64
	between  *oversampler

	held    []T
	peaks   []float64 // of frames that the envelope has not seen
	seen    int64
	lowest  []need  // rising needs within the look-ahead
	recent  []int64 // the envelope over the look-ahead, as a ring
	total   int64   // of recent
	level   int64
	reduced bool
}

// need is the greatest mantissa that keeps a frame under the ceiling.
type need struct{ frame, mantissa int64 }

// NewLimiter returns a Limiter at the start of a sound.
func NewLimiter[T Sound](limit Limit) *Limiter[T] {
	gain, shift := limit.Gain.Q31()
	l := &Limiter[T]{channels: limit.Channels, full: int64(gain.Rep()), right: 31 - shift, ceiling: limit.Ceiling.Float()}
	if scale := FullScale[T](limit.Bits); !isFloat[T]() {
		l.ceiling = min(math.Floor(l.ceiling*scale), scale-1)
	} else if narrow := float32(l.ceiling); float64(narrow) > l.ceiling {
		l.ceiling = float64(math.Nextafter32(narrow, 0)) // so that writing it as a float32 cannot round up
	} else {
		l.ceiling = float64(narrow)
	}
	l.recent = make([]int64, limit.Rate/200+1)
	for i := range l.recent {
		l.recent[i] = l.full
	}
	l.total = l.full * int64(len(l.recent))
	l.level = l.full
	l.release = l.full/int64(limit.Rate/11+1) + 1
	if limit.TruePeak {
		l.between = newOversampler(limit.Rate, limit.Channels)
	}
	return l
}

// Reduced reports whether any frame so far had to be turned down.
func (l *Limiter[T]) Reduced() bool { return l.reduced }

// Process takes whole frames, and appends to dst those that are ready.
func (l *Limiter[T]) Process(dst, src []T) []T {
	l.held = append(l.held, src...)
	l.watch(src)
	return l.emit(dst)
}

// Flush appends the frames still held, which makes the output as long as the input.
func (l *Limiter[T]) Flush(dst []T) []T {
	l.watch(make([]T, (len(l.recent)+oversampleTaps)*l.channels))
	return l.emit(dst)
}

func (l *Limiter[T]) watch(src []T) {
	if l.between != nil {
		l.peaks = appendTruePeaks(l.peaks, l.between, src)
		return
	}
	for at := 0; at < len(src); at += l.channels {
		peak := 0.0
		for _, v := range src[at : at+l.channels] {
			if magnitude := math.Abs(float64(v)); magnitude > peak {
				peak = magnitude
			}
		}
		l.peaks = append(l.peaks, peak)
	}
}

// emit's gain is the mean, over the look-ahead, of the least need within the
// look-ahead. Every term of that mean has seen the frame, so none is too high.
func (l *Limiter[T]) emit(dst []T) []T {
	window, done := int64(len(l.recent)), 0
	room := math.Ldexp(l.ceiling, int(l.right))
	slot := l.seen % window
	for _, peak := range l.peaks {
		if peak*float64(l.full) > room {
			mantissa := int64(room / peak)
			for len(l.lowest) > 0 && l.lowest[len(l.lowest)-1].mantissa >= mantissa {
				l.lowest = l.lowest[:len(l.lowest)-1]
			}
			l.lowest, l.reduced = append(l.lowest, need{l.seen, mantissa}), true
		}
		if len(l.lowest) > 0 && l.lowest[0].frame <= l.seen-window {
			l.lowest = l.lowest[1:]
		}
		l.level = min(l.level+l.release, l.full)
		if len(l.lowest) > 0 {
			l.level = min(l.level, l.lowest[0].mantissa)
		}
		l.total += l.level - l.recent[slot]
		l.recent[slot] = l.level
		slot++
		if slot == window {
			slot = 0
		}
		l.seen++
		if l.seen >= window && done < len(l.held) {
			scaleFrame(l.held[done:done+l.channels], l.total/window, l.right)
			done += l.channels
		}
	}
	dst = append(dst, l.held[:done]...)
	l.held, l.peaks = l.held[:copy(l.held, l.held[done:])], l.peaks[:0]
	return dst
}
