package png

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
)

type chunk struct {
	name string
	data []byte
}

// lowerCase is the bit by which each letter of a name states a property (section 5.4).
const lowerCase = 0x20

func isCritical(name string) bool   { return name[0]&lowerCase == 0 }
func isSafeToCopy(name string) bool { return name[3]&lowerCase != 0 }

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

// A chunk's data has its size and name before it, and its CRC behind.
const (
	headerBytes = 8
	crcBytes    = 4
)

// parseChunkHeader reports whether the size and name are possible ones (section 5.3).
func parseChunkHeader(header []byte) (name string, size int64, ok bool) {
	for _, letter := range header[4:headerBytes] {
		if lower := letter | lowerCase; lower < 'a' || lower > 'z' {
			return "", 0, false
		}
	}
	size = int64(word(header))
	return string(header[4:headerBytes]), size, size <= math.MaxInt32
}

func isImageData(name string) bool { return name == "IDAT" || name == "fdAT" }

// chunkReader goes through the chunks of the pixels, which the survey has found to be
// in order. It is inside a chunk, or with no name at the end of the last one.
type chunkReader struct {
	src   *media.Source
	ahead int64 // bytes from the next chunk's start to the end
	name  string
	left  int64
	crc   uint32
}

// next passes over the rest of the chunk, and begins the next.
func (c *chunkReader) next() error {
	if c.name != "" {
		if err := c.end(); err != nil {
			return err
		}
	}
	c.name, c.left = "", 0
	if c.ahead <= 0 {
		return nil
	}
	header, err := c.src.Peek(headerBytes)
	if err != nil {
		return media.CutShort("PNG", err)
	}
	c.name, c.left, _ = parseChunkHeader(header)
	c.crc = crc32.ChecksumIEEE(header[4:])
	c.ahead -= headerBytes + c.left + crcBytes
	_, err = c.src.Discard(headerBytes)
	return err
}

// Read gives io.EOF at the end of the chunk, and at that of a file that is cut in it.
func (c *chunkReader) Read(data []byte) (int, error) {
	if c.left == 0 {
		return 0, io.EOF
	}
	n, err := c.src.Read(data[:min(int64(len(data)), c.left)])
	c.left -= int64(n)
	c.crc = crc32.Update(c.crc, crc32.IEEETable, data[:n])
	if errors.Is(err, io.EOF) {
		c.left = 0
	}
	return n, err
}

// end checks the CRC of image data. The survey has checked the others, and told of a cut.
func (c *chunkReader) end() error {
	if !isImageData(c.name) {
		return media.CutShort("PNG", c.src.Skip(c.left+crcBytes))
	}
	if c.left > 0 {
		if _, err := io.Copy(io.Discard, c); err != nil {
			return err
		}
	}
	crc, err := c.src.Peek(crcBytes)
	if errors.Is(err, io.EOF) {
		return nil
	}
	if err != nil {
		return err
	}
	if uint32(word(crc)) != c.crc {
		return damaged("bad CRC in " + c.name)
	}
	_, err = c.src.Discard(crcBytes)
	return err
}

// imageData joins the IDAT or the fdAT chunks of a frame, past any metadata between them.
type imageData struct {
	chunks  *chunkReader
	name    string
	entered bool
	err     error
}

func (d *imageData) Read(data []byte) (int, error) {
	for d.err == nil {
		switch name := d.chunks.name; {
		case name == "" || name == "fcTL" || isImageData(name) && name != d.name:
			d.err = io.EOF
		case name != d.name || d.chunks.left == 0:
			d.err, d.entered = d.chunks.next(), false
		case name == "fdAT" && !d.entered:
			var sequence [4]byte
			_, _ = io.ReadFull(d.chunks, sequence[:]) // what fails here fails again in next
			d.entered = true
		default:
			if n, err := d.chunks.Read(data); n > 0 || !errors.Is(err, io.EOF) {
				return n, err
			}
		}
	}
	return 0, d.err
}
