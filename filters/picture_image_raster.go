package filters

import (
	"encoding/binary"
	"image"

	"github.com/satkit-go/satkit/numeric/vec"
)

// raster is the pixels of a new image, whose rows have no gaps between them.
type raster struct {
	pix           []byte
	rowBytes      int
	channels      int
	deep          bool // a sample is two bytes, the high one first
	premultiplied bool
}

// rasterOf takes the types that this package makes.
func rasterOf(img image.Image) raster {
	switch img := img.(type) {
	case *image.Paletted:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 1}
	case *image.Gray:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 1}
	case *image.Gray16:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 1, deep: true}
	case *image.RGBA:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 4, premultiplied: true}
	case *image.RGBA64:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 4, deep: true, premultiplied: true}
	case *image.NRGBA:
		return raster{pix: img.Pix, rowBytes: img.Stride, channels: 4}
	}
	deep := img.(*image.NRGBA64)
	return raster{pix: deep.Pix, rowBytes: deep.Stride, channels: 4, deep: true}
}

func (r raster) rows() int {
	if r.rowBytes == 0 {
		return 0
	}
	return len(r.pix) / r.rowBytes
}

func (r raster) row(y int) []byte { return r.pix[y*r.rowBytes:][:r.rowBytes] }

// tone does the steps in place.
func (r raster) tone(steps []Tone) (clips Clips) {
	if r.deep {
		return r.toneDeep(NewCurve[uint16](steps...))
	}
	curve := NewCurve[uint8](steps...)
	for y := range r.rows() {
		clips = clips.Add(toneRow(curve, r.row(y), r))
	}
	return clips
}

func (r raster) toneDeep(curve *Curve[uint16]) (clips Clips) {
	samples := make([]uint16, r.rowBytes/2)
	for y := range r.rows() {
		row := r.row(y)
		for i := range samples {
			samples[i] = binary.BigEndian.Uint16(row[2*i:])
		}
		clips = clips.Add(toneRow(curve, samples, r))
		for i, v := range samples {
			binary.BigEndian.PutUint16(row[2*i:], v)
		}
	}
	return clips
}

func toneRow[T vec.Level](curve *Curve[T], row []T, layout raster) Clips {
	if !layout.premultiplied || isOpaque(row) {
		return curve.Apply(row, row, layout.channels)
	}
	divideByAlpha(row)
	clips := curve.Apply(row, row, layout.channels)
	multiplyByAlpha(row)
	return clips
}
