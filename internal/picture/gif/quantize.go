package gif

import (
	"image/color"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture/palette"
)

const (
	partialAlphaLoss = "GIF has no partial transparency; each pixel becomes opaque or clear"
	ditherLoss       = "GIF holds 256 colours a frame; the others are dithered"
)

// quantize turns RGB or RGBA pixels into indexes: exactly if 256 colours hold them,
// and else by a fitted palette, with dithering.
func quantize(env *media.Env, indexes, pixels []byte, width, channels int) []color.NRGBA {
	transparent := false
	for i := 3; channels == 4 && i < len(pixels); i += 4 {
		transparent = transparent || pixels[i] < 128
		if pixels[i] != 0 && pixels[i] != 255 {
			env.Lose(media.LostAlpha, partialAlphaLoss)
			transparent = true
			break
		}
	}
	if exact := new(palette.Set); exact.Index(indexes, pixels, channels) {
		return exact.Colours
	}
	return dither(env, indexes, pixels, width, channels, transparent)
}

// dither fits a palette, which with transparent ends in a clear entry.
func dither(env *media.Env, indexes, pixels []byte, width, channels int, transparent bool) []color.NRGBA {
	env.Lose(media.LostDepth, ditherLoss)
	size := palette.MaxColours
	if transparent {
		size--
	}
	colours := palette.Fit(pixels, channels, size)
	palette.NewMapper(colours).Dither(indexes, pixels, width, channels)
	if transparent {
		colours = append(colours, color.NRGBA{})
	}
	return colours
}
