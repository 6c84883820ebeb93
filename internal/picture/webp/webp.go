// Package webp reads and writes WebP (RFC 9649). It owns the container; frames
// are decoded by golang.org/x/image and encoded by libwebp, and are held whole.
package webp

import (
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Format is WebP.
var Format = &picture.Format{
	Name:       "webp",
	Extensions: []string{"webp"},
	Holds:      picture.HoldsAlpha | picture.HoldsAnimation | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP,
	Sniff: func(head []byte) bool {
		return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "WEBP"
	},
	Open:   open,
	Create: create,
}

// The flags of VP8X, and of ANMF (section 2.7).
const (
	hasAnimation = 0x02
	hasXMP       = 0x04
	hasEXIF      = 0x08
	hasAlpha     = 0x10
	hasICC       = 0x20

	disposes     = 0x01
	doesNotBlend = 0x02
)

// native is how the source was coded, and its unknown chunks, whole.
type native struct {
	lossless bool
	chunks   []byte
}

func (n *native) Stripped() picture.Native { return &native{lossless: n.lossless} }

type chunk struct {
	name string
	data []byte
}

func splitChunks(data []byte) (chunks []chunk, err error) {
	for len(data) > 0 {
		if len(data) < 8 || int64(binary.LittleEndian.Uint32(data[4:])) > int64(len(data)-8) {
			return nil, damaged("a chunk is cut short")
		}
		end := 8 + int(binary.LittleEndian.Uint32(data[4:]))
		chunks = append(chunks, chunk{string(data[:4]), data[8:end]})
		data = data[min(end+end%2, len(data)):]
	}
	return chunks, nil
}

func appendChunk(file []byte, name string, data []byte) []byte {
	file = binary.LittleEndian.AppendUint32(append(file, name...), uint32(len(data)))
	return append(append(file, data...), make([]byte, len(data)%2)...)
}

func wrap(chunks []byte) []byte { return appendChunk(nil, "RIFF", append([]byte("WEBP"), chunks...)) }

func uint24(data []byte) int { return int(data[0]) | int(data[1])<<8 | int(data[2])<<16 }

func append24(data []byte, values ...int) []byte {
	for _, value := range values {
		data = append(data, byte(value), byte(value>>8), byte(value>>16))
	}
	return data
}

func extendedHeader(flags byte, width, height int) []byte {
	return appendChunk(nil, "VP8X", append24([]byte{flags, 0, 0, 0}, width-1, height-1))
}

func damaged(cause string) error { return media.Damaged("WebP", cause) }
