// Package picturejob joins image formats to filters. A job is a chain of
// picture.Readers, each wrapping the last, that ends in a writer. It knows no flag.
package picturejob

import (
	"errors"
	"fmt"
	"image/color"
	"io"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/formats"
	"github.com/satkit-go/satkit/internal/picture/policy"
	"github.com/satkit-go/satkit/internal/printable"
)

// Options are what every job may be told.
type Options struct {
	Write      picture.WriteOptions
	MaxPixels  int64
	Frame      int // from 1; 0 for all
	Depth      int // 0 keeps the input's
	Background color.NRGBA
	Strip      bool
}

// job is one output's making.
type job struct {
	work        *batch.Work
	options     Options
	output      *picture.Format
	keepsFormat bool // of the first input
	account     *policy.Account
}

func newJob(work *batch.Work, options Options) *job {
	return &job{work: work, options: options, output: formats.Find(work.Format)}
}

// input is an opened file, whose first frame is known before it is asked for.
type input struct {
	picture.Reader
	format *picture.Format
	first  picture.Frame
	blame  func(error) error
	asked  bool
}

func (in *input) NextFrame() (picture.Frame, error) {
	if !in.asked {
		in.asked = true
		return in.first, nil
	}
	frame, err := in.Reader.NextFrame()
	return frame, in.blame(err)
}

func (in *input) ReadRows(rows []byte) error { return in.blame(in.Reader.ReadRows(rows)) }

// open reads input i up to its pixels. With roundTrip they go back in the same
// places, so the reader may favour that.
func (j *job) open(i int, roundTrip bool) (in *input, err error) {
	in = &input{blame: func(err error) error { return j.work.Blame(i, err) }}
	if in.format, err = formats.Sniff(j.work.Sources[i]); err != nil {
		return nil, in.blame(err)
	}
	if j.output == nil {
		j.output = in.format
	}
	if i == 0 {
		j.keepsFormat = j.output == in.format
	}
	in.Reader, err = in.format.Open(j.work.Env, j.work.Sources[i], picture.ReadOptions{
		MaxPixels: j.options.MaxPixels, AllMetadata: j.options.Strip, CountFrames: j.output.Holds.Has(picture.HoldsAnimation),
		SameFormat: roundTrip && j.keepsFormat && j.options.Write.Subsampling == 0,
	})
	if err == nil {
		in.first, err = in.Reader.NextFrame()
	}
	return in, in.blame(err)
}

// wholeFrames gives composed frames, or the one that --frame picks.
func (j *job) wholeFrames(r picture.Reader) picture.Reader {
	if r.Info().Animated {
		r = &composer{Reader: r, env: j.work.Env}
	}
	if j.options.Frame > 0 {
		r = &picker{Reader: r, wanted: j.options.Frame}
	}
	return r
}

// picker passes on one frame, and reads no further.
type picker struct {
	picture.Reader
	wanted int
	done   bool
}

func (p *picker) Info() picture.Info { return picture.Info{Frames: 1} }

func (p *picker) NextFrame() (frame picture.Frame, err error) {
	if p.done {
		if p.Reader.Info().Frames == 1 {
			return p.Reader.NextFrame() // which checks the file's end
		}
		return frame, io.EOF
	}
	p.done = true
	for seen := range p.wanted {
		if frame, err = p.Reader.NextFrame(); errors.Is(err, io.EOF) {
			err = fmt.Errorf("there is no frame %d: it has %s", p.wanted, printable.Count(int64(seen), "frame"))
		}
		if err != nil {
			break
		}
	}
	frame.Delay = 0
	return frame, err
}
