package picturejob

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/pipeline"
)

// blockBytes stays in a second-level cache, and makes system calls cheap.
const blockBytes = 256 << 10

// block is some rows of a frame, from row y.
type block struct {
	frame picture.Frame
	y     int
	rows  []byte
}

func rowsPerBlock(frame *picture.Frame) int { return max(1, blockBytes/frame.RowBytes()) }

// eachBlock reads every frame, ahead of use where there are workers for it.
func eachBlock(env *media.Env, r picture.Reader, use func(*block) error) error {
	var frame picture.Frame
	y := 0
	return pipeline.Relay(env.Workers(), func(b *block) (err error) {
		if y == frame.Height {
			if frame, err = r.NextFrame(); err != nil {
				return err
			}
			y = 0
		}
		count := min(rowsPerBlock(&frame), frame.Height-y)
		b.frame = frame
		b.y = y
		b.rows = media.Sized(b.rows, count*frame.RowBytes())
		y += count
		return r.ReadRows(b.rows)
	}, use)
}

// readWhole reads a frame's rows into buffer, which grows only as they come.
func readWhole(buffer []byte, r picture.Reader, frame *picture.Frame) ([]byte, error) {
	buffer = buffer[:0]
	for y := 0; y < frame.Height; y += rowsPerBlock(frame) {
		at := len(buffer)
		size := min(rowsPerBlock(frame), frame.Height-y) * frame.RowBytes()
		if at+size > cap(buffer) && at > 0 { // one block has come, so the size is likely true
			buffer = append(make([]byte, 0, frame.Height*frame.RowBytes()), buffer...)
		} else if at == 0 {
			buffer = media.Sized(buffer, size)
		}
		buffer = buffer[:at+size]
		if err := r.ReadRows(buffer[at:]); err != nil {
			return nil, err
		}
	}
	return buffer, nil
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) }

// byDepth runs the instance of a function that suits the depth, on views of the bytes.
func byDepth[Result any](depth int, rows []byte, at8 func([]uint8) Result, at16 func([]uint16) Result) Result {
	if depth == 16 {
		return at16(media.View[uint16](rows))
	}
	return at8(rows)
}
