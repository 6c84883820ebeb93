package webp

import (
	"bytes"
	"encoding/binary"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// The sizes of sections 2.3, 2.4 and 2.7.
const (
	chunkHeaderBytes = 8
	fileHeaderBytes  = 12
	extendedBytes    = 10 // VP8X
	animationBytes   = 6  // ANIM
	frameHeaderBytes = 16 // of ANMF
)

// chunk is where one's data lies in a file.
type chunk struct {
	name     string
	at, size int64
}

// end is where the next chunk starts, after any byte of padding.
func (c chunk) end() int64 { return c.at + c.size + c.size%2 }

// readChunkHeader returns io.EOF if the file has no room for one.
func readChunkHeader(file *io.SectionReader, at int64) (chunk, error) {
	var header [chunkHeaderBytes]byte
	if n, err := file.ReadAt(header[:], at); n < len(header) {
		return chunk{}, err
	}
	return chunk{string(header[:4]), at + chunkHeaderBytes, int64(binary.LittleEndian.Uint32(header[4:]))}, nil
}

// head reads a chunk's first n bytes.
func (c chunk) head(file *io.SectionReader, n int64) ([]byte, error) {
	if c.size < n {
		return nil, damaged("a short " + c.name + " chunk")
	}
	data := make([]byte, n)
	_, err := io.ReadFull(picture.Rest(file, c.at), data)
	return data, media.CutShort("WebP", err)
}

// whole reads a chunk with its header and its padding, which a file's last may lack.
func (c chunk) whole(file *io.SectionReader) (r io.Reader, size int64) {
	data := io.NewSectionReader(file, c.at-chunkHeaderBytes, chunkHeaderBytes+c.size)
	return io.MultiReader(data, bytes.NewReader(make([]byte, c.size%2))), data.Size() + c.size%2
}

func appendChunkHeader(file []byte, name string, size int64) []byte {
	return binary.LittleEndian.AppendUint32(append(file, name...), uint32(size))
}

func appendChunk(file []byte, name string, data []byte) []byte {
	file = append(appendChunkHeader(file, name, int64(len(data))), data...)
	return append(file, make([]byte, len(data)%2)...)
}

// fileHeader goes before chunks of so many bytes.
func fileHeader(size int64) []byte {
	const form = "WEBP"
	return append(appendChunkHeader(nil, "RIFF", int64(len(form))+size), form...)
}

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
