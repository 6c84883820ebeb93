package filters

import (
	"image"
	"image/color"
	"image/draw"
)

// copyImage returns the pixels of src in a new image that [rasterOf] takes.
func copyImage(src image.Image) draw.Image {
	bounds := boundsOf(src)
	switch src := src.(type) {
	case *image.Gray:
		return copyRows(image.NewGray(bounds), src.Pix, src.Stride)
	case *image.Gray16:
		return copyRows(image.NewGray16(bounds), src.Pix, src.Stride)
	case *image.RGBA:
		return copyRows(image.NewRGBA(bounds), src.Pix, src.Stride)
	case *image.RGBA64:
		return copyRows(image.NewRGBA64(bounds), src.Pix, src.Stride)
	case *image.NRGBA:
		return copyRows(image.NewNRGBA(bounds), src.Pix, src.Stride)
	case *image.NRGBA64:
		return copyRows(image.NewNRGBA64(bounds), src.Pix, src.Stride)
	case *image.CMYK:
		dst := copyRows(image.NewRGBA(bounds), src.Pix, src.Stride)
		inksToRGBA(dst.Pix)
		return dst
	case *image.YCbCr:
		return copyYCbCr(src, bounds)
	case *image.NYCbCrA:
		return copyNYCbCrA(src, bounds)
	}
	return copyPixels(src, bounds)
}

// boundsOf mends an empty rectangle whose corners are the wrong way round, which image.NewRGBA
// and its like refuse.
func boundsOf(img image.Image) image.Rectangle {
	bounds := img.Bounds()
	bounds.Max = image.Pt(max(bounds.Min.X, bounds.Max.X), max(bounds.Min.Y, bounds.Max.Y))
	return bounds
}

// copyRows fills a new image from pixels that are as large as its own.
func copyRows[I draw.Image](dst I, pix []byte, stride int) I {
	to := rasterOf(dst)
	for y := range to.rows() {
		copy(to.row(y), pix[y*stride:][:to.rowBytes])
	}
	return dst
}

func copyYCbCr(src *image.YCbCr, bounds image.Rectangle) *image.RGBA {
	dst := image.NewRGBA(bounds)
	draw.Draw(dst, bounds, src, bounds.Min, draw.Src)
	return dst
}

func copyNYCbCrA(src *image.NYCbCrA, bounds image.Rectangle) *image.NRGBA {
	dst := (*image.NRGBA)(copyYCbCr(&src.YCbCr, bounds)) // while opaque, both hold the same bytes
	to := rasterOf(dst)
	for y := range to.rows() {
		row := to.row(y)
		for x, alpha := range src.A[y*src.AStride:][:bounds.Dx()] {
			row[4*x+3] = alpha
		}
	}
	return dst
}

// copyPixels asks for each pixel in turn, as any image allows.
func copyPixels(src image.Image, bounds image.Rectangle) draw.Image {
	dst, set := imageFor(src.ColorModel(), bounds)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			set(x, y, straighten(src.At(x, y)))
		}
	}
	return dst
}

// imageFor returns a blank image that holds the colours of a model, and a way to fill it.
func imageFor(model color.Model, bounds image.Rectangle) (_ draw.Image, set func(x, y int, c pixel[uint16])) {
	switch {
	case model == color.GrayModel:
		img := image.NewGray(bounds)
		return img, func(x, y int, c pixel[uint16]) { img.SetGray(x, y, color.Gray{Y: rescaled[uint8](c)[0]}) }
	case model == color.Gray16Model:
		img := image.NewGray16(bounds)
		return img, func(x, y int, c pixel[uint16]) { img.SetGray16(x, y, color.Gray16{Y: c[0]}) }
	case hasEightBits(model):
		img := image.NewNRGBA(bounds)
		return img, func(x, y int, c pixel[uint16]) { img.SetNRGBA(x, y, asNRGBA(rescaled[uint8](c))) }
	}
	img := image.NewNRGBA64(bounds)
	return img, func(x, y int, c pixel[uint16]) { img.SetNRGBA64(x, y, asNRGBA64(c)) }
}
