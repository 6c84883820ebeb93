// Package picturejob joins image formats to filters. A job is a chain of
// picture.Readers, each wrapping the last, that ends in a writer. It parses no flag.
package picturejob

import (
	"image/color"
	"io"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/formats"
	"github.com/satkit-go/satkit/internal/picture/policy"
	"github.com/satkit-go/satkit/numeric"
)

// Options are what every job may be told.
type Options struct {
	Write      picture.WriteOptions
	MaxPixels  int64
	Frame      int          // from 1; 0 for all
	Depth      int          // 0 keeps the input's
	Background *color.NRGBA // nil if the user named none
	Resize     *Size        // nil keeps the input's
	SRGB       bool
	Strip      bool
	Wraps      bool // results keep their low bits, to show what saturation prevents
}

// The options that have an effect on only some outputs.
const (
	settingBackground media.Setting = "background"
	settingDepth      media.Setting = "depth"
	settingFill       media.Setting = "fill"
	settingOverflow   media.Setting = "overflow"
)

// job is one output's making.
type job struct {
	work        *batch.Work
	options     Options
	pass        *pass
	output      *picture.Format
	openOutput  func() (io.Writer, error)
	keepsFormat bool // of the first input
	usesVips    bool // for the first input or the output, whose pixels are then turned upright
	account     *policy.Account
	carriage    *carriage // nil if every pixel is encoded
}

func newJob(work *batch.Work, options Options) *job {
	if options.MaxPixels > picture.DefaultMaxPixels {
		share := float64(options.MaxPixels) / picture.DefaultMaxPixels
		work.Env.HoldLimit = numeric.SaturateFloat[int64](share * media.MaxHeld)
	}
	if options.Resize != nil {
		work.Env.Heed(settingFill)
	}
	return &job{work: work, options: options, pass: &pass{env: work.Env}, output: formats.Find(work.Format), openOutput: work.Output}
}

// Process returns the job that runs steps over each input. With none it only converts.
func Process(options Options, steps ...Step) batch.Job {
	shared := arrange(append(options.steps(), steps...), options.Wraps)
	return func(work *batch.Work) error { return newJob(work, options).process(shared) }
}

func (j *job) process(steps []Step) error {
	steps, err := j.settle(steps)
	if err != nil {
		return err
	}
	// A step that cares where pixels lie needs the orientation, which may follow them.
	in, err := j.open(0, picture.ReadOptions{SameFormat: true, AllMetadata: !isPixelByPixel(changeOf(steps))})
	if err != nil {
		return err
	}
	steps = suitedTo(in, steps)
	j.carriage = j.planCarriage(in, steps)
	var frames picture.Reader = in
	if !j.keepsPatches(in, changeOf(steps)) {
		if frames, err = j.framesToWrite(in); err != nil {
			return err
		}
	}
	if frames, err = j.pass.run(steps, j.widened(frames)); err != nil {
		return err
	}
	return j.write(j.pass.counted(frames))
}

// isPixelByPixel reports whether a change is the same wherever a pixel lies.
func isPixelByPixel(change picture.Change) bool { return !change.Content && !change.MovesPixels() }

// widens reports whether the user asked for 16 bits, and the output holds them.
// Widening comes before the steps, and narrowing after them.
func (j *job) widens() bool { return j.options.Depth == 16 && j.output.Holds.Has(picture.HoldsDeep) }

func (j *job) widened(r picture.Reader) picture.Reader {
	if !j.widens() {
		return r
	}
	return j.pass.convert(r, func(frame *picture.Frame) picture.Layout {
		return picture.Layout{Model: direct(frame).Model, Depth: 16}
	})
}
