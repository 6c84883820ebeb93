package batch

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

// record is one line of --json. Its keys are a promise.
type record struct {
	Input       string           `json:"input"`
	Inputs      []string         `json:"inputs,omitempty"`
	Output      string           `json:"output,omitempty"`
	Status      string           `json:"status"`
	Samples     int64            `json:"samples"`
	ClippedLow  int64            `json:"clipped_low"`
	ClippedHigh int64            `json:"clipped_high"`
	NonFinite   int64            `json:"non_finite,omitempty"`
	GainDB      *float64         `json:"gain_db,omitempty"`
	Lost        []media.LossKind `json:"lost,omitempty"`
	Original    string           `json:"original,omitempty"`
	Error       string           `json:"error,omitempty"`
	Warnings    []string         `json:"warnings,omitempty"`
}

// report tells the user of each result, and of the run.
type report struct {
	plan     *Plan
	progress *progress
	records  *os.File
	totals   totals

	idle          []Conditional // flags that no output has heeded so far
	toldOfJournal bool
	printErr      error
}

func newReport(p *Plan, progress *progress) *report {
	r := &report{plan: p, progress: progress, records: os.Stdout, idle: slices.Clone(p.Conditional)}
	if !p.DryRun && p.tasks[0].output == Stdio {
		r.records = os.Stderr
	}
	return r
}

// say prints one line on standard error, unless the JSON is there and says it.
func (r *report) say(line string) {
	if !r.plan.JSON || r.records != os.Stderr {
		_ = r.progress.print(os.Stderr, r.plan.Tool+": "+printable.Line(line)+"\n")
	}
}

// add returns the error of printing to standard output.
func (r *report) add(result result) error {
	if isClosedPipe(result.err) {
		return nil
	}
	r.totals.add(result)
	r.idle = slices.DeleteFunc(r.idle, func(flag Conditional) bool { return slices.Contains(result.heeded, flag.Name) })
	rec := r.newRecord(result)
	switch {
	case result.err != nil:
		rec.Status, rec.Error = "failed", printable.UTF8(r.sayFailure(result))
		if errors.Is(result.err, errClipped) {
			rec.Warnings = result.warnings
		}
	case result.task.skipped:
		rec.Status = "skipped"
		if excuse := result.task.excuse; excuse != "" {
			rec.Warnings = []string{"skipped: " + printable.UTF8(excuse)}
		}
	default:
		rec.Lost, rec.Original = result.lostKinds(), printable.UTF8(result.original)
		rec.GainDB, rec.Warnings = result.gainDB, r.warningsOf(result)
	}
	for _, warning := range rec.Warnings {
		r.say(r.subject(result.task) + ": warning: " + warning)
	}
	text := result.description
	if r.plan.JSON && (text == "" || result.err != nil) {
		text, _ = JSONLine(rec) // it holds only strings and integers
	}
	if text != "" && r.printErr == nil {
		r.printErr = r.progress.print(r.records, text)
	}
	return r.printErr
}

func (r *report) newRecord(result result) record {
	t := result.task
	rec := record{
		Input: printable.UTF8(t.inputs[0].path), Output: printable.UTF8(t.output), Status: "ok",
		Samples: result.samples, ClippedLow: result.low, ClippedHigh: result.high, NonFinite: result.nonFinite,
	}
	if r.plan.Shape == ManyToOne {
		for _, in := range t.inputs {
			rec.Inputs = append(rec.Inputs, printable.UTF8(in.path))
		}
	}
	return rec
}

// subject starts a task's warnings, and its errors that no input is blamed for.
func (r *report) subject(t *task) string {
	if r.plan.Shape == ManyToOne {
		return "mix of " + t.inputs[0].name() + " and " + printable.Count(int64(len(t.inputs)-1), "other")
	}
	return t.inputs[0].name()
}

// sayFailure prints a task's one line, and returns its cause for the JSON.
func (r *report) sayFailure(result result) string {
	first, text := result.task.inputs[0], cause(result.err)
	switch blamed, isBlamed := errors.AsType[*InputError](result.err); {
	case !isBlamed:
		r.say(r.subject(result.task) + ": " + text)
	case blamed.Name == first.path:
		text = cause(blamed.Err)
		r.say(first.name() + ": " + text)
	default:
		r.say(text)
	}
	return text
}

func (r *report) warningsOf(result result) []string {
	warnings := result.warnings
	if result.original != "" {
		verb := "is"
		if r.plan.DryRun {
			verb = "would be"
		}
		warnings = append(warnings, "the original "+verb+" kept whole as "+printable.UTF8(result.original))
	}
	if len(r.plan.tasks) == 1 { // whose JSON may be all that the user sees
		warnings = append(warnings, r.takeIdleWarnings()...)
	}
	return warnings
}

func (r *report) takeIdleWarnings() (warnings []string) {
	for _, flag := range r.idle {
		warnings = append(warnings, fmt.Sprintf("--%s has no effect on this run: it is for %s", flag.Name, flag.Purpose))
	}
	r.idle = nil
	return warnings
}

// checkJournal says, once, that a run cannot be resumed.
func (r *report) checkJournal(journal *resumption) {
	if journal == nil || r.toldOfJournal {
		return
	}
	if err := journal.problem(); err != nil {
		r.toldOfJournal = true
		r.say("warning: if this run is interrupted it cannot be resumed, because its record cannot be kept: " + err.Error())
	}
}

// JSONLine encodes one object of a report.
func JSONLine[Object any](object Object) (string, error) {
	encoded, err := json.Marshal(object)
	return printable.JSON(encoded) + "\n", err
}

func (r *report) finish() int {
	r.progress.finish()
	t, plan := &r.totals, r.plan
	if t.done > 0 && t.skipped == 0 { // a skipped output may have heeded it
		for _, warning := range r.takeIdleWarnings() {
			r.say("warning: " + warning)
		}
	}
	if r.printErr != nil {
		r.say("writing standard output: " + cause(r.printErr))
	}
	// One file that failed, or was described, has had its say.
	isSaid := t.done+t.skipped+t.failed == 1 && (t.failed == 1 || plan.Shape == Describe) && len(plan.passedOver) == 0
	if !plan.Quiet && !isSaid {
		r.say(t.summary(plan))
	}
	switch {
	case t.failed > t.overClip || r.printErr != nil:
		return ExitFailed
	case t.overClip > 0:
		return ExitClipped
	}
	return ExitOK
}
