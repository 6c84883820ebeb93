package filters

import "github.com/satkit-go/satkit/numeric/vec"

// Rescale changes the depth of samples, keeping black and white and rounding to nearest.
func Rescale[To, From vec.Level](dst []To, src []From) {
	to, from := uint32(^To(0)), uint32(^From(0))
	for i, v := range src {
		dst[i] = To((uint32(v)*to + from/2) / from)
	}
}

// stretch is how many samples the filters work on at a time, so that their
// scratch space stays in the first-level cache. It holds whole pixels.
const stretch = 3072

// Over lays a layer over pixels, by the layer's alpha times opacity (white is
// opaque). The layer has the same colours as the pixels, and always an alpha.
// The result is rounded to nearest, and cannot overflow.
func Over[T vec.Level](pixels []T, channels int, layer []T, opacity T) {
	white := uint64(^T(0))
	if !hasAlpha(channels) {
		overOpaque(pixels, channels, layer, opacity)
		return
	}
	for i := 0; i < len(pixels); i += channels {
		under, over := pixels[i:i+channels], layer[i:i+channels]
		cover := (uint64(over[channels-1])*uint64(opacity) + white/2) / white
		if cover == 0 {
			continue
		}
		top, bottom := cover*white, (white-cover)*uint64(under[channels-1])
		for c := range channels - 1 {
			under[c] = T((uint64(over[c])*top + uint64(under[c])*bottom + (top+bottom)/2) / (top + bottom))
		}
		under[channels-1] = T((top + bottom + white/2) / white)
	}
}

func overOpaque[T vec.Level](pixels []T, channels int, layer []T, opacity T) {
	white := uint32(^T(0))
	colours := make([]T, min(stretch, len(pixels)))
	covers := make([]T, min(stretch, len(pixels)))
	for len(pixels) > 0 {
		n := min(stretch, len(pixels))
		for i := 0; i < n; i += channels {
			cover := T((uint32(layer[channels])*uint32(opacity) + white/2) / white)
			for c := range channels {
				colours[i+c], covers[i+c] = layer[c], cover
			}
			layer = layer[channels+1:]
		}
		vec.Blend(pixels[:n], pixels[:n], colours[:n], covers[:n])
		pixels = pixels[n:]
	}
}
