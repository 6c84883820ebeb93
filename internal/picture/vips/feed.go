package vips

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// feed writes a PNG that is neither filtered nor compressed. No cheaper form takes alpha,
// 16 bits and a profile to vips through a pipe, and package png would spend half as long
// on compressing as some encoders take.
type feed struct {
	out    io.Writer
	frame  picture.Frame
	chunks *bufio.Writer
	stored *zlib.Writer
}

func startFeed(out io.Writer, frame picture.Frame) (*feed, error) {
	const chunkBytes = 256 << 10
	f := &feed{out: out, frame: frame, chunks: bufio.NewWriterSize(pixelChunks{out}, chunkBytes)}
	f.stored, _ = zlib.NewWriterLevel(f.chunks, zlib.NoCompression) // the level is valid
	if _, err := io.WriteString(out, "\x89PNG\r\n\x1a\n"); err != nil {
		return nil, err
	}
	size := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(frame.Width)), uint32(frame.Height))
	colourType := map[picture.Model]byte{picture.Gray: 0, picture.RGB: 2, picture.GrayAlpha: 4, picture.RGBA: 6}[frame.Model]
	if err := writeChunk(out, "IHDR", append(size, byte(frame.Depth), colourType, 0, 0, 0)); err != nil || frame.Meta.ICC == nil {
		return f, err
	}
	profile := bytes.NewBufferString("icc\x00\x00") // a name, and the method
	packed := zlib.NewWriter(profile)
	_, _ = packed.Write(frame.Meta.ICC) // a Buffer cannot fail
	_ = packed.Close()
	return f, writeChunk(out, "iCCP", profile.Bytes())
}

// writeRows leaves 16-bit rows with their bytes swapped.
func (f *feed) writeRows(rows []byte) error {
	media.SwapBytes(rows, f.frame.Depth/8)
	noFilter := []byte{0}
	for row := range slices.Chunk(rows, f.frame.RowBytes()) {
		_, _ = f.stored.Write(noFilter) // its error stays for the next
		if _, err := f.stored.Write(row); err != nil {
			return err
		}
	}
	return nil
}

func (f *feed) close() error {
	if err := f.stored.Close(); err != nil {
		return err
	}
	if err := f.chunks.Flush(); err != nil {
		return err
	}
	return writeChunk(f.out, "IEND", nil)
}

// pixelChunks makes a chunk of each write.
type pixelChunks struct{ out io.Writer }

func (p pixelChunks) Write(data []byte) (int, error) {
	return len(data), writeChunk(p.out, "IDAT", data)
}

func writeChunk(out io.Writer, name string, data []byte) error {
	head := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), name...)
	sum := crc32.Update(crc32.ChecksumIEEE([]byte(name)), crc32.IEEETable, data)
	for _, part := range [][]byte{head, data, binary.BigEndian.AppendUint32(nil, sum)} {
		if _, err := out.Write(part); err != nil {
			return err
		}
	}
	return nil
}
