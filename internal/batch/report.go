package batch

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/satkit-go/satkit/internal/printable"
)

type result struct {
	task               *task
	samples, low, high int64
	warnings           []string
	description        string
	err                error
}

// record is one line of --json. Its keys are a promise.
type record struct {
	Input       string   `json:"input"`
	Inputs      []string `json:"inputs,omitempty"`
	Output      string   `json:"output,omitempty"`
	Status      string   `json:"status"`
	Samples     int64    `json:"samples"`
	ClippedLow  int64    `json:"clipped_low"`
	ClippedHigh int64    `json:"clipped_high"`
	Error       string   `json:"error,omitempty"`
	Warnings    []string `json:"warnings,omitempty"`
}

type report struct {
	*Plan
	progress *progress
	records  *os.File

	done, skipped, failed, overClip int64
	samples, low, high              int64
	clippedFiles                    int64
	worst                           result
	printErr                        error
}

func newReport(p *Plan, progress *progress) *report {
	r := &report{Plan: p, progress: progress, records: os.Stdout}
	if !p.DryRun && p.tasks[0].output == Stdio {
		r.records = os.Stderr
	}
	return r
}

// say prints one line on standard error, unless the JSON is there and says it.
func (r *report) say(line string) {
	if !r.JSON || r.records != os.Stderr {
		_ = r.progress.print(os.Stderr, r.Tool+": "+printable.Line(line)+"\n")
	}
}

// add returns the error of printing to standard output.
func (r *report) add(result result) error {
	if isClosedPipe(result.err) {
		return nil
	}
	name := result.task.inputs[0].path
	rec := record{Input: name, Output: result.task.output, Status: "ok", Samples: result.samples, ClippedLow: result.low, ClippedHigh: result.high}
	if name == Stdio {
		name = "standard input"
	}
	subject := name // of warnings, and of errors that no input is blamed for
	if r.Shape == ManyToOne {
		subject = "mix of " + name + " and " + printable.Count(int64(len(result.task.inputs)-1), "other")
	}
	switch {
	case result.err != nil:
		rec.Status, rec.Error = "failed", cause(result.err)
		var blamed *InputError
		if errors.As(result.err, &blamed) && blamed.Name == rec.Input {
			rec.Error, blamed, subject = cause(blamed.Err), nil, name
		}
		if blamed != nil {
			r.say(rec.Error)
		} else {
			r.say(subject + ": " + rec.Error)
		}
		r.failed++
		if errors.Is(result.err, errClipped) {
			r.overClip, rec.Warnings = r.overClip+1, r.warn(subject, result.warnings)
		}
	case result.task.skipped:
		rec.Status = "skipped"
		r.skipped++
	default:
		r.count(result)
		rec.Warnings = r.warn(subject, result.warnings)
	}
	text := result.description
	if r.JSON && (text == "" || result.err != nil) {
		text = r.encode(rec, result.task)
	}
	if text != "" && r.printErr == nil {
		r.printErr = r.progress.print(r.records, text)
	}
	return r.printErr
}

// warn prints warnings, and returns them for the JSON.
func (r *report) warn(name string, warnings []string) (texts []string) {
	for _, warning := range warnings {
		r.say(name + ": warning: " + warning)
		texts = append(texts, printable.UTF8(warning))
	}
	return texts
}

func (r *report) count(result result) {
	r.done++
	r.samples += result.samples
	r.low += result.low
	r.high += result.high
	if result.low+result.high > 0 {
		r.clippedFiles++
		if r.worst.task == nil || result.share() > r.worst.share() {
			r.worst = result
		}
	}
}

func (r result) share() float64 { return float64(r.low+r.high) / float64(r.samples) }

func (r *report) encode(rec record, t *task) string {
	rec.Input = printable.UTF8(rec.Input)
	rec.Output = printable.UTF8(rec.Output)
	rec.Error = printable.UTF8(rec.Error)
	for i := 0; r.Shape == ManyToOne && i < len(t.inputs); i++ {
		rec.Inputs = append(rec.Inputs, printable.UTF8(t.inputs[i].path))
	}
	line, _ := JSONLine(rec) // it holds only strings and integers
	return line
}

// JSONLine encodes one object of a report.
func JSONLine[Object any](object Object) (string, error) {
	encoded, err := json.Marshal(object)
	return printable.JSON(encoded) + "\n", err
}

func (r *report) finish() int {
	r.progress.finish()
	if r.printErr != nil {
		r.say("writing standard output: " + cause(r.printErr))
	}
	// One file that failed has had its one line.
	if !r.Quiet && (r.done+r.skipped+r.failed != 1 || r.failed == 0 && r.Shape != Describe || r.passedOver > 0) {
		r.say(r.summary())
	}
	switch {
	case r.failed > r.overClip || r.printErr != nil:
		return ExitFailed
	case r.overClip > 0:
		return ExitClipped
	}
	return ExitOK
}

func (r *report) summary() string {
	parts := []string{printable.Count(r.done, "file") + " done"}
	if r.DryRun {
		parts[0] = "dry run: " + printable.Count(r.done, "file") + " checked"
	}
	for _, other := range []struct {
		count int64
		what  string
	}{{r.skipped, "skipped"}, {r.failed, "failed"}, {r.passedOver, "passed over"}} {
		if other.count > 0 {
			parts = append(parts, fmt.Sprint(other.count, " ", other.what))
		}
	}
	line, clipped := strings.Join(parts, ", "), r.low+r.high
	switch {
	case r.Shape == Describe || r.done == 0:
		return line
	case clipped == 0:
		return line + "; no samples saturated"
	}
	line += fmt.Sprintf("; %s saturated (%s: %s low, %s high)", printable.Count(clipped, "sample"), printable.Percent(clipped, r.samples), printable.Number(r.low), printable.Number(r.high))
	if r.done > 1 {
		line += fmt.Sprintf(" in %s, most in %s (%s)", printable.Count(r.clippedFiles, "file"), r.worst.task.inputs[0].path, printable.Percent(r.worst.low+r.worst.high, r.worst.samples))
	}
	return line
}
