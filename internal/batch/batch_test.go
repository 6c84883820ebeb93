package batch

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/pipeline"
)

func setCache(t *testing.T, folder string) {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, folder)
	}
}

func planInPlace(t *testing.T, options Options, inputs ...string) *Plan {
	t.Helper()
	options.Tool, options.Inputs = t.Name(), inputs
	options.InPlace, options.Quiet = true, true
	options.Jobs, options.MaxClip = 2, -1
	plan, err := NewPlan(options)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func inFolderOf(t *testing.T, names ...string) {
	setCache(t, t.TempDir())
	t.Chdir(t.TempDir())
	for _, name := range names {
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte("old"), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

// replaceAll runs a job in place, and returns the exit code and what each file then holds.
func replaceAll(t *testing.T, job Job) (code int, contents []string) {
	inFolderOf(t, "a", "b", "c")
	code = planInPlace(t, Options{}, "a", "b", "c").Run(job)
	entries, _ := os.ReadDir(".")
	for _, entry := range entries {
		data, _ := os.ReadFile(entry.Name())
		contents = append(contents, string(data))
	}
	return code, contents
}

func writeNew(work *Work) error {
	out, err := work.Output()
	if err == nil {
		_, err = io.WriteString(out, "new")
	}
	return err
}

func TestAPanicFailsOneFile(t *testing.T) {
	code, contents := replaceAll(t, func(work *Work) error {
		err := writeNew(work)
		switch work.Names[0] {
		case "a":
			panic("in the job")
		case "b":
			return pipeline.Relay(2, func(*int) error { panic("on another goroutine") }, nil)
		}
		return err
	})
	if code != ExitFailed || !slices.Equal(contents, []string{"old", "old", "new"}) {
		t.Errorf("it exits %d, and leaves %q", code, contents)
	}
}

func TestAFailingCloseKeepsTheOriginal(t *testing.T) {
	defer func() { closeFile = (*os.File).Close }()
	closeFile = func(file *os.File) error { return errors.Join(file.Close(), errors.New("quota exceeded")) }
	if code, contents := replaceAll(t, writeNew); code != ExitFailed || !slices.Equal(contents, []string{"old", "old", "old"}) {
		t.Errorf("it exits %d, and leaves %q", code, contents)
	}
}

func TestNamesThatDifferInCaseCollideWhereCaseIsIgnored(t *testing.T) {
	defer func() { foldsCase = ignoresCase }()
	inFolderOf(t, "a/x", "b/X")
	for _, ignored := range []bool{false, true} {
		foldsCase = func(string) bool { return ignored }
		formats := Formats{Default: func(string) string { return "" }, Resolve: func(string) (string, string, error) { return "", "", nil }}
		if _, err := NewPlan(Options{Inputs: []string{"a/x", "b/X"}, Output: "out", Formats: formats}); (err != nil) != ignored {
			t.Errorf("case ignored %v: %v", ignored, err)
		}
	}
	if _, err := os.Stat("A/X"); ignoresCase(filepath.Join("out", "x")) != (err == nil) {
		t.Error("the probe is wrong about this folder")
	}
}

func TestWildcards(t *testing.T) {
	inFolderOf(t, "one/A[1].JPG", "one/.hidden.jpg", "two/b.jpg", "two/c.png")
	if got := expandWildcards(filepath.Join("*", "*.jpg")); !slices.Equal(got, []string{filepath.Join("one", "A[1].JPG"), filepath.Join("two", "b.jpg")}) {
		t.Errorf("got %q", got)
	}
	if got := expandWildcards(filepath.Join("one", "a[1]*")); len(got) != 1 || filepath.Ext(got[0]) != ".JPG" {
		t.Errorf("got %q", got)
	}
}
