package batch

import (
	"errors"
	"maps"
	"os"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

func loseTags(work *Work) error {
	work.Env.Lose(media.LostTags, "gone")
	return writeNew(work)
}

func folderNow(t *testing.T) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(entry.Name())
		files[entry.Name()] = string(data)
	}
	return files
}

func TestALossInPlaceKeepsTheOriginalUnderAFreeName(t *testing.T) {
	defer func() { link = os.Link }()
	for name, linker := range map[string]func(string, string) error{
		"linked": os.Link,
		"copied": func(string, string) error { return errors.ErrUnsupported },
	} {
		t.Run(name, func(t *testing.T) {
			link = linker
			// c.orig is what a killed run would leave: the same bytes as c.
			inFolderOf(t, "a", "b", "c", "c.orig")
			if err := os.WriteFile("b.orig", []byte("theirs"), 0o666); err != nil {
				t.Fatal(err)
			}
			code := planInPlace(t, Options{}, "a", "b", "c").Run(loseTags)
			want := map[string]string{"a": "new", "a.orig": "old", "b": "new", "b.orig": "theirs", "b.2.orig": "old", "c": "new", "c.orig": "old"}
			if got := folderNow(t); code != ExitOK || !maps.Equal(got, want) {
				t.Errorf("it exits %d, and leaves %q", code, got)
			}
		})
	}
}

func TestNoOriginalIsKeptOfAFileThatStays(t *testing.T) {
	for name, try := range map[string]struct {
		options Options
		job     Job
	}{
		"dry run": {Options{DryRun: true}, loseTags},
		"failure": {Options{}, func(work *Work) error { return errors.Join(loseTags(work), errors.New("bad")) }},
	} {
		inFolderOf(t, "a")
		planInPlace(t, try.options, "a").Run(try.job)
		if got := folderNow(t); !maps.Equal(got, map[string]string{"a": "old"}) {
			t.Errorf("a %s leaves %q", name, got)
		}
	}
}
