package filters

import (
	"math"

	"github.com/satkit-go/satkit/numeric"
)

// Tone is one step on the colour samples of a picture, for [ApplyToImage] or [NewCurve].
// The zero Tone changes nothing.
type Tone struct {
	// result is rounded but not yet clamped, and never falls as v rises.
	result     func(v, white int32, channel int) int64
	isOffset   bool
	perChannel bool
	wraps      bool
}

// Brighten adds so many 8-bit levels, which are 257 steps each at 16 bits.
// The result is exact before it is rounded to nearest, with ties upward, and saturates.
func Brighten(levels float64) Tone {
	return Tone{isOffset: true, result: func(v, white int32, _ int) int64 {
		offset := math.Floor(float64(levels*float64(white/255)) + 0.5)
		return int64(v) + int64(numeric.SaturateFloat[int32](offset))
	}}
}

// Gain multiplies by a factor. The product is rounded to nearest, with ties upward,
// and saturates.
func Gain(factor numeric.Factor) Tone {
	return Tone{result: func(v, _ int32, _ int) int64 { return factor.Apply(v) }}
}

// ChannelGain multiplies red, green and blue each by its own factor.
// Grey takes the first. It rounds and saturates as [Gain] does.
func ChannelGain(red, green, blue numeric.Factor) Tone {
	factors := [3]numeric.Factor{red, green, blue}
	return Tone{perChannel: red != green || green != blue, result: func(v, _ int32, channel int) int64 {
		return factors[channel].Apply(v)
	}}
}

// Contrast multiplies the distance from the middle, 128 or 32768, by a factor.
// It rounds as [Gain] does, and saturates at both ends.
func Contrast(factor numeric.Factor) Tone {
	return Tone{result: func(v, white int32, _ int) int64 {
		middle := white/2 + 1
		return factor.Apply(v-middle) + int64(middle)
	}}
}

// Wrapping returns the step with the fault that this package exists to prevent:
// results keep their low bits. They still count as clipped.
func (t Tone) Wrapping() Tone {
	t.wraps = true
	return t
}

// PerChannel reports whether the step would give grey a colour.
func (t Tone) PerChannel() bool { return t.perChannel }
