package batch

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const originalSuffix = ".orig"

// original is where a file that loses something in place is kept whole.
type original struct {
	path  string
	shown string // as the user would spell it
	kept  bool   // the file is there already, from a run that was killed
}

// findOriginal takes NAME.orig, or if that is another file NAME.2.orig, and so on.
func findOriginal(t *task) (original, error) {
	shown := t.output
	if info, err := os.Lstat(t.output); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		shown = t.target
	}
	for n := 1; ; n++ {
		suffix := originalSuffix
		if n > 1 {
			suffix = fmt.Sprintf(".%d%s", n, originalSuffix)
		}
		o := original{path: t.target + suffix, shown: shown + suffix}
		info, err := os.Lstat(o.path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return o, nil
		case err != nil:
			return o, writing(o.shown, err)
		case info.Mode().IsRegular() && haveEqualContents(o.path, t.target):
			o.kept = true
			return o, nil
		}
	}
}

func haveEqualContents(a, b string) bool {
	first, errFirst := digestOf(a)
	second, errSecond := digestOf(b)
	return errFirst == nil && errSecond == nil && first == second
}

// link is a variable so that a test can stand in for a file system without links.
var link = os.Link

// keep gives the task's file its second name, or copies it where names cannot be added.
func (o original) keep(t *task, register *unfinished) error {
	if o.kept {
		return nil
	}
	if err := link(t.target, o.path); err == nil || errors.Is(err, fs.ErrExist) {
		return writing(o.shown, err)
	}
	source, err := os.Open(t.target)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	copied := &safeFile{name: o.shown, target: o.path, sync: true, date: info.ModTime(), register: register}
	if err := copied.create(filepath.Dir(o.path), info); err != nil {
		return err
	}
	defer copied.discard()
	if _, err := io.Copy(copied, source); err != nil {
		return err
	}
	return copied.commit()
}
