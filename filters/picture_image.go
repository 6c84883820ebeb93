package filters

import (
	"image"
	"image/color"
	"image/draw"
	"slices"
)

// ApplyToImage returns a copy of src with the steps done to it, and counts what clipped.
// It rounds and saturates as [NewCurve] does, at the depth of src, and keeps its bounds
// and its alpha. The type of the copy follows that of src:
//
//	RGBA, RGBA64, NRGBA, NRGBA64   the same
//	Gray, Gray16                   the same, or RGBA or RGBA64 if a step gives grey a colour
//	Paletted                       the same, with a new palette; clips count for each pixel
//	Uniform                        the same; clips count as for one pixel
//	YCbCr, CMYK                    RGBA
//	NYCbCrA, Alpha                 NRGBA
//	Alpha16                        NRGBA64
//	any other                      Gray, Gray16 or NRGBA if its colour model fits; else NRGBA64
//
// A premultiplied colour is divided by its alpha before the steps, and in RGBA and RGBA64
// is multiplied by it after them. Both round to nearest.
func ApplyToImage(src image.Image, steps ...Tone) (image.Image, Clips) {
	switch src := src.(type) {
	case *image.Paletted:
		return tonePaletted(src, steps)
	case *image.Uniform:
		toned, clips := tonePalette(color.Palette{src.C}, steps)
		return image.NewUniform(toned[0]), clips[0]
	}
	dst := copyImage(src)
	if slices.ContainsFunc(steps, Tone.PerChannel) {
		dst = inColour(dst)
	}
	return dst, rasterOf(dst).tone(steps)
}

// inColour widens grey to RGB, and returns any other image as it is.
func inColour(img draw.Image) draw.Image {
	var wide draw.Image
	switch img.(type) {
	case *image.Gray:
		wide = image.NewRGBA(img.Bounds())
	case *image.Gray16:
		wide = image.NewRGBA64(img.Bounds())
	default:
		return img
	}
	draw.Draw(wide, wide.Bounds(), img, img.Bounds().Min, draw.Src)
	return wide
}
