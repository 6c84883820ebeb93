package picturejob

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
)

// write ends every job: it fits the frames to the output's format, and writes them.
func (j *job) write(r picture.Reader) error {
	if err := j.checkOutput(r.Info()); err != nil {
		return err
	}
	// By the time that a frame comes out of the chain, every stage has stated its change.
	r = eachFrame(j.fit(r), func(frame *picture.Frame) {
		j.startCarriage(frame)
		frame.Meta = j.metadataFor(frame, j.pass.change)
	})
	file, err := j.writeFrames(r)
	if err != nil {
		return err
	}
	j.work.Samples, j.work.ClippedLow, j.work.ClippedHigh = j.pass.samples, j.pass.clips.Low, j.pass.clips.High
	j.closeAccount()
	return file.Close()
}

// writeFrames reads to the end, and returns the file to close.
func (j *job) writeFrames(r picture.Reader) (io.Closer, error) {
	if j.carriage != nil {
		first, err := r.NextFrame()
		if err != nil {
			return nil, err
		}
		if j.carriage.hasStarted {
			return j.carry(r, first)
		}
		r = &begun{Reader: r, first: &first}
	}
	out := &sink{job: j, source: r.Info()}
	err := eachBlock(j.work.Env, r, out.take)
	return out.writer, err
}

func (j *job) outputName() string { return strings.ToUpper(j.output.Name) }

// checkOutput refuses what is known to be impossible before any pixel is read.
func (j *job) checkOutput(source picture.Info) error {
	if err := j.checkFrameCount(source.Frames); err != nil {
		return err
	}
	if j.options.Write.Lossless && j.output == jpeg.Format {
		return errors.New("JPEG cannot be --lossless; write PNG, WebP or TIFF")
	}
	return nil
}

func (j *job) checkFrameCount(frames int) error {
	if holds := j.output.Holds; frames > 1 && !holds.Has(picture.HoldsPages) && !holds.Has(picture.HoldsAnimation) {
		return fmt.Errorf("it has several frames, and %s holds one; pick one with --frame K, or write GIF, PNG, WebP or TIFF", j.outputName())
	}
	return nil
}

// outputInfo describes the file that is made of a source with this first frame.
func (j *job) outputInfo(source picture.Info, first *picture.Frame) picture.Info {
	info := source
	// An animation of one frame becomes a still picture, except in its own format.
	staysAnimated := source.Animated && j.output.Holds.Has(picture.HoldsAnimation) && (source.Frames > 1 || j.keepsFormat)
	info.Animated = staysAnimated || j.animatesPages(source)
	if !first.Patch { // a turn or a step may have changed the canvas
		info.Width, info.Height = first.Width, first.Height
	}
	return info
}

// sink hands blocks to a writer, which it creates when the first one has been read.
type sink struct {
	job    *job
	source picture.Info
	writer picture.Writer
	first  picture.Frame
	frames int
}

func (s *sink) take(b *block) error {
	if b.y == 0 {
		if err := s.startFrame(&b.frame); err != nil {
			return err
		}
	}
	return s.writer.WriteRows(b.rows.bytes)
}

func (s *sink) startFrame(frame *picture.Frame) (err error) {
	s.frames++
	if s.frames == 1 {
		err = s.create(frame)
	} else {
		err = s.checkLater(frame)
	}
	if err != nil {
		return err
	}
	return s.writer.NextFrame(*frame)
}

func (s *sink) create(first *picture.Frame) error {
	j := s.job
	s.first = *first
	out, err := j.openOutput()
	if err == nil {
		s.writer, err = j.output.Create(j.work.Env, out, j.outputInfo(s.source, first), j.options.Write)
	}
	return err
}

// checkLater refuses a frame that cannot follow the first.
func (s *sink) checkLater(frame *picture.Frame) error {
	if s.job.animatesPages(s.source) && (frame.Width != s.first.Width || frame.Height != s.first.Height) {
		return fmt.Errorf("its pages differ in size, so they make no animated %s; pick one with --frame K, or write TIFF", s.job.outputName())
	}
	return s.job.checkFrameCount(s.frames) // a stream's is not known before
}
