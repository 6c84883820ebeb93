package batch

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// addMark is a step that shows how often a file has had it.
func addMark(work *Work) error {
	old, _ := io.ReadAll(work.Sources[0])
	out, err := work.Output()
	if err == nil {
		_, err = out.Write(append(old, '+'))
	}
	return err
}

// interrupted leaves a, b and c as a run does that is killed after b's line in the
// journal, and before b is replaced.
func interrupted(t *testing.T, note string) {
	t.Helper()
	inFolderOf(t, "a", "b", "c")
	plan := planInPlace(t, Options{}, "a", "b", "c")
	_, _ = plan.Remember(func() ([]byte, error) { return []byte(note), nil })
	r, temporary := plan.resumption, tempPrefix+plan.resumption.run+"X"
	if err := r.begin(); err != nil {
		t.Fatal(err)
	}
	write(t, temporary, "old+")
	r.promise(plan.tasks[0].target, temporary)
	write(t, "a", "old+")
	r.promise(plan.tasks[1].target, temporary)
	if _, err := r.file.WriteString(`left "cut`); err != nil || r.file.Close() != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, name, contents string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(contents), 0o666); err != nil {
		t.Fatal(err)
	}
}

func journals(t *testing.T) int {
	t.Helper()
	cache, err := os.UserCacheDir()
	if err != nil {
		t.Fatal(err)
	}
	entries, _ := os.ReadDir(filepath.Join(cache, "satkit"))
	return len(entries)
}

func TestWhichRunsResumeAnInterruptedOne(t *testing.T) {
	for name, try := range map[string]struct {
		options      Options
		inputs       string
		restoresA    bool
		wantA, wantB string
		journalStays bool
	}{
		"the same run":            {inputs: "a b c", wantA: "old+", wantB: "old+"},
		"one with more files":     {inputs: "d c ./b a", wantA: "old+", wantB: "old+"},
		"one after a restoration": {inputs: "a b c", restoresA: true, wantA: "back+", wantB: "old+"},
		"a forced one":            {options: Options{Force: true}, inputs: "a b c", wantA: "old++", wantB: "old+"},
		"a dry one":               {options: Options{DryRun: true}, inputs: "a b c", wantA: "old+", wantB: "old", journalStays: true},
		"one with fewer files":    {inputs: "a b", wantA: "old+", wantB: "old+", journalStays: true},
		"one with another step":   {options: Options{Recipe: "other"}, inputs: "a b c", wantA: "old++", wantB: "old+", journalStays: true},
	} {
		t.Run(name, func(t *testing.T) {
			interrupted(t, "")
			write(t, "d", "old")
			if try.restoresA {
				write(t, "a", "back")
			}
			code := planInPlace(t, try.options, strings.Fields(try.inputs)...).Run(addMark)
			got := folderNow(t)
			if code != ExitOK || got["a"] != try.wantA || got["b"] != try.wantB {
				t.Errorf("it exits %d, and leaves %q", code, got)
			}
			resumes := try.options.Recipe == "" && !try.options.DryRun // and so removes the temporary file
			if (journals(t) == 1) != try.journalStays || (len(got) == 4) != resumes {
				t.Errorf("%d journals are left, and %q", journals(t), got)
			}
		})
	}
}

func TestAResumedRunRemembers(t *testing.T) {
	interrupted(t, "first\n\xff")
	got, err := planInPlace(t, Options{}, "a", "b", "c").Remember(func() ([]byte, error) { return []byte("second"), nil })
	if string(got) != "first\n\xff" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatWasRememberedIsNotForOtherFiles(t *testing.T) {
	interrupted(t, "gain")
	write(t, "d", "old")
	if _, err := planInPlace(t, Options{}, "a", "b", "c", "d").Remember(nil); err == nil || !strings.HasPrefix(err.Error(), "d was not measured") {
		t.Errorf("got %v", err)
	}
}

func TestARunIsResumedInParts(t *testing.T) {
	for name, parts := range map[string][]Options{
		"by its shards":            {{Shard: 1, Shards: 2}, {Shard: 2, Shards: 2}},
		"by a shard, and then all": {{Shard: 2, Shards: 2}, {}},
	} {
		t.Run(name, func(t *testing.T) {
			interrupted(t, "")
			for _, options := range parts {
				planInPlace(t, options, "a", "b", "c").Run(addMark)
			}
			if got := folderNow(t); !maps.Equal(got, map[string]string{"a": "old+", "b": "old+", "c": "old+"}) || journals(t) != 0 {
				t.Errorf("%d journals are left, and %q", journals(t), got)
			}
		})
	}
}

func TestOriginalsAreNeitherChangedNorDealt(t *testing.T) {
	inFolderOf(t, "a", "a.orig", "b", tempPrefix+"X")
	planInPlace(t, Options{Shard: 2, Shards: 2}, "a", "a.orig", "b", tempPrefix+"X").Run(addMark)
	if got := folderNow(t); !maps.Equal(got, map[string]string{"a": "old", "a.orig": "old", "b": "old+", tempPrefix + "X": "old"}) {
		t.Errorf("it leaves %q", got)
	}
}

func TestARunThatIsStillGoingIsNotResumed(t *testing.T) {
	inFolderOf(t, "a", "b")
	going := planInPlace(t, Options{}, "a", "b").resumption
	if err := going.begin(); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = going.end() }()
	if _, err := NewPlan(Options{Tool: t.Name(), Inputs: []string{"a", "b"}, InPlace: true}); err == nil || !strings.Contains(err.Error(), "still going") {
		t.Errorf("got %v", err)
	}
}

func TestARunGoesOnWithoutAJournal(t *testing.T) {
	inFolderOf(t, "a", "b")
	setCache(t, filepath.Join(t.TempDir(), "file"))
	write(t, os.Getenv("HOME"), "")
	plan := planInPlace(t, Options{}, "a", "b")
	if code := plan.Run(addMark); code != ExitOK || plan.resumption.problem() == nil || !maps.Equal(folderNow(t), map[string]string{"a": "old+", "b": "old+"}) {
		t.Errorf("it exits %d, and leaves %q", code, folderNow(t))
	}
}
