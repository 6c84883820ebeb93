package tests

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestALossIsNamedAndItsFileKept(t *testing.T) {
	tailed := grey(1, 1) + "\x00?"
	inFolder(t, "a.pgm", tailed, "b.pgm", grey(1, 1))
	for _, flag := range []string{"--dry-run", "--quiet"} {
		got := run(t, 0, "satimg brighten 1 . --in-place --json", flag)
		lossy, whole := records(t, got.stdout)[0], records(t, got.stdout)[1]
		if !slices.Equal(lossy.Lost, []string{"unexplained_bytes"}) || lossy.Original != "a.pgm.orig" || !strings.Contains(got.stderr, "a.pgm.orig") || whole.Lost != nil || whole.Original != "" {
			t.Errorf("%s: got %+v", flag, got)
		}
	}
	if len(tree(t, ".")) != 3 || contents(t, "a.pgm.orig") != tailed || contents(t, "a.pgm") != grey(1, 2) {
		t.Errorf("it leaves %q", tree(t, "."))
	}
}

func TestKeepDates(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1))
	date := time.Date(2019, 1, 2, 3, 4, 6, 0, time.UTC)
	must(t, os.Chtimes("a.pgm", date, date))
	for _, try := range []struct {
		flags, output string
		keeps         bool
	}{{"-o new.png", "new.png", false}, {"-o kept.png --keep-dates", "kept.png", true}, {"--in-place --keep-dates", "a.pgm", true}} {
		got := run(t, 0, "satimg brighten 1 a.pgm -q "+try.flags)
		if info, err := os.Stat(try.output); err != nil || info.ModTime().Equal(date) != try.keeps || got.stderr != "" {
			t.Errorf("%s: %v, %+v", try.flags, err, got)
		}
	}
}

func TestAFlagWithoutEffectGetsOneWarning(t *testing.T) {
	inFolder(t, "in/a.pgm", grey(1, 1), "in/b.pgm", grey(1, 1))
	run(t, 0, "satimg convert in/a.pgm -o c.jpg")
	for line, want := range map[string]int{
		"in -o out --quality 50":               1,
		"in c.jpg -o out --quality 50":         0,
		"in/a.pgm -o - --quality 50 --json":    1,
		"in/a.pgm -o - --keep-dates":           1,
		"in/a.pgm -o - --keep-dates=false":     0,
		"in -o out -f png --compression best":  0,
		"in -o out -f jpeg --compression best": 1,
	} {
		if got := run(t, 0, "satimg convert -q --force "+line); strings.Count(got.stderr, "has no effect") != want {
			t.Errorf("%s: %q", line, got.stderr)
		}
	}
}

func TestADryRunFailsWhereTheRunWould(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1), "wide.pgm", grey(17000, 1), "taken/a.pgm/x", "", "ten.wav", string(wavFile("s16", 8000, 10, make([]float64, 10)...)))
	before := len(tree(t, "."))
	for _, line := range []string{"satimg convert wide.pgm -o wide.webp", "satimg convert a.pgm -o taken", "satimg convert a.pgm -o wide.pgm/a.png",
		"env TMPDIR=missing satimg convert a.pgm -o - --max-clip 1%", "satimg convert a.pgm -o new/" + strings.Repeat("n", 260) + ".png", "sataudio convert ten.wav -o ten.flac"} {
		if dry, actual := run(t, 1, line, "-n"), run(t, 1, line); lastWords(dry) != lastWords(actual) || len(tree(t, ".")) != before {
			t.Errorf("%s: a dry run says %q, and a real one %q", line, dry.stderr, actual.stderr)
		}
	}
}

func TestTheSummaryCountsWhatWasPassedOver(t *testing.T) {
	inFolder(t, "a.pgm", grey(1, 1), "1.MOV", "", "sub/2.mov", "", "notes.txt", "", "README", "", ".hidden.pgm", "")
	if got := run(t, 0, "satimg convert . -n"); !strings.Contains(got.stderr, "5 passed over (2 .mov, 1 .txt, 1 hidden, 1 without an extension)") {
		t.Errorf("got %q", got.stderr)
	}
}

func TestSkipExistingResumesBesideTheInputs(t *testing.T) {
	inFolder(t, "d/1.pgm", grey(1, 1), "d/2.pgm", grey(1, 1), "d/3.pgm", grey(1, 1), "d/1.png", "earlier", "d/3.bmp", "earlier")
	run(t, 2, "satimg convert d/1.pgm d/1.png d/2.pgm -o d -f png --force")
	run(t, 0, "satimg convert d/1.pgm d/1.png d/2.pgm -o d -f png --skip-existing")
	run(t, 0, "satimg convert d/3.bmp d/3.pgm -o d -f bmp --skip-existing")
	if contents(t, "d/1.png") != "earlier" || contents(t, "d/3.bmp") != "earlier" || !strings.HasPrefix(contents(t, "d/2.png"), "\x89PNG") {
		t.Errorf("it leaves %q", tree(t, "d"))
	}
}

// lastWords is a failure's cause, without the names before it.
func lastWords(r result) string { return r.stderr[strings.LastIndex(r.stderr, ":")+1:] }
