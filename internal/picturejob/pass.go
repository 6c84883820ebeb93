package picturejob

import (
	"sync"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// pass is one reading of a job's frames: what its stages are lent, and what they
// report. Only the goroutine that reads the frames uses it.
type pass struct {
	env     *media.Env
	change  picture.Change
	samples int64
	clips   filters.Clips
}

// state adds to the job's change. A stage that changes only some frames, as a turn
// does, states so before it gives out the first of them.
func (p *pass) state(change picture.Change) { p.change = p.change.With(change) }

func (p *pass) countClips(clips filters.Clips) { p.clips = p.clips.Add(clips) }

// counted counts the colour samples that clips are a share of.
func (p *pass) counted(r picture.Reader) picture.Reader {
	return eachFrame(r, func(frame *picture.Frame) {
		p.samples += int64(frame.Width) * int64(frame.Height) * int64(frame.Model.ColourChannels())
	})
}

// eachFrame shows every frame to visit, which may change all but its size and layout.
func eachFrame(r picture.Reader, visit func(*picture.Frame)) picture.Reader {
	return &visitor{Reader: r, visit: visit}
}

type visitor struct {
	picture.Reader
	visit func(*picture.Frame)
}

func (v *visitor) NextFrame() (picture.Frame, error) {
	frame, err := v.Reader.NextFrame()
	if err == nil {
		v.visit(&frame)
	}
	return frame, err
}

// aside does a reading of which no copy is made, as a job of its own. Its memory is
// given back at its end, its warnings are passed on, and its losses are only returned.
func (j *job) aside(read func(side *job) error) ([]media.Loss, error) {
	env, work := j.work.Env, *j.work
	memory := &loan{hold: env.NewHold()}
	work.Env = &media.Env{Threads: env.Threads, Budget: memory, HoldLimit: env.HoldLimit}
	defer memory.repay()
	defer work.Env.Close()
	side := newJob(&work, j.options)
	side.output = j.output
	err := read(side)
	notes := work.Env.Notes()
	for _, warning := range notes.Warnings {
		env.Warn(warning)
	}
	return notes.Losses, err
}

// loan is a media.Budget that draws on one Hold, and so can be given back whole.
type loan struct {
	mu    sync.Mutex
	hold  *media.Hold
	bytes int64
}

func (l *loan) Take(bytes int64) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := l.hold.Set(l.bytes + bytes)
	if err == nil {
		l.bytes += bytes
	}
	return err
}

func (l *loan) Give(bytes int64) { _ = l.Take(-bytes) } // shrinking cannot fail

func (l *loan) repay() { l.Give(l.bytes) }
