package picturejob

import (
	"errors"
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/printable"
)

// picker passes on one whole frame.
type picker struct {
	picture.Reader
	pass      *pass
	file      *input // under Reader
	wanted    int    // from 1
	isInPlace bool
	given     bool
}

func (p *picker) Info() picture.Info { return picture.Info{Frames: 1} }

func (p *picker) NextFrame() (frame picture.Frame, err error) {
	if p.given {
		return frame, p.finish()
	}
	p.given = true
	for seen := range p.wanted {
		if frame, err = p.Reader.NextFrame(); isEnd(err) {
			err = fmt.Errorf("there is no frame %d: it has %s", p.wanted, printable.Count(int64(seen), "frame"))
		}
		if err != nil {
			return frame, err
		}
	}
	// An animation has one set of metadata, whose thumbnail shows its first frame.
	p.pass.state(picture.Change{Levels: p.wanted > 1 && p.file.Info().Animated})
	frame.Delay = 0
	return frame, nil
}

// finish reads on to the file's end if that is near, or if the file is to be replaced:
// what lies after the last frame is not what the user asked to drop.
func (p *picker) finish() (err error) {
	frames := p.file.Info().Frames
	if p.wanted != frames && !p.isInPlace {
		return io.EOF
	}
	for err == nil {
		_, err = p.file.NextFrame()
	}
	if frames != 1 && (errors.Is(err, media.ErrDamaged) || errors.Is(err, media.ErrUnsupported)) {
		p.pass.env.Lose(media.LostDamaged, fmt.Sprintf("what follows frame %d cannot be read", p.wanted))
		return io.EOF
	}
	return err
}
