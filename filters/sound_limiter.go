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

// LookAhead is the number of frames that a [Limiter] watches at once, and about as
// many as it holds back. It stops growing at a rate of 26 MHz.
func (l Limit) LookAhead() int { return lookAhead(l.Rate) }

// Limiter turns a sound down around its peaks, all channels together, so that no
// sample passes a ceiling. It looks 5 ms ahead, and recovers within 100 ms; further
// from a peak, it only applies the gain. It holds frames back until Flush.
//
// Integers are rounded to nearest with ties upward, and every result saturates at
// the ceiling. A float that is not finite, or is from [WildLevel] up, turns nothing
// down: it saturates alone, and NaN becomes 0.
type Limiter[T Sound] struct {
	channels int
	ceiling  float64 // in steps
	gain     float64 // what the envelope's full stands for
	right    uint    // the fraction bits of the envelope's gains, for integers
	envelope envelope
	between  *oversampler // nil unless it watches true peaks

	held  []T // from start on, the frames that have no gain yet
	start int
	peaks []float64
	gains []int64
}

// floatEnvelope is fine enough to bring a peak down from WildLevel, and leaves room
// for the sum of nearly 2¹⁷ gains, which is the look-ahead at 26 MHz.
const floatEnvelope = 1 << 46

// NewLimiter returns a Limiter at the start of a sound.
func NewLimiter[T Sound](limit Limit) *Limiter[T] {
	l := &Limiter[T]{channels: limit.Channels, gain: limit.Gain.Float()}
	if isFloat[T]() {
		l.ceiling = floorFloat32(limit.Ceiling.Float())
		l.envelope = newEnvelope(limit.Rate, floatEnvelope, l.ceiling*floatEnvelope/l.gain)
	} else {
		mantissa, shift := limit.Gain.Q31()
		scale := FullScale[T](limit.Bits)
		l.ceiling = min(math.Floor(limit.Ceiling.Float()*scale), scale-1)
		l.right = 31 - shift
		l.envelope = newEnvelope(limit.Rate, int64(mantissa.Rep()), math.Ldexp(l.ceiling, int(l.right)))
	}
	if limit.TruePeak {
		l.between = newOversampler(limit.Rate, limit.Channels)
	}
	return l
}

// floorFloat32 lowers a ceiling so that writing a sample as a float32 cannot round
// it past.
func floorFloat32(ceiling float64) float64 {
	nearest := numeric.SaturateFloat32(ceiling)
	if float64(nearest) > ceiling {
		return float64(math.Nextafter32(nearest, 0))
	}
	return float64(nearest)
}

// Reduced reports whether any frame so far had to be turned down.
func (l *Limiter[T]) Reduced() bool { return l.envelope.reduced }

// Process takes whole frames, and appends to dst those that are ready.
func (l *Limiter[T]) Process(dst, src []T) []T {
	// Moving what is held only now and then keeps time in proportion to the frames.
	if waiting := l.held[l.start:]; l.start >= len(waiting)/4 {
		l.held, l.start = l.held[:copy(l.held, waiting)], 0
	}
	l.held = append(l.held, src...)
	l.watch(src)
	return l.emit(dst)
}

// Flush appends the frames still held, which makes the output as long as the input.
func (l *Limiter[T]) Flush(dst []T) []T {
	l.watch(make([]T, oversampleTaps*l.channels))
	l.peaks = append(l.peaks, make([]float64, len(l.envelope.recent))...)
	return l.emit(dst)
}

// watch sets peaks to those of the next frames.
func (l *Limiter[T]) watch(src []T) {
	l.peaks = l.peaks[:0]
	if l.between != nil {
		l.peaks = appendTruePeaks(l.peaks, l.between, src)
		return
	}
	for at := 0; at < len(src); at += l.channels {
		peak := 0.0
		for _, v := range src[at : at+l.channels] {
			if magnitude := math.Abs(float64(v)); magnitude > peak && (!isFloat[T]() || magnitude < WildLevel) {
				peak = magnitude
			}
		}
		l.peaks = append(l.peaks, peak)
	}
}

// emit appends the frames whose gains the peaks settle.
func (l *Limiter[T]) emit(dst []T) []T {
	l.gains = l.envelope.follow(l.gains[:0], l.peaks)
	waiting := l.held[l.start:]
	gains := l.gains[:min(len(l.gains), len(waiting)/l.channels)]
	ready := waiting[:len(gains)*l.channels]
	if isFloat[T]() {
		l.scaleFloats(any(ready).([]float64), gains)
	} else {
		l.scaleIntegers(ready, gains)
	}
	l.start += len(ready)
	return append(dst, ready...)
}

func (l *Limiter[T]) scaleIntegers(samples []T, gains []int64) {
	scaleFrames(samples, l.channels, gains, l.right)
	// The gains were chosen to fit, but true peaks are found in float32, which reads a
	// 32-bit sample up to 64 steps too low.
	if Peak(samples, 32)*FullScale[T](32) <= l.ceiling {
		return
	}
	ceiling := int64(l.ceiling)
	for i, v := range samples {
		samples[i] = numeric.SaturateBits[T](min(max(int64(v), -ceiling), ceiling), 32)
	}
}

// scaleFrames multiplies each frame of integers by its gain ÷ 2^right, and saturates.
func scaleFrames[T Sound](samples []T, channels int, gains []int64, right uint) {
	right &= 63 // which spares the shifts a test
	half := int64(1) << right >> 1
	for channel := range channels {
		at := channel
		for _, gain := range gains {
			samples[at] = numeric.SaturateBits[T]((int64(samples[at])*gain+half)>>right, 32)
			at += channels
		}
	}
}

func (l *Limiter[T]) scaleFloats(samples []float64, gains []int64) {
	for n, gain := range gains {
		factor := l.gain * (float64(gain) / floatEnvelope)
		frame := samples[n*l.channels:][:l.channels]
		for i, v := range frame {
			switch product := v * factor; {
			case product >= -l.ceiling && product <= l.ceiling:
				frame[i] = product
			case math.IsNaN(product):
				frame[i] = 0
			default:
				frame[i] = math.Copysign(l.ceiling, v)
			}
		}
	}
}
