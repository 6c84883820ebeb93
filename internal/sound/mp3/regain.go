package mp3

import (
	"bufio"
	"errors"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// StepDecibels is one step of a frame's gain: 1.505 dB.
const StepDecibels = 20 * math.Ln2 / math.Ln10 / layer3.StepsPerDoubling

// Regain copies a stream from its first byte, and adds so many steps to the gain of every
// granule, saturating. Tags are corrected, or with strip dropped. Every other byte stays,
// junk too, so nothing is lost.
func Regain(env *media.Env, dst io.Writer, src *media.Source, steps int, strip bool) error {
	file, finish, err := env.MakePatchable(dst)
	if err != nil {
		return err
	}
	r := &regainer{pieces: splitter{src: src}, tally: sound.NewTally(env), steps: steps, strip: strip, file: file, out: bufio.NewWriterSize(file, 128<<10)}
	for err == nil {
		err = r.copyPiece()
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if err := r.endPart(); err != nil {
		return err
	}
	if r.saturated > 0 {
		env.Warn("the gain stopped at the end of its range in " + printable.Count(r.saturated, "granule") + ", so the opposite gain will not undo it there")
	}
	return finish()
}

type regainer struct {
	pieces splitter
	tally  *sound.Tally
	steps  int
	strip  bool

	file      media.Patchable
	out       *bufio.Writer
	written   int64
	frame     []byte
	saturated int64

	// Of the current part.
	info           *infoFrame
	infoAt, frames int64
	oldSum, newSum uint16
}

func (r *regainer) copyPiece() error {
	p, err := r.pieces.next()
	switch {
	case err != nil:
		return err
	case p.kind == tagPiece:
		return r.copyTag(p.size)
	case p.kind == framePiece:
		err = r.copyFrame(p.data)
	case p.kind == cutPiece && len(p.data) > layer3.HeaderBytes && len(p.data) >= layer3.HeaderAt(p.data).MainStart():
		err = r.write(r.regained(p.data)) // some players decode what there is of it
	default:
		err = r.write(p.data)
	}
	if err != nil {
		return err
	}
	return r.pieces.src.Skip(p.size)
}

func (r *regainer) write(data []byte) error {
	r.written += int64(len(data))
	_, err := r.out.Write(data)
	return err
}

func (r *regainer) copyTag(size int64) error {
	tag, err := r.tally.Read(r.pieces.src, size)
	if errors.Is(err, io.ErrUnexpectedEOF) { // it is cut short, and may hide frames
		if _, err = io.Copy(r.out, r.pieces.src); err == nil {
			err = io.EOF
		}
	}
	if err != nil || r.strip {
		return err
	}
	return r.write(trailer.Corrected(tag, sound.Change{Level: r.steps != 0}))
}

func (r *regainer) regained(frame []byte) []byte {
	r.frame = append(r.frame[:0], frame...)
	low, high := layer3.AddGain(r.frame, r.steps)
	r.saturated += int64(low + high)
	return r.frame
}

func (r *regainer) copyFrame(frame []byte) error {
	if info := parseInfo(frame); info != nil {
		if err := r.endPart(); err != nil {
			return err
		}
		r.info, r.infoAt = info, r.written
		r.frames, r.oldSum, r.newSum = 0, 0, 0
		return r.write(frame)
	}
	changed := r.regained(frame)
	if r.frames++; r.info != nil && (r.info.frames == 0 || r.frames <= r.info.frames) {
		r.oldSum, r.newSum = addToCRC(r.oldSum, frame), addToCRC(r.newSum, changed)
	}
	return r.write(changed)
}

// endPart goes back to the part's first frame, whose tag has a sum of all the others.
func (r *regainer) endPart() error {
	if err := r.out.Flush(); err != nil || r.info == nil {
		return err
	}
	r.info.afterGain(r.steps, r.oldSum^r.newSum)
	_, err := r.file.WriteAt(r.info.frame, r.infoAt)
	return err
}
