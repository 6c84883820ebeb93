package webp

import (
	"bytes"
	"image"
	"io"
	"slices"

	"golang.org/x/image/webp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/numeric"
)

// decoded is one frame, as the library gives it.
type decoded struct {
	width, channels, y int
	lossless           *image.NRGBA
	lossy              image.NYCbCrA
}

// decodeBytes is about the most that the library holds for a frame: its planes or its
// pixels, those again while a transform is undone, and two copies of the coded data.
func decodeBytes(f *coded) int64 {
	const lossyPixel, losslessPixel = 2, 8
	pixelBytes := int64(lossyPixel)
	if f.isLossless() {
		pixelBytes = losslessPixel
	} else if f.alpha.name != "" {
		pixelBytes += losslessPixel
	}
	return int64(f.width)*int64(f.height)*pixelBytes + 2*(f.bitstream.size+f.alpha.size)
}

// decode shows the library the frame as a file of its own, since it takes no animation.
func decode(file *io.SectionReader, f *coded) (decoded, error) {
	var head []byte
	if f.alpha.name != "" {
		head = extendedHeader(hasAlpha, f.width, f.height)
	}
	chunks, size := f.chunks(file)
	d := decoded{width: f.width, channels: f.model.Channels()}
	img, err := webp.Decode(io.MultiReader(bytes.NewReader(append(fileHeader(int64(len(head))+size), head...)), chunks))
	switch img := img.(type) {
	case *image.NRGBA:
		d.lossless = img
		if d.channels == 3 && !img.Opaque() { // the header's bit is only a hint (section 3.4)
			d.channels = 4
		}
	case *image.YCbCr:
		d.lossy.YCbCr = *img
	case *image.NYCbCrA:
		d.lossy = *img
	}
	return d, media.Undecodable("WebP", err)
}

func (d *decoded) ReadRows(rows []byte) error {
	for row := range slices.Chunk(rows, d.width*d.channels) {
		if d.lossless == nil {
			d.convert(row)
		} else if src := d.lossless.Pix[d.y*d.lossless.Stride:]; d.channels == 4 {
			copy(row, src)
		} else {
			for x := range d.width {
				*(*[3]byte)(row[3*x:]) = [3]byte(src[4*x:])
			}
		}
		d.y++
	}
	return nil
}

// neighbour is the second nearest chroma sample to a pixel: the one before its own for
// an even place and the one after for an odd one, within the plane.
func neighbour(at, size int) int {
	side := 2*(at%2) - 1
	return min(max(at/2+side, 0), (size-1)/2)
}

// convert is BT.601 at limited range, where 16 is black and 235 white, with chroma
// interpolated between its four nearest samples.
func (d *decoded) convert(row []byte) {
	img := &d.lossy
	near, far := d.y/2*img.CStride, neighbour(d.y, img.Rect.Dy())*img.CStride
	for x := range d.width {
		side := neighbour(x, d.width)
		chroma := func(plane []byte) int32 { // with 4 fraction bits
			return 9*int32(plane[near+x/2]) + 3*(int32(plane[near+side])+int32(plane[far+x/2])) + int32(plane[far+side]) - 128*16
		}
		luma := (int32(img.Y[d.y*img.YStride+x])-16)*76309*16 + 1<<19
		blue := chroma(img.Cb)
		red := chroma(img.Cr)
		pixel := row[x*d.channels:][:d.channels]
		pixel[0] = numeric.SaturateCast[byte]((luma + 104597*red) >> 20)
		pixel[1] = numeric.SaturateCast[byte]((luma - 25675*blue - 53279*red) >> 20)
		pixel[2] = numeric.SaturateCast[byte]((luma + 132201*blue) >> 20)
		if d.channels == 4 {
			pixel[3] = img.A[d.y*img.AStride+x]
		}
	}
}
