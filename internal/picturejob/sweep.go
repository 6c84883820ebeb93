package picturejob

import (
	"cmp"
	"image"
	"io"
	"math"
	"time"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/gif"
)

const (
	sweepSteps = 14

	// The first frame and the last stay long enough to be read.
	sweepFirstDelay = 800 * time.Millisecond
	sweepDelay      = 160 * time.Millisecond
	sweepLastDelay  = 2400 * time.Millisecond
)

// Sweep returns the job that animates Compare's amount from 0 to levels.
func Sweep(options Options, levels float64) batch.Job {
	amounts := risingTo(levels)
	return func(work *batch.Work) error { return newJob(work, options).sweep(amounts) }
}

// risingTo gives whole amounts from 0, and then the last as it is.
func risingTo(levels float64) (amounts []*brightening) {
	steps := min(max(math.Ceil(math.Abs(levels)), 1), sweepSteps)
	for step := 0.0; step < steps; step++ {
		amounts = append(amounts, newBrightening(math.Round(levels/steps*step)))
	}
	return append(amounts, newBrightening(levels))
}

func (j *job) sweep(amounts []*brightening) error {
	j.output = cmp.Or(j.output, gif.Format)
	s := &sweep{name: j.work.Names[0], amounts: amounts, visible: histogram{visibleOnly: true}}
	if err := j.study(s.add); err != nil {
		return err
	}
	s.samples, s.pixels = j.pass.samples, s.thumbnail.rgba(s.shown)
	j.pass.clips = s.all.clips(s.last().tones)
	if j.output == gif.Format {
		s.fitPalette()
	}
	return j.write(s)
}

// sweep is a Reader that draws each frame when it is asked for.
type sweep struct {
	name    string
	amounts []*brightening

	all     histogram // at the picture's own depth, of what brighten counts
	visible histogram // at 8 bits, to be drawn
	samples int64

	thumbnail *thumbnail
	shown     image.Point
	pixels    []byte // RGBA, of that size
	shades    int    // of the lettering; 0 for all

	drawn int // frames
	still
}

func (s *sweep) add(_ *media.Env, b *block, rows []byte) error {
	if b.y == 0 {
		size := image.Pt(b.frame.Width, b.frame.Height)
		s.shown = shownSize(size, sweepPanel)
		s.thumbnail = newThumbnail(size, s.shown)
	}
	s.all.add(b.rows.bytes, b.frame.Layout, 1)
	s.visible.add(rows, drawingLayout, 1)
	s.thumbnail.add(rows, b.y)
	return nil
}

func (s *sweep) last() *brightening { return s.amounts[len(s.amounts)-1] }

func (s *sweep) Info() picture.Info {
	size := s.canvasSize()
	return picture.Info{Frames: len(s.amounts), Animated: true, Width: size.X, Height: size.Y}
}

func (s *sweep) NextFrame() (frame picture.Frame, _ error) {
	if s.drawn == len(s.amounts) {
		return frame, io.EOF
	}
	frame, s.unread = s.draw(s.amounts[s.drawn]).Frame()
	s.drawn++
	switch s.drawn {
	case 1:
		frame.Delay = sweepFirstDelay
	case len(s.amounts):
		frame.Delay = sweepLastDelay
	default:
		frame.Delay = sweepDelay
	}
	return frame, nil
}
