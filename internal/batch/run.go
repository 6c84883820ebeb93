package batch

import (
	"fmt"
	"os"
	"os/signal"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/satkit-go/satkit/internal/delegate"
)

// runner is one pass over a plan.
type runner struct {
	plan       *Plan
	job        Job
	workers    int
	budget     *budget
	unfinished *unfinished
	progress   *progress
	resumption *resumption // nil unless the run keeps a journal
	signals    chan os.Signal
}

// Run does the job for every task of this shard, reports, and returns the exit code,
// with which the program is to exit at once. On an interrupt or a closed pipe it
// cleans up and exits by itself.
func (p *Plan) Run(job Job) int {
	tasks := slices.DeleteFunc(slices.Clone(p.tasks), func(t *task) bool { return t.foreign })
	r := p.newRunner(job, tasks)
	stopWatching := r.watchSignals()
	report := newReport(p, r.progress)
	if p.resumption != nil && !p.DryRun {
		r.resumption, r.unfinished.mark = p.resumption, p.resumption.run
		if err := r.resumption.begin(); err != nil {
			report.say(err.Error())
			return ExitUsage
		}
		report.checkJournal(r.resumption)
	}
	r.each(tasks, func(result result) {
		err := report.add(result)
		if isClosedPipe(err) || isClosedPipe(result.err) {
			r.exit(ExitPipeClosed)
		}
		report.checkJournal(r.resumption)
	})
	code := report.finish()
	// Signals stay caught, so that no run both exits as interrupted and has no journal.
	stopWatching()
	if r.resumption != nil {
		if err := r.resumption.end(); err != nil {
			report.say("warning: the record of an interrupted run stays, so the next run like this one needs --force: " + err.Error())
		}
	}
	return code
}

// Survey does a job that writes nothing on every input, whatever its shard and
// whether it is skipped. Run reports its own failures, so these are only counted.
func (p *Plan) Survey(job Job) (failures int, err error) {
	var tasks []*task
	for _, t := range p.tasks {
		if t.inputs[0].isStream() {
			return 0, fmt.Errorf("%s: this command reads its inputs twice, so they must be files", t.inputs[0].path)
		}
		if !t.leftOut {
			tasks = append(tasks, &task{inputs: t.inputs, format: t.format})
		}
	}
	r := p.newRunner(job, tasks)
	stopWatching := r.watchSignals()
	r.each(tasks, func(result result) {
		if result.err != nil {
			failures++
		}
	})
	r.progress.finish()
	signal.Stop(r.signals)
	stopWatching()
	return failures, nil
}

func (p *Plan) newRunner(job Job, tasks []*task) *runner {
	workers := min(p.Jobs, len(tasks), maxWorkers)
	return &runner{
		plan: p, job: job, workers: workers, budget: newBudget(workers), progress: newProgress(p, tasks),
		unfinished: &unfinished{files: map[*os.File]bool{}}, signals: make(chan os.Signal, 1),
	}
}

// watchSignals exits on a signal, until stop has returned.
func (r *runner) watchSignals() (stop func()) {
	signal.Ignore(syscall.SIGPIPE) // so that a closed pipe is an error, and leaves time to clean up
	signal.Notify(r.signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(r.signals, syscall.SIGHUP)
	}
	stopped := make(chan struct{})
	go func() {
		select {
		case received := <-r.signals:
			r.exit(128 + int(received.(syscall.Signal)))
		case <-stopped:
		}
	}()
	return func() { stopped <- struct{}{} }
}

func (r *runner) exit(code int) {
	r.progress.silence()
	r.unfinished.removeAll()
	delegate.EndAll()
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
	for range r.workers {
		workers.Go(func() {
			for i := int(taken.Add(1)) - 1; i < len(tasks); i = int(taken.Add(1)) - 1 {
				// The last tasks share out the workers that will have nothing left to take.
				done := r.do(tasks[i], max(1, r.plan.Jobs/(len(tasks)-i)))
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
