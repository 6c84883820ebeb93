package png

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

type chunk struct {
	name string
	data []byte
}

// The property bits of section 5.4.
func isCritical(name string) bool   { return name[0]&0x20 == 0 }
func isSafeToCopy(name string) bool { return name[3]&0x20 != 0 }

func appendChunk(file []byte, name string, parts ...[]byte) []byte {
	start := len(file)
	file = append(append(file, 0, 0, 0, 0), name...)
	for _, part := range parts {
		file = append(file, part...)
	}
	binary.BigEndian.PutUint32(file[start:], uint32(len(file)-start-8))
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start+4:]))
}

func words(values ...int) (data []byte) {
	for _, value := range values {
		data = binary.BigEndian.AppendUint32(data, uint32(value))
	}
	return data
}

func word(data []byte) int { return int(binary.BigEndian.Uint32(data)) }

// chunkReader is always inside a chunk.
type chunkReader struct {
	src  *media.Source
	name string
	left int
	crc  uint32
}

func (c *chunkReader) begin() error {
	var header [8]byte
	if _, err := io.ReadFull(c.src, header[:]); err != nil {
		return media.CutShort("PNG", err)
	}
	for _, letter := range header[4:] {
		if letter|0x20 < 'a' || letter|0x20 > 'z' || header[0] > 0x7F {
			return damaged("a chunk has an impossible name or size")
		}
	}
	c.name = string(header[4:])
	c.left = word(header[:])
	c.crc = crc32.ChecksumIEEE(header[4:])
	return nil
}

func (c *chunkReader) Read(data []byte) (int, error) {
	if c.left == 0 {
		return 0, io.EOF
	}
	n, err := c.src.Read(data[:min(len(data), c.left)])
	c.left, c.crc = c.left-n, crc32.Update(c.crc, crc32.IEEETable, data[:n])
	return n, media.CutShort("PNG", err)
}

// end reads the rest of the chunk, and checks it.
func (c *chunkReader) end() error {
	if c.left > 0 {
		if _, err := io.Copy(io.Discard, c); err != nil {
			return err
		}
	}
	var crc [4]byte
	if _, err := io.ReadFull(c.src, crc[:]); err != nil {
		return media.CutShort("PNG", err)
	}
	if uint32(word(crc[:])) != c.crc {
		return damaged(fmt.Sprint("bad CRC in ", c.name))
	}
	return nil
}

func (c *chunkReader) next() error {
	if err := c.end(); err != nil {
		return err
	}
	return c.begin()
}

// take returns the whole chunk, checked, and begins the next.
func (c *chunkReader) take() (chunk, error) {
	if err := media.CheckMetadata(int64(c.left)); err != nil {
		return chunk{}, err
	}
	name := c.name
	data, err := media.ReadExactly(c, int64(c.left))
	if err == nil {
		err = c.next()
	}
	return chunk{name, data}, err
}

// imageData joins a run of IDAT or of fdAT chunks.
type imageData struct {
	chunks  *chunkReader
	name    string
	entered bool
	err     error
}

func (d *imageData) Read(data []byte) (int, error) {
	for d.err == nil {
		switch {
		case d.chunks.name != d.name:
			d.err = io.EOF
		case !d.entered && d.name == "fdAT":
			_, d.err = io.CopyN(io.Discard, d.chunks, 4) // its sequence number
			d.entered = true
		case d.chunks.left == 0:
			d.err, d.entered = d.chunks.next(), false
		default:
			return d.chunks.Read(data)
		}
	}
	return 0, d.err
}
