package filters

import (
	"image"
	"image/color"

	"github.com/satkit-go/satkit/numeric/vec"
)

func tonePaletted(src *image.Paletted, steps []Tone) (_ *image.Paletted, clips Clips) {
	palette, entryClips := tonePalette(src.Palette, steps)
	dst := copyRows(image.NewPaletted(boundsOf(src), palette), src.Pix, src.Stride)
	var byIndex [256]Clips // a palette may be shorter, or longer
	copy(byIndex[:], entryClips)
	for _, index := range dst.Pix {
		clips = clips.Add(byIndex[index])
	}
	return dst, clips
}

// tonePalette returns the new colours, and what the three samples of each did.
func tonePalette(palette color.Palette, steps []Tone) (color.Palette, []Clips) {
	if hasEightBits(palette) {
		return toneColours(palette, steps, asNRGBA)
	}
	return toneColours(palette, steps, asNRGBA64)
}

func toneColours[T vec.Level, C color.Color](palette color.Palette, steps []Tone, asColour func(pixel[T]) C) (color.Palette, []Clips) {
	curve := NewCurve[T](steps...)
	toned, clips := make(color.Palette, len(palette)), make([]Clips, len(palette))
	for i, entry := range palette {
		p := rescaled[T](straighten(entry))
		clips[i] = curve.Apply(p[:], p[:], len(p))
		toned[i] = asColour(p)
	}
	return toned, clips
}
