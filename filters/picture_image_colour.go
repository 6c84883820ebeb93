package filters

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

// pixel is red, green, blue and alpha.
type pixel[T vec.Level] [4]T

func asNRGBA(p pixel[uint8]) color.NRGBA { return color.NRGBA{R: p[0], G: p[1], B: p[2], A: p[3]} }

func asNRGBA64(p pixel[uint16]) color.NRGBA64 {
	return color.NRGBA64{R: p[0], G: p[1], B: p[2], A: p[3]}
}

func rescaled[To, From vec.Level](p pixel[From]) (result pixel[To]) {
	Rescale(result[:], p[:])
	return result
}

// straighten returns a colour with straight alpha. Those that have it already avoid their
// RGBA method, which would damage a faint colour.
func straighten(c color.Color) pixel[uint16] {
	var p pixel[uint8]
	switch c := c.(type) {
	case color.NRGBA64:
		return pixel[uint16]{c.R, c.G, c.B, c.A}
	case color.NRGBA:
		p = pixel[uint8]{c.R, c.G, c.B, c.A}
	case color.YCbCr:
		p = fromYCbCr(c, 0xFF)
	case color.NYCbCrA:
		p = fromYCbCr(c.YCbCr, c.A)
	case color.CMYK:
		p = pixel[uint8]{c.C, c.M, c.Y, c.K}
		inksToRGBA(p[:])
	default:
		r, g, b, a := c.RGBA()
		narrow := numeric.SaturateCast[uint16, uint32]
		deep := pixel[uint16]{narrow(r), narrow(g), narrow(b), narrow(a)}
		divideByAlpha(deep[:])
		return deep
	}
	return rescaled[uint16](p)
}

func fromYCbCr(c color.YCbCr, alpha uint8) pixel[uint8] {
	r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
	return pixel[uint8]{r, g, b, alpha}
}

// inksToRGBA converts CMYK pixels in place. It rounds to nearest, where image/color rounds down.
func inksToRGBA(pixels []uint8) {
	const white = 0xFF
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		paper := uint32(white - pixels[3])
		for c, ink := range pixels[:3] {
			pixels[c] = numeric.SaturateCast[uint8](divideToNearest(uint32(white-ink)*paper, white))
		}
		pixels[3] = white
	}
}

// divideByAlpha makes premultiplied RGBA pixels straight. A colour above its alpha saturates.
func divideByAlpha[T vec.Level](pixels []T) {
	white := uint32(^T(0))
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		if alpha := uint32(pixels[3]); alpha != white && alpha != 0 {
			for c, v := range pixels[:3] {
				pixels[c] = numeric.SaturateCast[T](divideToNearest(uint32(v)*white, alpha))
			}
		}
	}
}

// multiplyByAlpha undoes divideByAlpha exactly.
func multiplyByAlpha[T vec.Level](pixels []T) {
	white := uint32(^T(0))
	for ; len(pixels) >= 4; pixels = pixels[4:] {
		if alpha := uint32(pixels[3]); alpha != white {
			for c, v := range pixels[:3] {
				pixels[c] = numeric.SaturateCast[T](divideToNearest(uint32(v)*alpha, white))
			}
		}
	}
}

func isOpaque[T vec.Level](pixels []T) bool {
	all := ^T(0)
	for i := 3; i < len(pixels); i += 4 {
		all &= pixels[i]
	}
	return all == ^T(0)
}

// hasEightBits reports whether a model is known to have no deeper colour.
func hasEightBits(model color.Model) bool {
	switch model {
	case color.RGBAModel, color.NRGBAModel, color.GrayModel, color.AlphaModel, color.CMYKModel, color.YCbCrModel, color.NYCbCrAModel:
		return true
	}
	palette, isPalette := model.(color.Palette)
	return isPalette && !slices.ContainsFunc(palette, isDeep)
}

func isDeep(c color.Color) bool {
	switch c.(type) {
	case color.RGBA, color.NRGBA, color.Gray, color.Alpha, color.CMYK, color.YCbCr, color.NYCbCrA:
		return false
	}
	return true
}
