package png

import (
	"encoding/binary"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

// header is what IHDR, PLTE and tRNS say of every frame.
type header struct {
	stored     storage
	interlaced bool
	frame      picture.Frame
}

// depths is table 12.
var depths = map[picture.Model][]int{
	picture.Gray: {1, 2, 4, 8, 16}, picture.Indexed: {1, 2, 4, 8}, picture.RGB: {8, 16}, picture.GrayAlpha: {8, 16}, picture.RGBA: {8, 16},
}

var opaqueBlack = color.NRGBA{A: 255}

func (h *header) parse(data []byte, options picture.ReadOptions) error {
	if len(data) != 13 {
		return damaged("a bad IHDR")
	}
	bits, colourType, compression, filtering, interlacing := int(data[8]), data[9], data[10], data[11], data[12]
	for model, known := range colourTypes {
		if known == colourType {
			h.stored = storage{model, bits}
		}
	}
	h.interlaced = interlacing == 1
	h.frame = picture.Frame{Width: word(data), Height: word(data[4:]), Layout: picture.Layout{Model: h.stored.model, Depth: max(8, bits)}}
	if bits < 8 {
		h.frame.Bits = bits
	}
	if !slices.Contains(depths[h.stored.model], bits) || compression != 0 || filtering != 0 || interlacing > 1 || h.frame.Width == 0 || h.frame.Height == 0 {
		return damaged("an impossible size, depth, colour type or method")
	}
	return options.CheckSize(h.frame.Width, h.frame.Height)
}

func isPalette(data []byte) bool { return len(data) > 0 && len(data)%3 == 0 && len(data) <= 3*256 }

// parsePalette leaves out the entries that no index of this depth can reach.
func (h *header) parsePalette(data []byte) error {
	if !isPalette(data) {
		return damaged("a bad palette")
	}
	h.frame.Palette = nil
	for rgb := range slices.Chunk(data[:min(len(data), 3<<h.stored.bits)], 3) {
		h.frame.Palette = append(h.frame.Palette, color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255})
	}
	return nil
}

// parseTransparency reports whether the chunk is well formed. Beside alpha it means nothing.
func (h *header) parseTransparency(data []byte) bool {
	model := h.stored.model
	switch {
	case model == picture.Indexed:
		for i := range min(len(data), len(h.frame.Palette)) {
			h.frame.Palette[i].A = data[i]
		}
		return h.frame.Palette != nil
	case model.HasAlpha():
		return true
	case len(data) != 2*model.Channels():
		return false
	}
	h.frame.Key, h.frame.Model = new([3]uint16), model.WithAlpha()
	for i := range model.Channels() {
		h.frame.Key[i] = binary.BigEndian.Uint16(data[2*i:]) & (1<<h.stored.bits - 1)
	}
	return true
}

// storageFor is the smallest form that the frame says its pixels fit.
func storageFor(frame *picture.Frame) storage {
	stored := storage{frame.Model, frame.Depth}
	if frame.Key != nil {
		stored.model = frame.Model.WithoutAlpha()
	}
	if stored.model == picture.Indexed {
		stored.bits = frame.IndexBits(1, 2, 4)
	} else if stored.model == picture.Gray && frame.Bits != 0 {
		stored.bits = frame.Bits
	}
	return stored
}

// appendPalette adds PLTE and tRNS, where the frame needs them.
func appendPalette(file []byte, frame *picture.Frame) []byte {
	var colours, transparency []byte
	for _, entry := range frame.Palette {
		colours = append(colours, entry.R, entry.G, entry.B)
		transparency = append(transparency, entry.A)
	}
	for len(transparency) > 0 && transparency[len(transparency)-1] == 255 {
		transparency = transparency[:len(transparency)-1]
	}
	for c := 0; frame.Key != nil && c < frame.Model.ColourChannels(); c++ {
		transparency = binary.BigEndian.AppendUint16(transparency, frame.Key[c])
	}
	if colours != nil {
		file = appendChunk(file, "PLTE", colours)
	}
	if len(transparency) > 0 {
		file = appendChunk(file, "tRNS", transparency)
	}
	return file
}
