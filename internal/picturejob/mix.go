package picturejob

import (
	"fmt"
	"io"
	"slices"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/policy"
	"github.com/satkit-go/satkit/numeric/vec"
)

// Mix returns the job that combines all its inputs, frame by frame.
func Mix(options Options, mix *filters.PictureMix) batch.Job {
	return func(work *batch.Work) error { return newJob(work, options).mix(mix) }
}

func (j *job) mix(mix *filters.PictureMix) error {
	inputs, err := j.openAll()
	if err != nil {
		return err
	}
	if mix.CanClip() {
		j.work.Env.Heed(settingOverflow)
	}
	j.pass.state(picture.Change{Content: true})
	m := &mixer{
		work: j.work, pass: j.pass, account: j.openAccount(), mix: mix, conversion: conversion{env: j.work.Env},
		frames: make([]picture.Frame, len(inputs)), reported: make([]picture.Metadata, len(inputs)),
	}
	turnsOnce := shareOrientation(inputs)
	for _, in := range inputs {
		var frames picture.Reader = in
		if !isStill(in) { // --frame leaves a still alone
			if frames, err = j.framesToWrite(in); err != nil {
				return err
			}
		}
		if frames, err = j.pass.run(suitedTo(in, j.options.steps()), j.widened(frames)); err != nil {
			return err
		}
		if in.index > 0 {
			frames = j.pass.inColoursOf(frames, func() *picture.Metadata { return &m.frames[0].Meta })
		}
		if !turnsOnce {
			frames = j.pass.upright(frames)
		}
		m.inputs = append(m.inputs, frames)
	}
	return j.write(j.pass.counted(j.pass.upright(m)))
}

func (j *job) openAll() (inputs []*input, _ error) {
	readers, bytes := j.work.Env.NewHold(), int64(0)
	for i := range j.work.Sources {
		// Whether --frame applies depends on the number of frames.
		in, err := j.open(i, picture.ReadOptions{CountFrames: j.options.Frame > 1})
		if err != nil {
			return nil, err
		}
		bytes += streamingBytes(&in.first)
		if j.options.Resize != nil { // it asks the stages before it for a band of rows at once
			bytes += streamingBytes(&in.first)
		}
		if err := readers.Set(bytes); err != nil {
			return nil, err
		}
		inputs = append(inputs, in)
	}
	return inputs, nil
}

// streamingBytes is about what an open reader holds without counting it, which matters
// only when there are many: its window and tables, and a few rows.
func streamingBytes(frame *picture.Frame) int64 {
	const fixed, rows = 128 << 10, 32
	return int64(fixed + min(rows*frame.RowBytes(), uncountedBytes))
}

func isStill(in *input) bool { return in.Info().Frames == 1 && !in.Info().Animated }

// shareOrientation reports whether the inputs can be mixed as they are stored. Then only
// the result is held to be turned, however many photos a camera took on its side.
func shareOrientation(inputs []*input) bool {
	first := &inputs[0].first
	return !slices.ContainsFunc(inputs, func(in *input) bool {
		return !isStill(in) || in.first.Meta.Orientation != first.Meta.Orientation || in.first.Width != first.Width || in.first.Height != first.Height
	})
}

// mixer gives each frame in the least layout that holds that frame of every input.
type mixer struct {
	work    *batch.Work
	pass    *pass
	account *policy.Account
	mix     *filters.PictureMix
	inputs  []picture.Reader

	frames     []picture.Frame    // of each input
	reported   []picture.Metadata // the last of each later input, which its frames mostly share
	result     picture.Frame
	conversion conversion
	others     buffer // rows of every input but the first
}

func (m *mixer) Info() picture.Info { return m.inputs[0].Info() }

func (m *mixer) NextFrame() (picture.Frame, error) {
	if err := m.advance(); err != nil {
		return picture.Frame{}, err
	}
	layout, first := narrowest, &m.frames[0]
	for i := range m.frames {
		frame := &m.frames[i]
		if frame.Width != first.Width || frame.Height != first.Height {
			return picture.Frame{}, m.work.Blame(i, fmt.Errorf("%dx%d cannot be mixed with the %dx%d of %s; for unequal sizes, use overlay, or add --resize WxH --fill",
				frame.Width, frame.Height, first.Width, first.Height, m.work.Names[0]))
		}
		layout = widest(layout, direct(frame))
		m.reportDifferences(i)
	}
	m.result = m.pass.inLayout(*first, layout)
	m.result.Bits, m.result.Key = 0, nil
	return m.result, nil
}

// advance starts the next frame of every input, or finds that all have ended.
func (m *mixer) advance() (err error) {
	var ended bool
	for i, in := range m.inputs {
		m.frames[i], err = in.NextFrame()
		switch {
		case err != nil && !isEnd(err):
			return err
		case i == 0:
			ended = isEnd(err)
		case isEnd(err) != ended:
			return m.work.Blame(i, fmt.Errorf("its number of frames is not that of %s; pick one with --frame K", m.work.Names[0]))
		}
	}
	if !ended {
		return nil
	}
	for _, meta := range m.reported {
		if meta.Late != nil {
			m.account.LoseLaterPieces(meta.Late.Pieces)
		}
	}
	return io.EOF
}

// reportDifferences tells where input i is read as if it were the first.
func (m *mixer) reportDifferences(i int) {
	frame, first, env := &m.frames[i], &m.frames[0], m.pass.env
	if !sameColours(&frame.Meta, &first.Meta) { // one of the profiles is unusable
		const message = "the inputs' colour profiles differ; the first one's is used"
		if profileOf(&frame.Meta) != nil {
			env.Lose(media.LostColourSpace, message)
		} else {
			env.Warn(message)
		}
	}
	if i > 0 {
		if !m.reported[i].Same(&frame.Meta) {
			m.account.LoseLaterInput(&first.Meta, &frame.Meta)
		}
		m.reported[i] = frame.Meta
	}
	if info := m.inputs[i].Info(); info.Animated && info.Frames > 1 && (frame.Delay != first.Delay || info.Plays != m.Info().Plays) {
		env.Lose(media.LostFrames, "the inputs' timings or loop counts differ; the first one's are used")
	}
}

// ReadRows takes fewer rows at a time as the inputs grow many, down to one.
func (m *mixer) ReadRows(rows []byte) error {
	rowBytes := m.result.RowBytes()
	count := max(1, uncountedBytes/len(m.inputs)/rowBytes)
	for part := range slices.Chunk(rows, count*rowBytes) {
		if err := m.mixRows(part); err != nil {
			return err
		}
	}
	return nil
}

func (m *mixer) mixRows(rows []byte) error {
	if err := m.others.resize(m.pass.env, (len(m.inputs)-1)*len(rows)); err != nil {
		return err
	}
	sources := slices.AppendSeq([][]byte{rows}, slices.Chunk(m.others.bytes, len(rows)))
	for i, in := range m.inputs {
		if err := m.conversion.readRows(sources[i], m.result.Layout, in, &m.frames[i]); err != nil {
			return err
		}
	}
	if m.result.Depth == 16 {
		mixIntoFirst[uint16](m, sources)
	} else {
		mixIntoFirst[uint8](m, sources)
	}
	return nil
}

func mixIntoFirst[T vec.Level](m *mixer, sources [][]byte) {
	samples := make([][]T, len(sources))
	for i, rows := range sources {
		samples[i] = media.View[T](rows)
	}
	m.pass.countClips(filters.MixPictures(m.mix, samples[0], samples, m.result.Model.Channels()))
}
