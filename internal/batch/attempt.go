package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

var errClipped = errors.New("--max-clip")

// keepDates is the runner's own flag that has no effect on some outputs.
const keepDates media.Setting = "keep-dates"

// do makes one task's output. It starts again if it had to give its memory to another.
func (r *runner) do(t *task, threads int) result {
	meter := r.progress.start(t)
	defer meter.done()
	if t.skipped {
		return result{task: t}
	}
	memory := r.budget.newShare(!slices.ContainsFunc(t.inputs, input.isStream) && (t.output == "" || t.writesFile()))
	for {
		a := &attempt{runner: r, task: t, memory: memory}
		done := a.run(&media.Env{Threads: threads, Budget: memory}, meter)
		if again := memory.release(); !again {
			return done
		}
	}
}

// attempt is one try at a task.
type attempt struct {
	runner *runner
	task   *task
	memory *share
	work   *Work
	out    output    // nil until the job opens it
	date   time.Time // the first input's time of modification; zero for a pipe
}

func (a *attempt) run(env *media.Env, meter *meter) result {
	plan := a.runner.plan
	a.work = &Work{Env: env, Format: a.task.format, InPlace: plan.InPlace, JSON: plan.JSON, describes: plan.Shape == Describe, open: a.openOutput}
	err := media.Guard(func() error {
		// Inputs close before the commit, because Windows replaces no open file.
		defer env.Close()
		if err := a.openInputs(meter); err != nil {
			return err
		}
		return a.runner.job(a.work)
	})
	if err == nil {
		err = cmp.Or(a.memory.check(), a.checkClipping())
	}
	done := newResult(a.task, a.work, err)
	if a.out != nil {
		if err == nil {
			done.original, done.err = a.commit(len(done.losses) > 0)
		}
		a.out.discard()
	}
	return done
}

func (a *attempt) openInputs(meter *meter) error {
	for i, in := range a.task.inputs {
		source, date, err := openInput(a.work.Env, in, meter)
		if err != nil {
			return &InputError{in.path, err}
		}
		if i == 0 {
			a.date = date
		}
		a.work.Names = append(a.work.Names, in.path)
		a.work.Sources = append(a.work.Sources, source)
	}
	return nil
}

func (a *attempt) openOutput() (io.Writer, error) {
	plan, t := a.runner.plan, a.task
	var date time.Time
	if plan.KeepDates && !a.date.IsZero() && (t.output == "" || t.writesFile()) {
		date = a.date
		a.work.Env.Heed(keepDates)
	}
	var out output
	var err error
	switch {
	case plan.DryRun:
		out, err = rehearse(t, plan.MaxClip >= 0)
	case t.writesFile():
		file := &safeFile{name: t.output, target: t.target, replaces: plan.InPlace || plan.Force, sync: plan.InPlace, date: date, register: a.runner.unfinished}
		out, err = file, file.open()
	default:
		out, err = openStream(t.output, plan.MaxClip >= 0)
	}
	if err != nil {
		return nil, err
	}
	a.out = out
	return out.writer(), nil
}

func (a *attempt) checkClipping() error {
	limit, clipped := a.runner.plan.MaxClip, a.work.ClippedLow+a.work.ClippedHigh
	if limit >= 0 && float64(clipped)*100 > limit*float64(a.work.Samples) {
		return fmt.Errorf("%s of the samples saturate, over %w %g%%; not written", printable.Percent(clipped, a.work.Samples), errClipped, limit)
	}
	return nil
}

// commit puts the output in its place. In place, it first keeps a file that loses
// something, and returns under what name.
func (a *attempt) commit(loses bool) (keptAs string, err error) {
	r, t := a.runner, a.task
	var kept original
	if loses && r.plan.InPlace {
		if kept, err = findOriginal(t); err != nil {
			return "", err
		}
	}
	file, isFile := a.out.(*safeFile)
	if !isFile {
		return kept.shown, a.out.commit()
	}
	if err := file.close(); err != nil {
		return "", err
	}
	if kept.path != "" {
		if err := kept.keep(t, r.unfinished); err != nil {
			return "", err
		}
	}
	r.resumption.promise(t.target, file.file.Name())
	if err = file.rename(); err != nil && kept.path != "" && !kept.kept {
		_ = os.Remove(kept.path)
	}
	return kept.shown, err
}

// OpenInput opens a file, or standard input, until the Env closes.
func OpenInput(env *media.Env, path string) (*media.Source, error) {
	source, _, err := openInput(env, input{path: path}, &meter{})
	if err != nil {
		return nil, &InputError{path, err}
	}
	return source, nil
}

func openInput(env *media.Env, in input, meter *meter) (source *media.Source, date time.Time, err error) {
	if in.err != nil {
		return nil, date, in.err
	}
	file := os.Stdin
	if in.path != Stdio {
		if file, err = os.Open(in.path); err != nil {
			return nil, date, err
		}
		env.Defer(func() { _ = file.Close() })
	}
	info, err := file.Stat()
	if err != nil {
		return nil, date, err
	}
	if at, err := file.Seek(0, io.SeekCurrent); err == nil && at == 0 && info.Mode().IsRegular() {
		source, date = media.FromFile(metered{file, meter}, info.Size()), info.ModTime()
	} else {
		media.WidenPipe(file)
		source = media.FromPipe(metered{file, meter})
	}
	env.Defer(func() { _ = source.Close() })
	return source, date, nil
}
