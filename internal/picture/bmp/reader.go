package bmp

import (
	"encoding/binary"
	"image/color"
	"io"
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	header
	frame   picture.Frame
	data    io.ReaderAt // the rows, as stored or after undoing run lengths
	stride  int
	y       int
	started bool
	stored  []byte
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	head := make([]byte, fileHeaderSize+fullHeaderSize+256*4)
	n, err := file.ReadAt(head, 0)
	if n < fileHeaderSize+max(coreHeaderSize, int(head[fileHeaderSize])) {
		return nil, media.CutShort("BMP", err)
	}
	r, dataAt := new(reader), int64(binary.LittleEndian.Uint32(head[10:]))
	if err := r.parseHeader(head[fileHeaderSize:], options); err != nil {
		return nil, err
	}
	if dataAt < fileHeaderSize+int64(r.Size) {
		return nil, damaged("the pixels overlap the header")
	}
	if r.Bits <= 8 {
		r.parsePalette(head[fileHeaderSize+r.Size : min(dataAt, int64(len(head)))])
	}
	if r.Space == spaceEmbedded && r.Size == fullHeaderSize {
		if err = media.CheckMetadata(int64(r.ProfileLength)); err == nil {
			r.frame.Meta.ICC, err = media.ReadExactly(io.NewSectionReader(file, fileHeaderSize+int64(r.ProfileAt), file.Size()), int64(r.ProfileLength))
		}
		if err != nil {
			return nil, media.CutShort("BMP", err)
		}
	}
	data := io.NewSectionReader(file, dataAt, max(0, file.Size()-dataAt))
	if r.Compression == compressionRLE8 || r.Compression == compressionRLE4 {
		return r, r.undoRunLengths(env, data)
	}
	// Some writers leave out the last row's padding.
	r.data, r.stride = data, stride(r.frame.Width, int(r.Bits))
	if data.Size() < int64(r.frame.Height-1)*int64(r.stride)+int64(r.frame.Width*int(r.Bits)+7)/8 {
		return nil, media.CutShort("BMP", io.EOF)
	}
	return r, nil
}

func (r *reader) parseHeader(data []byte, options picture.ReadOptions) error {
	size := binary.LittleEndian.Uint32(data)
	if size != coreHeaderSize && (size < 16 || size > fullHeaderSize) {
		return damaged("a header of unknown size")
	}
	padded := make([]byte, fullHeaderSize)
	copy(padded, data[:size])
	if size == coreHeaderSize {
		copy(padded[4:], []byte{data[4], data[5], 0, 0, data[6], data[7], 0, 0, data[8], data[9], data[10], data[11]})
	}
	_, _ = binary.Decode(padded, binary.LittleEndian, &r.header) // the size is right
	switch fields := r.Compression == compressionBitFields || r.Compression == compressionAlphaBitFields; {
	case !slices.Contains([]uint16{1, 2, 4, 8, 16, 24, 32}, r.Bits) || r.Compression > compressionBitFields && !fields || fields && size == os2HeaderSize:
		return media.Unsupported("BMP", "this depth or compression")
	case r.Width < 1 || r.Height == 0 || fields && r.Bits < 16 || !fields && r.Compression != compressionNone && uint32(r.Bits) != 8/r.Compression:
		return damaged("an impossible size, or a compression that does not suit the depth")
	case fields && size == infoHeaderSize:
		_, _ = binary.Decode(data[size:], binary.LittleEndian, r.Masks[:2+r.Compression/3])
	case !fields && r.Bits == 16:
		r.Masks = [4]uint32{0x7C00, 0x03E0, 0x001F}
	case !fields:
		r.Masks = [4]uint32{0xFF0000, 0xFF00, 0xFF}
	}
	r.frame = picture.Frame{Width: int(r.Width), Height: max(int(r.Height), -int(r.Height)), Layout: picture.Layout{Model: picture.RGB, Depth: 8}}
	if r.Masks[3] != 0 {
		r.frame.Model = picture.RGBA
	}
	if slices.ContainsFunc(r.Masks[:], func(mask uint32) bool { return bits.OnesCount32(mask) > 8 }) {
		r.frame.Depth = 16
	}
	if r.XPerMetre > 0 && r.YPerMetre > 0 {
		r.frame.Meta.Resolution = picture.Resolution{X: float64(r.XPerMetre) / 100, Y: float64(r.YPerMetre) / 100, Unit: picture.Centimetre}
	}
	return options.CheckSize(r.frame.Width, r.frame.Height)
}

// parsePalette fills what is missing with black, as Windows does, and takes the
// ramp of 256 greys for grey.
func (r *reader) parsePalette(data []byte) {
	entry, isRamp := 4, r.Bits == 8
	if r.Size == coreHeaderSize {
		entry = 3
	}
	for i := range 1 << r.Bits {
		c := color.NRGBA{A: 255}
		if (i+1)*entry <= len(data) && (r.Colours == 0 || uint32(i) < r.Colours) {
			c.B, c.G, c.R = data[i*entry], data[i*entry+1], data[i*entry+2]
		}
		r.frame.Palette = append(r.frame.Palette, c)
		isRamp = isRamp && c == color.NRGBA{R: byte(i), G: byte(i), B: byte(i), A: 255}
	}
	r.frame.Model, r.frame.Bits = picture.Indexed, int(r.Bits%8)
	if isRamp {
		r.frame.Model, r.frame.Palette = picture.Gray, nil
	}
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: 1} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if r.started {
		return picture.Frame{}, io.EOF
	}
	r.started = true
	return r.frame, nil
}

func (r *reader) ReadRows(rows []byte) error {
	count, first := len(rows)/r.frame.RowBytes(), r.y
	r.y += count
	if r.Height > 0 {
		first = r.frame.Height - r.y
	}
	r.stored = media.Sized(r.stored, count*r.stride)
	if n, err := r.data.ReadAt(r.stored, int64(first)*int64(r.stride)); n < len(r.stored)-3 {
		return media.CutShort("BMP", err)
	}
	for i := range count {
		dst := rows[i*r.frame.RowBytes():][:r.frame.RowBytes()]
		src := r.stored[i*r.stride:]
		if r.Height > 0 {
			src = r.stored[(count-1-i)*r.stride:]
		}
		switch {
		case r.Bits <= 8:
			picture.Unpack(dst, src, int(r.Bits), 1)
		case r.Bits == 24 && r.Compression == compressionNone:
			swapRedAndBlue(dst, src, 3)
		case r.frame.Depth == 16:
			readFields(media.View[uint16](dst), src, int(r.Bits)/8, r.Masks[:r.frame.Model.Channels()])
		default:
			readFields(dst, src, int(r.Bits)/8, r.Masks[:r.frame.Model.Channels()])
		}
	}
	return nil
}

func swapRedAndBlue(dst, src []byte, size int) {
	copy(dst, src)
	for i := 0; i+2 < len(dst) && i+2 < len(src); i += size {
		dst[i], dst[i+2] = src[i+2], src[i]
	}
}

func readFields[T uint8 | uint16](dst []T, src []byte, size int, masks []uint32) {
	for c, mask := range masks {
		shift := bits.TrailingZeros32(mask) % 32
		top := uint64(max(mask>>shift, 1))
		for x := range len(dst) / len(masks) {
			var pixel [4]byte
			copy(pixel[:], src[x*size:][:size])
			field := uint64(binary.LittleEndian.Uint32(pixel[:]) & mask >> shift)
			if top != uint64(^T(0)) {
				field = (field*uint64(^T(0)) + top/2) / top
			}
			dst[x*len(masks)+c] = T(field)
		}
	}
}
