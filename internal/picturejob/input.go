package picturejob

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/formats"
)

// input is an opened file, whose first frame is known before it is asked for.
type input struct {
	picture.Reader
	index    int // among the job's inputs
	format   *picture.Format
	first    picture.Frame
	blame    func(error) error
	asked    bool
	options  picture.ReadOptions
	shrinker picture.Shrinker // is the Reader, if that may shrink rows for the job's resize
	// isOneOfMany says that the job has so many inputs open that their small buffers add up.
	isOneOfMany bool
}

// fewInputs is the most whose resizing may go uncounted.
const fewInputs = 2

func (in *input) NextFrame() (picture.Frame, error) {
	if !in.asked {
		in.asked = true
		return in.first, nil
	}
	frame, err := in.Reader.NextFrame()
	return frame, in.blame(err)
}

func (in *input) ReadRows(rows []byte) error { return in.blame(in.Reader.ReadRows(rows)) }

func (in *input) ReadShrunkRow(row []byte) (factor int, err error) {
	factor, err = in.shrinker.ReadShrunkRow(row)
	return factor, in.blame(err)
}

// whole is the first frame, with the size of its canvas if it has one.
func (in *input) whole() *picture.Frame {
	frame := in.first
	if info := in.Info(); info.Animated {
		frame.Width, frame.Height = info.Width, info.Height
	}
	return &frame
}

// expectResize tells a reader that can make use of it.
func (in *input) expectResize(size Size) {
	s := size.scalingOf(in.whole())
	shrinker, can := in.Reader.(picture.Shrinker)
	expected := picture.Resize{
		Reduction:   min(s.across.reduction(), s.down.reduction()),
		Cropped:     1 - float64(s.across.to)/float64(s.across.scaled),
		IsOneOfMany: in.isOneOfMany,
	}
	if can && s.changes() && shrinker.ExpectResize(expected) > 1 {
		in.shrinker = shrinker
	}
}

// open reads an input of which a copy is made, and adds to wanted what the output needs.
// The first input settles the output's format, if the user named none.
func (j *job) open(i int, wanted picture.ReadOptions) (*input, error) {
	if i == 0 {
		format, err := formats.Sniff(j.work.Sources[i])
		if err != nil {
			return nil, j.work.Blame(i, err)
		}
		if j.output == nil {
			j.output = format
		}
		j.keepsFormat = j.output == format
		j.usesVips = formats.Delegated(format.Name) || formats.Delegated(j.output.Name)
	}
	wanted.SameFormat = wanted.SameFormat && j.keepsFormat && j.options.Write.Subsampling == 0
	// With one frame picked, the reading may stop before metadata that comes late.
	wanted.AllMetadata = wanted.AllMetadata || j.options.Strip || j.options.Frame > 0
	wanted.CountFrames = wanted.CountFrames || j.output.Holds.Has(picture.HoldsAnimation)
	// A size is that of the upright picture, and the orientation may follow the pixels.
	wanted.AllMetadata = wanted.AllMetadata || j.options.Resize != nil
	in, err := j.read(i, wanted)
	if err == nil && j.options.Resize != nil {
		in.expectResize(*j.options.Resize)
	}
	return in, err
}

// read reads input i up to its pixels.
func (j *job) read(i int, options picture.ReadOptions) (in *input, err error) {
	in = &input{index: i, isOneOfMany: len(j.work.Sources) > fewInputs, blame: func(err error) error { return j.work.Blame(i, err) }}
	if in.format, err = formats.Sniff(j.work.Sources[i]); err != nil {
		return nil, in.blame(err)
	}
	options.MaxPixels = j.options.MaxPixels
	in.options = options
	if in.Reader, err = in.format.Open(j.work.Env, j.work.Sources[i], options); err == nil {
		in.first, err = in.Reader.NextFrame()
	}
	return in, in.blame(err)
}

// lookAhead reads input i aside, from its start, and leaves the job's own place in it.
// A pipe must be unread, or spooled.
func (j *job) lookAhead(i int, read func(side *job) error) error {
	file, err := j.work.Sources[i].Spool()
	if err != nil {
		return j.work.Blame(i, err)
	}
	_, err = j.aside(func(side *job) error {
		side.work.Sources = slices.Clone(side.work.Sources)
		side.work.Sources[i] = media.FromFile(file, file.Size())
		return read(side)
	})
	return err
}

// wholeFrames gives composed frames, or the one that --frame picks.
func (j *job) wholeFrames(in *input) picture.Reader {
	var frames picture.Reader = in
	if in.Info().Animated {
		frames = j.pass.compose(in)
	}
	if j.options.Frame > 0 {
		frames = &picker{Reader: frames, pass: j.pass, file: in, wanted: j.options.Frame, isInPlace: j.work.InPlace}
	}
	return frames
}

// framesToWrite is wholeFrames, in one layout if they are to become an animation.
func (j *job) framesToWrite(in *input) (picture.Reader, error) {
	frames := j.wholeFrames(in)
	if !j.animatesPages(frames.Info()) {
		return frames, nil
	}
	layout, err := j.widestPage(in.index)
	return j.pass.convert(frames, func(*picture.Frame) picture.Layout { return layout }), err
}
