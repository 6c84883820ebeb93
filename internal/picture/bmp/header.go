package bmp

import (
	"encoding/binary"
	"image/color"
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	fileHeaderSize = 14
	coreHeaderSize = 12
	infoHeaderSize = 40
	os2HeaderSize  = 64
	v4HeaderSize   = 108
	fullHeaderSize = 124

	compressionNone           = 0
	compressionRLE8           = 1
	compressionRLE4           = 2
	compressionBitFields      = 3
	compressionAlphaBitFields = 6
)

// header is BITMAPV5HEADER. The older ones are its beginning.
type header struct {
	Size                     uint32
	Width, Height            int32 // a negative height is of rows from the top
	Planes, Bits             uint16
	Compression, ImageSize   uint32
	XPerMetre, YPerMetre     int32
	Colours, Important       uint32
	Masks                    [4]uint32
	Space                    uint32
	Calibration              calibration
	Intent                   uint32
	ProfileAt, ProfileLength uint32
	Reserved                 uint32
}

// parseHeader returns the header, with the masks that it implies, and what follows it.
func parseHeader(data []byte) (h header, rest []byte, err error) {
	size := binary.LittleEndian.Uint32(data)
	if size != coreHeaderSize && (size < 16 || size > fullHeaderSize) {
		return h, nil, damaged("a header of unknown size")
	}
	padded := make([]byte, fullHeaderSize)
	copy(padded, data[:size])
	if size == coreHeaderSize { // whose sides have 16 bits
		copy(padded[4:], []byte{data[4], data[5], 0, 0, data[6], data[7], 0, 0, data[8], data[9], data[10], data[11]})
	}
	_, _ = binary.Decode(padded, binary.LittleEndian, &h) // the size is right
	rest = data[size:]
	switch {
	case h.hasFields() && size == infoHeaderSize:
		masks := h.Masks[:3]
		if h.Compression == compressionAlphaBitFields {
			masks = h.Masks[:]
		}
		n, _ := binary.Decode(rest, binary.LittleEndian, masks) // there is room for a palette
		rest = rest[n:]
	case h.hasFields():
	case h.Bits == 16:
		h.Masks = [4]uint32{0x7C00, 0x03E0, 0x001F}
	default:
		h.Masks = [4]uint32{0xFF0000, 0xFF00, 0xFF}
	}
	return h, rest, h.check()
}

func (h *header) hasFields() bool {
	return h.Compression == compressionBitFields || h.Compression == compressionAlphaBitFields
}

func (h *header) hasRuns() bool {
	return h.Compression == compressionRLE8 || h.Compression == compressionRLE4
}

func (h *header) check() error {
	// In OS/2's header, the number for bit fields means Huffman coding.
	isKnown := h.Compression == compressionNone || h.hasRuns() || h.hasFields() && h.Size != os2HeaderSize
	if !isKnown || !slices.Contains([]uint16{1, 2, 4, 8, 16, 24, 32}, h.Bits) {
		return media.Unsupported("BMP", "this depth or compression")
	}
	isUnsuited := h.hasFields() && h.Bits < 16 || h.Compression == compressionRLE8 && h.Bits != 8 || h.Compression == compressionRLE4 && h.Bits != 4
	if h.Width < 1 || h.Height == 0 || isUnsuited {
		return damaged("an impossible size, or a compression that does not suit the depth")
	}
	return nil
}

func (h *header) entryBytes() int {
	if h.Size == coreHeaderSize {
		return 3
	}
	return 4
}

// paletteBytes is the stated size. Beside more than 8 bits, a palette is only advice.
func (h *header) paletteBytes() int64 {
	entries := int64(h.Colours)
	if entries == 0 && h.Bits <= 8 {
		entries = 1 << h.Bits
	}
	return entries * int64(h.entryBytes())
}

// frame takes as much of the palette as the file has.
func (h *header) frame(palette []byte) picture.Frame {
	frame := picture.Frame{Width: int(h.Width), Height: max(int(h.Height), -int(h.Height)), Layout: picture.Layout{Depth: 8}}
	if h.Bits > 8 {
		frame.Model = picture.DirectModel(false, h.Masks[3] != 0)
		if slices.ContainsFunc(h.Masks[:], func(mask uint32) bool { return bits.OnesCount32(mask) > 8 }) {
			frame.Depth = 16
		}
		return frame
	}
	frame.Model = picture.Indexed
	if h.Bits < 8 {
		frame.Bits = int(h.Bits)
	}
	isRamp := h.Bits == 8
	for i := range 1 << h.Bits {
		c := color.NRGBA{A: 255} // what is missing is black, as in Windows
		if at := i * h.entryBytes(); at+h.entryBytes() <= len(palette) {
			c.B, c.G, c.R = palette[at], palette[at+1], palette[at+2]
		}
		frame.Palette = append(frame.Palette, c)
		isRamp = isRamp && c == color.NRGBA{R: byte(i), G: byte(i), B: byte(i), A: 255}
	}
	if isRamp {
		frame.Model, frame.Palette = picture.Gray, nil
	}
	return frame
}

// spareMask is the bits of a pixel that hold no sample.
func (h *header) spareMask() uint32 {
	if h.Bits != 16 && h.Bits != 32 {
		return 0
	}
	return uint32(uint64(1)<<h.Bits-1) &^ (h.Masks[0] | h.Masks[1] | h.Masks[2] | h.Masks[3])
}
