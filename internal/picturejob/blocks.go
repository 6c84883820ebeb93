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
	rows  buffer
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
		b.frame, b.y = frame, y
		y += count
		if err := b.rows.resize(env, count*frame.RowBytes()); err != nil {
			return err
		}
		return r.ReadRows(b.rows.bytes)
	}, use)
}

func isEnd(err error) bool { return errors.Is(err, io.EOF) }

// still is a Reader of one frame in memory.
type still struct {
	frame  picture.Frame
	unread []byte
	given  bool
}

func (s *still) Info() picture.Info { return picture.Info{Frames: 1} }

func (s *still) NextFrame() (picture.Frame, error) {
	if s.given {
		return picture.Frame{}, io.EOF
	}
	s.given = true
	return s.frame, nil
}

func (s *still) ReadRows(rows []byte) error {
	s.unread = s.unread[copy(rows, s.unread):]
	return nil
}
