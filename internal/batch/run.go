package batch

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

// runner is one pass over a plan.
type runner struct {
	*Plan
	job        Job
	budget     *budget
	unfinished unfinished
	progress   *progress
}

var errClipped = errors.New("--max-clip")

// Run does the job for every task of this shard, reports, and returns the exit code.
// On an interrupt or a closed pipe it cleans up and exits by itself.
func (p *Plan) Run(job Job) int {
	tasks := slices.DeleteFunc(slices.Clone(p.tasks), func(t *task) bool { return t.foreign })
	r := p.newRunner(job, tasks)
	defer r.watchSignals()()
	report := newReport(p, r.progress)
	r.each(tasks, func(result result) {
		err := report.add(result)
		if isClosedPipe(err) || isClosedPipe(result.err) {
			r.exit(ExitPipeClosed)
		}
	})
	return report.finish()
}

// Survey does a job that writes nothing on every input, whatever its shard and
// whether it is skipped. Run reports its own failures, so these are only counted.
func (p *Plan) Survey(job Job) (failures int, err error) {
	var tasks []*task
	for _, t := range p.tasks {
		if t.inputs[0].isStream() {
			return 0, fmt.Errorf("%s: this command reads its inputs twice, so they must be files", t.inputs[0].path)
		}
		tasks = append(tasks, &task{inputs: t.inputs, format: t.format})
	}
	r := p.newRunner(job, tasks)
	defer r.watchSignals()()
	r.each(tasks, func(result result) {
		if result.err != nil {
			failures++
		}
	})
	r.progress.finish()
	return failures, nil
}

func (p *Plan) newRunner(job Job, tasks []*task) *runner {
	r := &runner{Plan: p, job: job, budget: newBudget(memoryBudget)}
	r.unfinished.files, r.progress = map[*os.File]bool{}, newProgress(p, tasks)
	return r
}

func (r *runner) watchSignals() (stop func()) {
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error, and leaves time to clean up
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		if received, ok := (<-signals).(syscall.Signal); ok {
			r.exit(128 + int(received))
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

func (r *runner) exit(code int) {
	r.progress.silence()
	r.unfinished.removeAll()
	os.Exit(code)
}

// each runs the tasks on the workers, and passes on their results in order.
func (r *runner) each(tasks []*task, use func(result)) {
	var (
		taken    atomic.Int64
		mu       sync.Mutex
		early    = map[int]result{}
		reported int
		workers  sync.WaitGroup
	)
	for range min(r.Jobs, len(tasks)) {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(tasks); i = int(taken.Add(1)) - 1 {
				// The last tasks share out the workers that will have nothing left to take.
				done := r.do(tasks[i], max(1, r.Jobs/(len(tasks)-i)))
				mu.Lock()
				for early[i] = done; early[reported].task != nil; reported++ {
					use(early[reported])
					delete(early, reported)
				}
				mu.Unlock()
			}
		})
	}
	workers.Wait()
}

func (r *runner) do(t *task, threads int) result {
	meter := r.progress.start(t)
	defer meter.done()
	if t.skipped {
		return result{task: t}
	}
	memory := r.budget.newShare(!slices.ContainsFunc(t.inputs, input.isStream) && t.output != Stdio)
	for {
		done := r.try(t, &media.Env{Threads: threads, Budget: memory}, meter)
		if again := memory.release(); !again || done.err == nil {
			return done
		}
	}
}

func (r *runner) try(t *task, env *media.Env, meter *meter) result {
	work := &Work{
		Env: env, Format: t.format,
		InPlace: r.InPlace, JSON: r.JSON,
	}
	var out output
	work.open = func() (_ io.Writer, err error) {
		if out, err = r.open(t); err != nil {
			out = nil
			return nil, err
		}
		return out.writer(), nil
	}
	err := media.Guard(func() error {
		// Inputs close before the commit, because Windows replaces no open file.
		defer work.Env.Close()
		for _, in := range t.inputs {
			source, err := openInput(work.Env, in, meter)
			if err != nil {
				return &InputError{in.path, err}
			}
			work.Names = append(work.Names, in.path)
			work.Sources = append(work.Sources, source)
		}
		return r.job(work)
	})
	if clipped := work.ClippedLow + work.ClippedHigh; err == nil && r.MaxClip >= 0 && float64(clipped)*100 > r.MaxClip*float64(work.Samples) {
		err = fmt.Errorf("%s of the samples saturate, over %w %g%%; not written", printable.Percent(clipped, work.Samples), errClipped, r.MaxClip)
	}
	if out != nil {
		if err == nil {
			err = out.commit()
		}
		out.discard()
	}
	return result{t, work.Samples, work.ClippedLow, work.ClippedHigh, work.Env.Warnings(), work.Description, err}
}

func (r *runner) open(t *task) (output, error) {
	if r.DryRun {
		return rehearse(t)
	}
	if t.output == Stdio || isStream(t.output) {
		return openStream(t.output, r.MaxClip >= 0)
	}
	return r.createFile(t, &r.unfinished)
}

// OpenInput opens a file, or standard input, until the Env closes.
func OpenInput(env *media.Env, path string) (*media.Source, error) {
	source, err := openInput(env, input{path: path}, &meter{})
	if err != nil {
		return nil, &InputError{path, err}
	}
	return source, nil
}

func openInput(env *media.Env, in input, meter *meter) (*media.Source, error) {
	if in.err != nil {
		return nil, in.err
	}
	file := os.Stdin
	if in.path != Stdio {
		var err error
		if file, err = os.Open(in.path); err != nil {
			return nil, err
		}
		env.Defer(func() { _ = file.Close() })
	}
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	var source *media.Source
	if at, err := file.Seek(0, io.SeekCurrent); err == nil && at == 0 && info.Mode().IsRegular() {
		source = media.FromFile(metered{file, meter}, info.Size())
	} else {
		widenPipe(file)
		source = media.FromPipe(metered{file, meter})
	}
	env.Defer(func() { _ = source.Close() })
	return source, nil
}
