package delegate

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"time"

	"github.com/satkit-go/satkit/internal/media"
)

// Job is one run of a program.
type Job struct {
	Args   []string
	Memory int64 // that the program will hold, which counts against the budget
	// ExtraWaits is how many more times than usual the program may keep us waiting, for work
	// during which it neither takes nor gives a byte.
	ExtraWaits int
	// Hear, if set, gets each line of the program's messages, on a goroutine of its own.
	// All calls are over when Wait returns.
	Hear func(line string)
	// Drain, if set, reads the program's output to its end, on a goroutine of its own.
	// Its error ends the program, and is the job's unless the program failed first.
	Drain func(output io.Reader) error

	files    []*os.File
	patience time.Duration // 0 for the usual
}

// Process is a running program. Write feeds it and Read takes its output. It is killed,
// if it still runs, when the job ends.
type Process struct {
	name          string
	command       *exec.Cmd
	input, output *os.File
	said          messages
	memory        *media.Hold
	watch         watch
	patience      time.Duration
	hung          atomic.Bool

	exited, drained, ended chan struct{}
	exitErr, drainErr      error
	wasAbandoned           bool // by Drain, before the end of its output
	outputEnded            atomic.Bool
	ending                 sync.Once
}

// Start runs the program, once the budget has room for it.
func (p *Program) Start(env *media.Env, job Job) (*Process, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	process := &Process{
		name: p.Name, command: exec.Command(p.find(), job.Args...), memory: env.NewHold(),
		said: messages{hear: job.Hear, tidy: p.Tidy}, patience: cmp.Or(job.patience, patience(job.ExtraWaits)),
		exited: make(chan struct{}), drained: make(chan struct{}), ended: make(chan struct{}),
	}
	if err := process.memory.Set(job.Memory); err != nil {
		return nil, err
	}
	if err := process.start(job.files); err != nil {
		return nil, fmt.Errorf("%s cannot be started: %w", p.Name, err)
	}
	env.Defer(process.end)
	go process.reap()
	go process.drain(job.Drain)
	go func() {
		if process.watch.hangs(process.patience, process.ended) {
			process.hung.Store(true)
			process.cutOff()
		}
	}()
	return process, nil
}

// Output runs the program with no input, and returns its output, of at most so many bytes.
func (p *Program) Output(env *media.Env, job Job, most int64) (output []byte, err error) {
	job.Drain = func(from io.Reader) (err error) {
		if output, err = io.ReadAll(io.LimitReader(from, most+1)); int64(len(output)) > most {
			return media.OverLimit(fmt.Sprintf("%d MiB from %s", most>>20, p.Name))
		}
		return err
	}
	process, err := p.Start(env, job)
	if err != nil {
		return nil, err
	}
	err = process.Wait()
	return output, err
}

func (p *Process) start(files []*os.File) error {
	theirInput, input, err := os.Pipe()
	if err != nil {
		return err
	}
	defer func() { _ = theirInput.Close() }()
	output, theirOutput, err := os.Pipe()
	if err != nil {
		return errors.Join(err, input.Close())
	}
	defer func() { _ = theirOutput.Close() }()
	p.input, p.output = input, output
	media.WidenPipe(input)
	media.WidenPipe(output)
	c := p.command
	c.Stdin, c.Stdout, c.Stderr, c.ExtraFiles = theirInput, theirOutput, &p.said, files
	c.WaitDelay = time.Second // for a child of its own that keeps the messages open
	isolate(c)
	leftovers.Lock()
	defer leftovers.Unlock()
	if err := c.Start(); err != nil {
		return errors.Join(err, input.Close(), output.Close())
	}
	leftovers.processes[p] = true
	return nil
}

func (p *Process) reap() {
	defer close(p.exited)
	if err := p.command.Wait(); !errors.Is(err, exec.ErrWaitDelay) {
		p.exitErr = err
	}
	p.said.endLine()
}

func (p *Process) drain(use func(io.Reader) error) {
	defer close(p.drained)
	if use == nil {
		return
	}
	p.drainErr = media.Guard(func() error { return use(drainedOutput{p}) })
	p.watch.delivering.Store(false)
	if p.wasAbandoned = p.drainErr != nil && !p.outputEnded.Load(); p.wasAbandoned {
		p.cutOff()
	}
}

// drainedOutput does not count as waiting, since the program may be waiting for its input.
type drainedOutput struct{ p *Process }

func (d drainedOutput) Read(data []byte) (int, error) {
	d.p.watch.delivering.Store(false)
	defer d.p.watch.delivering.Store(true)
	defer d.p.watch.progress.Add(1)
	return d.p.read(data)
}

func (p *Process) read(data []byte) (int, error) {
	n, err := p.output.Read(data)
	if err != nil {
		p.outputEnded.Store(true)
		return n, io.EOF
	}
	return n, nil
}

// Read ends with io.EOF whatever became of the program, which Wait then tells.
func (p *Process) Read(data []byte) (int, error) {
	defer p.watch.await()()
	return p.read(data)
}

// Write fails with the cause, if the program takes no more.
func (p *Process) Write(data []byte) (written int, _ error) {
	const step = 64 << 10 // so that a slow program shows progress
	for written < len(data) {
		done := p.watch.await()
		n, err := p.input.Write(data[written:min(len(data), written+step)])
		done()
		if written += n; err != nil {
			return written, cmp.Or(p.Wait(), p.EndedEarly())
		}
	}
	return written, nil
}

// Wait ends the program's input, and returns what went wrong with it, if anything did.
func (p *Process) Wait() error {
	done := p.watch.await()
	_ = p.input.Close()
	<-p.exited
	<-p.drained
	done()
	p.end()
	_ = p.memory.Set(0) // shrinking cannot fail
	switch {
	case p.hung.Load():
		return p.failure(fmt.Sprintf("made no progress for %v, and was stopped", p.patience))
	case p.wasAbandoned:
		return p.drainErr
	case p.exitErr != nil:
		return p.failure(fmt.Sprintf("failed (%v)", p.exitErr))
	case errors.Is(p.drainErr, io.EOF), errors.Is(p.drainErr, io.ErrUnexpectedEOF):
		return p.EndedEarly()
	}
	return p.drainErr
}

// EndedEarly is the error, after Wait, for a program that claims success and left its work undone.
func (p *Process) EndedEarly() error { return p.failure("ended early") }

func (p *Process) failure(what string) error {
	if p.said.last != "" {
		what += ": " + p.said.last
	}
	return errors.New(p.name + " " + what)
}

func (p *Process) kill() {
	select {
	case <-p.exited: // its number may be another's by now
	default:
		killGroup(p.command.Process)
	}
}

// cutOff also frees the calls that are blocked on the program.
func (p *Process) cutOff() {
	p.kill()
	_, _ = p.input.Close(), p.output.Close()
}

func (p *Process) end() {
	p.ending.Do(func() {
		p.cutOff()
		<-p.exited
		<-p.drained
		close(p.ended)
		leftovers.Lock()
		defer leftovers.Unlock()
		delete(leftovers.processes, p)
	})
}
