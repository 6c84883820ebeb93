package batch

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progress counts the bytes read, and draws a bar if standard error is a terminal.
// Everything that a run prints goes through it, so that the bar is not torn.
type progress struct {
	passes      int64
	read, files atomic.Int64

	mu    sync.Mutex
	bar   *progressbar.ProgressBar // nil until a run has lasted long enough to need one
	ended bool
}

func newProgress(p *Plan, tasks []*task) *progress {
	pr := &progress{passes: int64(p.Passes) + 1}
	if p.Quiet || !isTerminal(os.Stderr) {
		return pr
	}
	total := int64(0)
	for _, t := range tasks {
		total += pr.weight(t)
		if pr.weight(t) < 0 {
			total = -1 // a pipe's length is unknown, so the bar is a spinner
			break
		}
	}
	go func() {
		for time.Sleep(200 * time.Millisecond); pr.draw(total, len(tasks)); {
			time.Sleep(100 * time.Millisecond)
		}
	}()
	return pr
}

func (p *progress) weight(t *task) (bytes int64) {
	for _, in := range t.inputs {
		if in.size < 0 {
			return -1
		}
		bytes += (in.size + 1) * p.passes
	}
	return bytes
}

func (p *progress) draw(total int64, files int) (goOn bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.ended {
		return false
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowBytes(true),
			progressbar.OptionSetWidth(24), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSpinnerType(9))
	}
	if files > 1 {
		p.bar.Describe(fmt.Sprintf("%d/%d files", p.files.Load(), files))
	}
	if read := p.read.Load(); total < 0 {
		_ = p.bar.Set64(read)
	} else {
		_ = p.bar.Set64(min(read, total-1)) // a full bar stops drawing
	}
	return true
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

func (p *progress) print(to io.Writer, text string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
	_, err := io.WriteString(to, text)
	return err
}

func (p *progress) finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
	p.bar, p.ended = nil, true
}

// silence keeps the lock, so that workers print nothing of the cleaning up.
// A print that is stuck on a full pipe is not waited for.
func (p *progress) silence() {
	for range 50 {
		if p.mu.TryLock() {
			p.clear()
			return
		}
		time.Sleep(time.Millisecond)
	}
}

// meter is one task's share of the progress. Its zero value counts nothing.
type meter struct {
	progress *progress
	weight   int64
	read     atomic.Int64
}

func (p *progress) start(t *task) *meter { return &meter{progress: p, weight: p.weight(t)} }

func (m *meter) add(bytes int) {
	if read := m.read.Add(int64(bytes)); m.progress != nil && m.weight < 0 {
		m.progress.read.Add(int64(bytes))
	} else if m.progress != nil {
		m.progress.read.Add(min(read, m.weight) - min(read-int64(bytes), m.weight))
	}
}

func (m *meter) done() {
	m.add(int(max(0, m.weight)))
	m.progress.files.Add(1)
}

type metered struct {
	file  *os.File
	meter *meter
}

func (m metered) OSFile() *os.File { return m.file }

func (m metered) Read(data []byte) (int, error) {
	n, err := m.file.Read(data)
	m.meter.add(n)
	return n, err
}

func (m metered) ReadAt(data []byte, offset int64) (int, error) {
	n, err := m.file.ReadAt(data, offset)
	m.meter.add(n)
	return n, err
}
