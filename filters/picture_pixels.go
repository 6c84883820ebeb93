package filters

import (
	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Rescale changes the depth of samples, keeping black and white and rounding to nearest.
// It cannot overflow, and widening is exact.
func Rescale[To, From vec.Level](dst []To, src []From) {
	// One white is 257 times the other, or the same.
	to, from := uint32(^To(0)), uint32(^From(0))
	dst = dst[:len(src)]
	for i, v := range src {
		if to >= from {
			dst[i] = numeric.SaturateCast[To](uint32(v) * (to / from))
		} else {
			dst[i] = numeric.SaturateCast[To](divideToNearest(uint32(v), from/to))
		}
	}
}

// divideToNearest rounds ties upward. The dividend leaves room for half the divisor.
func divideToNearest[N uint32 | uint64](dividend, divisor N) N {
	return (dividend + divisor/2) / divisor
}

// stretch is how many samples the filters work on at a time, so that their
// scratch space stays in the first-level cache. It holds whole pixels.
const stretch = 3072

// Over lays a layer over pixels, by the layer's alpha times opacity (white is
// opaque). The layer has the same colours as the pixels, and always an alpha.
// That product is rounded to nearest, and then so is the result, which cannot overflow.
func Over[T vec.Level](pixels []T, channels int, layer []T, opacity T) {
	if !hasAlpha(channels) {
		overOpaque(pixels, channels, layer, opacity)
		return
	}
	white, last := uint32(^T(0)), channels-1
	for i := 0; i < len(pixels); i += channels {
		under, over := pixels[i:i+channels], layer[i:i+channels]
		cover := divideToNearest(uint32(over[last])*uint32(opacity), white)
		switch {
		case cover == 0:
		case cover == white:
			copy(under, over)
		case uint32(under[last]) == white: // as below, but it divides by a constant
			for c := range last {
				under[c] = numeric.SaturateCast[T](divideToNearest(uint32(over[c])*cover+uint32(under[c])*(white-cover), white))
			}
		default:
			// The shares of the two colours, which add up to white² at most.
			top, bottom := cover*white, (white-cover)*uint32(under[last])
			weighColours(under[:last], over, uint64(bottom), uint64(top))
			under[last] = numeric.SaturateCast[T](divideToNearest(top+bottom, white))
		}
	}
}

// weighColours sets each sample of a to its weighted mean with that of b.
func weighColours[T vec.Level](a, b []T, weightOfA, weightOfB uint64) {
	b = b[:len(a)]
	for c := range a {
		a[c] = numeric.SaturateCast[T](divideToNearest(uint64(a[c])*weightOfA+uint64(b[c])*weightOfB, weightOfA+weightOfB))
	}
}

func overOpaque[T vec.Level](pixels []T, channels int, layer []T, opacity T) {
	white := uint32(^T(0))
	colours := make([]T, min(stretch, len(pixels)))
	covers := make([]T, min(stretch, len(pixels)))
	for len(pixels) > 0 {
		n := min(stretch, len(pixels))
		for i := 0; i < n; i += channels {
			cover := layer[channels]
			if uint32(opacity) != white {
				cover = numeric.SaturateCast[T](divideToNearest(uint32(cover)*uint32(opacity), white))
			}
			for c := range channels {
				colours[i+c], covers[i+c] = layer[c], cover
			}
			layer = layer[channels+1:]
		}
		vec.Blend(pixels[:n], pixels[:n], colours[:n], covers[:n])
		pixels = pixels[n:]
	}
}
