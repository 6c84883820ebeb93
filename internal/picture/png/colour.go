package png

import (
	"encoding/binary"
	"math"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
)

// colourScale is what gAMA and cHRM store their numbers times (section 11.3.2).
const colourScale = 100_000

var colourSizes = map[string]int{"gAMA": 4, "cHRM": 32, "sRGB": 1, "cICP": 4}

func parseColour(colour *picture.Colour, c chunk) error {
	if size, isFixed := colourSizes[c.name]; isFixed && len(c.data) != size {
		return errMalformed
	}
	switch data := c.data; c.name {
	case "gAMA":
		colour.Gamma = float64(word(data)) / colourScale
	case "cHRM":
		colour.Chromaticities = new(picture.Chromaticities)
		for i := range colour.Chromaticities {
			colour.Chromaticities[i] = [2]float64{float64(word(data[8*i:])) / colourScale, float64(word(data[8*i+4:])) / colourScale}
		}
	case "sRGB":
		colour.SRGB = true
	case "cICP":
		colour.CICP = &picture.CICP{Primaries: data[0], Transfer: data[1], Matrix: data[2], FullRange: data[3] != 0}
	}
	return nil
}

// colourChunks states a colour space that came from another format.
func colourChunks(colour picture.Colour) (chunks []chunk) {
	if code := colour.CICP; code != nil {
		data, _ := binary.Append(nil, binary.BigEndian, code) // four bytes, in the chunk's order
		chunks = append(chunks, chunk{"cICP", data})
	}
	if colour.SRGB {
		chunks = append(chunks, chunk{"sRGB", []byte{0}}) // perceptual
	}
	if colour.Gamma > 0 {
		chunks = append(chunks, chunk{"gAMA", roundedWords(colourScale, colour.Gamma)})
	}
	if colour.Chromaticities != nil {
		var data []byte
		for _, point := range colour.Chromaticities {
			data = append(data, roundedWords(colourScale, point[:]...)...)
		}
		chunks = append(chunks, chunk{"cHRM", data})
	}
	return chunks
}

// roundedWords stores each value times scale in PNG's 31 bits.
func roundedWords(scale float64, values ...float64) (data []byte) {
	for _, value := range values {
		data = append(data, words(int(math.Round(min(max(value*scale, 0), math.MaxInt32))))...)
	}
	return data
}

// background returns the source's bKGD as another way of storing pixels has it, or
// nil if that cannot state its colour.
func (n *native) background(data []byte, to storage, paletteSize int) []byte {
	if to.model == picture.Indexed {
		if n.stored.model == picture.Indexed && len(data) == 1 && int(data[0]) < paletteSize {
			return data
		}
		return nil
	}
	var levels []int
	white := 1<<n.stored.bits - 1
	if n.stored.model == picture.Indexed && len(data) == 1 && int(data[0]) < len(n.palette) {
		entry := n.palette[data[0]]
		levels, white = []int{int(entry.R), int(entry.G), int(entry.B)}, 255
	} else if n.stored.model != picture.Indexed && len(data) == 2*n.stored.model.ColourChannels() {
		for i := 0; i < len(data); i += 2 {
			levels = append(levels, min(int(binary.BigEndian.Uint16(data[i:])), white))
		}
	}
	if len(levels) == 0 || len(levels) > to.model.ColourChannels() {
		return nil
	}
	var converted []byte
	for c := range to.model.ColourChannels() {
		level := (levels[c%len(levels)]*(1<<to.bits-1) + white/2) / white
		converted = binary.BigEndian.AppendUint16(converted, numeric.SaturateCast[uint16](int64(level)))
	}
	return converted
}
