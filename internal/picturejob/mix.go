package picturejob

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Mix returns the job that combines all its inputs, frame by frame.
func Mix(options Options, mix *filters.PictureMix) batch.Job {
	return func(work *batch.Work) error {
		j := newJob(work, options)
		m := &mixer{work: work, mix: mix, rows: make([][]byte, len(work.Sources))}
		for i := range work.Sources {
			in, err := j.open(i, false)
			if err != nil {
				return err
			}
			var frames picture.Reader = in
			if in.Info().Frames != 1 || in.Info().Animated { // --frame leaves a still alone
				frames = j.wholeFrames(in)
			}
			if i > 0 && !bytes.Equal(in.first.Meta.ICC, m.profile) && m.profile != nil && in.first.Meta.ICC != nil {
				j.work.Env.Warn("the inputs' colour profiles differ; the first one's is used")
			} else if i == 0 {
				m.profile = in.first.Meta.ICC
			}
			gray := in.first.Model.IsGray() && (i == 0 || m.layout.Model.IsGray())
			alpha := hasAlpha(&in.first) || in.Info().Animated || m.layout.Model.HasAlpha()
			m.layout = picture.Layout{Model: modelOf(gray, alpha), Depth: max(m.layout.Depth, in.first.Depth, j.options.Depth)}
			m.inputs = append(m.inputs, j.convert(j.upright(frames), m.choose))
		}
		return j.write(m)
	}
}

type mixer struct {
	work    *batch.Work
	mix     *filters.PictureMix
	inputs  []picture.Reader
	layout  picture.Layout
	profile []byte
	rows    [][]byte
	narrow  bool // a later frame needs more than the first ones' layout
}

func (m *mixer) choose(frame *picture.Frame) picture.Layout {
	if frame.Depth > m.layout.Depth || m.layout.Model.IsGray() && !frame.Model.IsGray() {
		m.narrow = true
		return frame.Layout
	}
	return m.layout
}

func (m *mixer) Info() picture.Info { return m.inputs[0].Info() }

func (m *mixer) NextFrame() (first picture.Frame, _ error) {
	var ended bool
	for i, in := range m.inputs {
		frame, err := in.NextFrame()
		if i == 0 {
			first, ended = frame, isEnd(err)
		}
		switch {
		case err != nil && !isEnd(err):
			return first, err
		case isEnd(err) != ended:
			return first, m.work.Blame(i, fmt.Errorf("its number of frames is not that of %s; pick one with --frame K", m.work.Names[0]))
		case m.narrow:
			return first, m.work.Blame(i, errors.New("its pages differ in depth or colour; pick one with --frame K"))
		case !ended && (frame.Width != first.Width || frame.Height != first.Height):
			return first, m.work.Blame(i, fmt.Errorf("%dx%d cannot be mixed with the %dx%d of %s; for unequal sizes, use overlay", frame.Width, frame.Height, first.Width, first.Height, m.work.Names[0]))
		}
	}
	if ended {
		return first, io.EOF
	}
	m.work.Samples += int64(first.Width) * int64(first.Height) * int64(colourChannels(first.Model))
	first.Bits, first.Key = 0, nil
	return first, nil
}

func (m *mixer) ReadRows(rows []byte) error {
	for i, in := range m.inputs {
		m.rows[0] = rows
		if i > 0 {
			m.rows[i] = media.Sized(m.rows[i], len(rows))
		}
		if err := in.ReadRows(m.rows[i]); err != nil {
			return err
		}
	}
	clips := byDepth(m.layout.Depth, rows, mixRows[uint8](m), mixRows[uint16](m))
	m.work.ClippedLow += clips.Low
	m.work.ClippedHigh += clips.High
	return nil
}

func mixRows[T vec.Level](m *mixer) func([]T) filters.Clips {
	return func(dst []T) filters.Clips {
		sources := make([][]T, len(m.rows))
		for i, rows := range m.rows {
			sources[i] = media.View[T](rows)
		}
		return filters.MixPictures(m.mix, dst, sources, m.layout.Model.Channels())
	}
}
