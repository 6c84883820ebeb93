package chart

import (
	"image"
	"image/color"

	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
)

// shadedFace rounds how much of each pixel a letter covers to one of a few shades.
type shadedFace struct {
	font.Face
	shades int
}

func (f shadedFace) Glyph(dot fixed.Point26_6, r rune) (image.Rectangle, image.Image, image.Point, fixed.Int26_6, bool) {
	area, mask, origin, advance, ok := f.Face.Glyph(dot, r)
	return area, shadedMask{mask, f.shades}, origin, advance, ok
}

type shadedMask struct {
	image.Image
	shades int
}

func (m shadedMask) At(x, y int) color.Color {
	const full = 0xFFFF
	_, _, _, cover := m.Image.At(x, y).RGBA()
	shade := (int(cover)*m.shades + full/2) / full
	return color.Alpha16{A: uint16(shade * full / m.shades)}
}
