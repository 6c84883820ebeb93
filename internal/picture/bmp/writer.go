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
	end     int64
	scratch *picture.Scratch
}

func create(env *media.Env, out io.Writer, _ picture.Info, _ picture.WriteOptions) (picture.Writer, error) {
	file, finish, err := env.MakePatchable(out)
	return &writer{out: file, finish: finish, scratch: picture.NewScratch(env)}, err
}

func (w *writer) NextFrame(frame picture.Frame) error {
	var palette []byte
	w.frame = frame
	w.bits, palette = storageFor(&frame)
	h := header{Size: infoHeaderSize, Width: int32(frame.Width), Height: int32(frame.Height), Planes: 1, Bits: uint16(w.bits), Colours: uint32(len(palette) / 4)}
	h.setResolution(frame.Meta.Resolution)
	profile := h.setSpace(&frame.Meta)
	if frame.Model == picture.RGBA {
		h.Size, h.Compression = fullHeaderSize, compressionBitFields
		h.Masks = [4]uint32{0xFF0000, 0xFF00, 0xFF, 0xFF000000}
	}
	dataAt := fileHeaderSize + int64(h.Size) + int64(len(palette))
	size := int64(frame.Height) * int64(stride(frame.Width, w.bits))
	w.at, h.ImageSize = dataAt+size, uint32(size)
	w.end = w.at + int64(len(profile))
	if w.end > math.MaxUint32 {
		return errors.New("BMP holds no picture over 4 GiB")
	}
	if len(profile) > 0 {
		h.ProfileAt, h.ProfileLength = uint32(w.at-fileHeaderSize), uint32(len(profile))
		if _, err := w.out.WriteAt(profile, w.at); err != nil {
			return err
		}
	}
	head, _ := binary.Append([]byte("BM"), binary.LittleEndian, []uint32{uint32(w.end), 0, uint32(dataAt)})
	head, _ = binary.Append(head, binary.LittleEndian, h) // both have fixed sizes
	_, err := w.out.WriteAt(append(head[:fileHeaderSize+h.Size], palette...), 0)
	return err
}

// storageFor returns the bits of a pixel, and the palette, which grey needs too.
func storageFor(frame *picture.Frame) (bits int, palette []byte) {
	bits = 8 * frame.PixelBytes()
	switch frame.Model {
	case picture.Indexed:
		bits = frame.IndexBits(1, 4)
		for _, entry := range frame.Palette {
			palette = append(palette, entry.B, entry.G, entry.R, 0)
		}
	case picture.Gray:
		if frame.Bits == 1 {
			bits = 1
		}
		for i := range 1 << bits {
			level := byte(i) * picture.GrayScale(bits)
			palette = append(palette, level, level, level, 0)
		}
	}
	return bits, palette
}

func (w *writer) WriteRows(rows []byte) error {
	size, stored := w.frame.RowBytes(), stride(w.frame.Width, w.bits)
	count := len(rows) / size
	block, err := w.scratch.Sized(count * stored)
	if err != nil {
		return err
	}
	clear(block)
	for i := range count {
		if dst, src := block[(count-1-i)*stored:][:stored], rows[i*size:][:size]; w.bits > 8 {
			swapRedAndBlue(dst, src, w.bits/8)
		} else {
			picture.Pack(dst, src, w.bits)
		}
	}
	w.at -= int64(len(block))
	_, err = w.out.WriteAt(block, w.at)
	return err
}

func (w *writer) Close() error {
	if err := picture.WriteTrailing(io.NewOffsetWriter(w.out, w.end), w.frame.Meta.PiecesFor(formatName)); err != nil {
		return err
	}
	return w.finish()
}
