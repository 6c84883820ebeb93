package ffmpeg

import (
	"errors"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// writer feeds an encoder. What comes of that is for each format to finish.
type writer struct {
	env     *media.Env
	out     io.Writer
	header  sound.Header // whose Frames counts those written
	process *delegate.Process
	finish  func(late sound.Metadata) error // once ffmpeg has ended well
}

// creator gives a job its output, and a writer its finish.
type creator func(w *writer, job *delegate.Job) error

func (create creator) with(encoders []encoder) func(*media.Env, io.Writer, sound.Header) (sound.Writer, error) {
	return func(env *media.Env, out io.Writer, h sound.Header) (_ sound.Writer, err error) {
		e := encoders[max(0, slices.IndexFunc(encoders, func(e encoder) bool { return e.Name == h.Coding.Name }))]
		h.Coding.Name, h.Frames = e.Name, 0
		mask, _ := e.MaskFor(h)
		// The rest keeps ffmpeg from waiting for seconds of sound, and from stopping at 4 GiB.
		job := delegate.Job{Memory: programMemory, Args: arguments(
			[]string{"-probesize", "32", "-ignore_length", "1"}, input("wav", "pipe:0"), e.flags(env, h, mask), bitExact,
		)}
		w := &writer{env: env, out: out, header: h}
		if err := create(w, &job); err != nil {
			return nil, err
		}
		if w.process, err = Program.Start(env, job); err != nil {
			return nil, err
		}
		_, err = w.process.Write(WaveHead(waveFormat(h, mask)))
		return w, err
	}
}

func (w *writer) Write(frames []byte) error {
	w.header.Frames += int64(len(frames) / w.header.FrameBytes())
	_, err := w.process.Write(frames)
	return err
}

func (w *writer) Close(late sound.Metadata) error {
	if w.header.Frames == 0 {
		return errors.New("the sound is empty, which this format cannot hold")
	}
	if err := w.process.Wait(); err != nil {
		return err
	}
	return w.finish(late)
}

// spool sends the job's output to a temporary file, for a format whose start depends on its end.
func spool(env *media.Env, job *delegate.Job, flags ...string) (*delegate.File, error) {
	file, err := delegate.NewFile(env, nil)
	if err == nil {
		job.Args = append(append(job.Args, flags...), "file:"+job.Name(file))
	}
	return file, err
}

// checkLength sees that the coded sound is as long as what was fed.
func (w *writer) checkLength(frames int64) error {
	if frames != w.header.Frames {
		return w.process.EndedEarly()
	}
	return nil
}
