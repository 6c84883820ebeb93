package batch

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/printable"
)

// totals are the counts of a run.
type totals struct {
	done, skipped, failed int64
	overClip              int64 // of the failed
	setAside              int64 // of the skipped
	lossy                 int64 // of the done
	samples, low, high    int64
	clippedFiles          int64
	worst                 result
}

func (t *totals) add(result result) {
	switch {
	case errors.Is(result.err, errClipped):
		t.overClip++
		t.failed++
	case result.err != nil:
		t.failed++
	case result.task.skipped:
		t.skipped++
		if result.task.excuse != "" {
			t.setAside++
		}
	default:
		t.addDone(result)
	}
}

func (t *totals) addDone(result result) {
	t.done++
	t.samples += result.samples
	t.low += result.low
	t.high += result.high
	if len(result.losses) > 0 {
		t.lossy++
	}
	if result.low+result.high > 0 {
		t.clippedFiles++
		if t.worst.task == nil || result.share() > t.worst.share() {
			t.worst = result
		}
	}
}

func (t *totals) summary(plan *Plan) string {
	line := printable.Count(t.done, "file") + " done"
	if plan.DryRun {
		line = "dry run: " + printable.Count(t.done, "file") + " checked"
	}
	if t.skipped > 0 {
		line += fmt.Sprintf(", %d skipped", t.skipped)
	}
	if resumed := t.skipped - t.setAside; resumed > 0 && plan.InPlace && t.setAside > 0 {
		line += fmt.Sprintf(" (%d done before an interruption)", resumed)
	} else if resumed > 0 && plan.InPlace {
		line += " (done before an interruption)"
	}
	if t.failed > 0 {
		line += fmt.Sprintf(", %d failed", t.failed)
	}
	if len(plan.passedOver) > 0 {
		line += fmt.Sprintf(", %d passed over (%s)", plan.passedOver.total(), plan.passedOver)
	}
	if plan.Shape == Describe || t.done == 0 {
		return line
	}
	if t.lossy > 0 && t.done > 1 {
		line += "; " + printable.Count(t.lossy, "file") + " with losses"
	}
	return line + "; " + t.clipping()
}

func (t *totals) clipping() string {
	clipped := t.low + t.high
	if clipped == 0 {
		return "no samples saturated"
	}
	line := fmt.Sprintf("%s saturated (%s: %s low, %s high)", printable.Count(clipped, "sample"), printable.Percent(clipped, t.samples), printable.Number(t.low), printable.Number(t.high))
	if t.done > 1 {
		worst := t.worst
		line += fmt.Sprintf(" in %s, most in %s (%s)", printable.Count(t.clippedFiles, "file"), worst.task.inputs[0].path, printable.Percent(worst.low+worst.high, worst.samples))
	}
	return line
}

// tally counts the names that a walk passed over, by their kind.
type tally map[string]int64

func (t tally) add(name string) {
	switch extension := extensionOf(name); {
	case isHidden(name):
		t["hidden"]++
	case extension == "":
		t["without an extension"]++
	default:
		t["."+extension]++
	}
}

func (t tally) total() (total int64) {
	for _, count := range t {
		total += count
	}
	return total
}

// String lists the commonest kinds first: "12 .mov, 3 .txt".
func (t tally) String() string {
	const mostListed = 10
	kinds := slices.SortedFunc(maps.Keys(t), func(a, b string) int { return cmp.Or(cmp.Compare(t[b], t[a]), cmp.Compare(a, b)) })
	var parts []string
	rest := t.total()
	for _, kind := range kinds[:min(len(kinds), mostListed)] {
		parts = append(parts, fmt.Sprint(t[kind], " ", kind))
		rest -= t[kind]
	}
	if rest > 0 {
		parts = append(parts, printable.Count(rest, "other"))
	}
	return strings.Join(parts, ", ")
}
