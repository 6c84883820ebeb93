package bmp

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// writer puts rows bottom first, which is the order that every program reads.
type writer struct {
	out     media.Patchable
	finish  func() error
	frame   picture.Frame
	bits    int
	at      int64 // the start of the last rows written
	scratch []byte
}

func create(env *media.Env, out io.Writer, _ picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
	file, finish, err := env.MakePatchable(out)
	return &writer{out: file, finish: finish}, err
}

func (w *writer) NextFrame(frame picture.Frame) error {
	w.frame, w.bits = frame, 8*frame.PixelBytes()
	var palette []byte
	for _, entry := range frame.Palette {
		palette = append(palette, entry.B, entry.G, entry.R, 0)
		w.bits = frame.IndexBits(1, 4)
	}
	if frame.Model == picture.Gray {
		if frame.Bits == 1 {
			w.bits = 1
		}
		for i := range 1 << w.bits {
			level := byte(i) * picture.GrayScale(w.bits)
			palette = append(palette, level, level, level, 0)
		}
	}
	h := header{Size: infoHeaderSize, Width: int32(frame.Width), Height: int32(frame.Height), Planes: 1, Bits: uint16(w.bits), Colours: uint32(len(palette) / 4)}
	if x, y := frame.Meta.Resolution.PerInch(); frame.Meta.Resolution.Unit != picture.NoUnit {
		h.XPerMetre = int32(math.Round(x / 0.0254))
		h.YPerMetre = int32(math.Round(y / 0.0254))
	}
	profile := frame.Meta.ICC
	size := int64(frame.Height) * int64(stride(frame.Width, w.bits))
	if frame.Model == picture.RGBA || len(profile) > 0 {
		h.Size, h.Space, h.Intent = fullHeaderSize, spaceSRGB, intentImages
	}
	if frame.Model == picture.RGBA {
		h.Compression = compressionBitFields
		h.Masks = [4]uint32{0xFF0000, 0xFF00, 0xFF, 0xFF000000}
	}
	dataAt := fileHeaderSize + int64(h.Size) + int64(len(palette))
	w.at, h.ImageSize = dataAt+size, uint32(size)
	if w.at+int64(len(profile)) > math.MaxUint32 {
		return errors.New("BMP holds no picture over 4 GiB")
	}
	if len(profile) > 0 {
		h.Space = spaceEmbedded
		h.ProfileAt = uint32(w.at - fileHeaderSize)
		h.ProfileLength = uint32(len(profile))
		if _, err := w.out.WriteAt(profile, w.at); err != nil {
			return err
		}
	}
	head, _ := binary.Append([]byte("BM"), binary.LittleEndian, []uint32{uint32(w.at) + h.ProfileLength, 0, uint32(dataAt)})
	head, _ = binary.Append(head, binary.LittleEndian, h) // both have fixed sizes
	_, err := w.out.WriteAt(append(head[:fileHeaderSize+h.Size], palette...), 0)
	return err
}

func (w *writer) WriteRows(rows []byte) error {
	size, stored := w.frame.RowBytes(), stride(w.frame.Width, w.bits)
	count := len(rows) / size
	w.scratch = media.Sized(w.scratch, count*stored)
	clear(w.scratch)
	for i := range count {
		if dst, src := w.scratch[(count-1-i)*stored:][:stored], rows[i*size:][:size]; w.bits > 8 {
			swapRedAndBlue(dst, src, w.bits/8)
		} else {
			picture.Pack(dst, src, w.bits)
		}
	}
	w.at -= int64(len(w.scratch))
	_, err := w.out.WriteAt(w.scratch, w.at)
	return err
}

func (w *writer) Close() error { return w.finish() }
