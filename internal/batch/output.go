package batch

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// tempPrefix hides unfinished files, so that a later walk passes over any that a kill left.
const tempPrefix = ".satkit-"

// output is being written. Nothing is lost until commit.
type output interface {
	writer() io.Writer
	commit() error
	// discard frees what is left, after a commit too.
	discard()
}

// writeError blames the output, under its own name and not the temporary one.
type writeError struct {
	name string
	err  error
}

func (e *writeError) Error() string { return fmt.Sprintf("writing %s: %s", e.name, cause(e.err)) }
func (e *writeError) Unwrap() error { return e.err }

func writing(name string, err error) error {
	if err == nil {
		return nil
	}
	return &writeError{name, err}
}

// cause is an error's text without the path that the system call adds.
func cause(err error) string {
	switch err := err.(type) { //nolint:errorlint // a wrapper's own words must stay
	case *fs.PathError:
		return err.Err.Error()
	case *os.LinkError:
		return err.Err.Error()
	}
	return err.Error()
}

// unfinished lists the temporary files, for an interrupt to remove.
type unfinished struct {
	sync.Mutex
	files map[*os.File]bool
	mark  string // in their names, for the run that resumes this one
}

// removeAll keeps the lock, so that no file is made before the exit.
func (u *unfinished) removeAll() {
	u.Lock()
	for file := range u.files {
		_, _ = file.Close(), os.Remove(file.Name())
	}
}

// closeFile is a variable so that a test can make it fail, as a network disk can.
var closeFile = (*os.File).Close

// safeFile is written beside its target, and renamed into place.
type safeFile struct {
	name, target string
	replaces     bool // an existing file may go
	sync         bool
	date         time.Time // of modification, if not zero
	register     *unfinished
	file         *os.File
}

// existingFile describes what a write to path would replace: nil for nothing.
func existingFile(path string) (fs.FileInfo, error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err == nil && old.IsDir():
		return nil, errors.New("it is a folder")
	}
	return old, err
}

func (f *safeFile) open() error {
	folder := filepath.Dir(f.target)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return writing(f.name, err)
	}
	old, err := existingFile(f.target)
	if err != nil {
		return writing(f.name, err)
	}
	return f.create(folder, old)
}

// create makes the temporary file, with the owner and permissions of like, unless that is nil.
func (f *safeFile) create(folder string, like fs.FileInfo) (err error) {
	mode := fs.FileMode(0o666)
	if like != nil {
		mode = 0o600 // private until it has them
	}
	f.register.Lock()
	f.file, err = os.OpenFile(filepath.Join(folder, tempPrefix+f.register.mark+rand.Text()[:12]), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		f.register.files[f.file] = true
	}
	f.register.Unlock()
	if err == nil && like != nil {
		copyOwner(f.file, like)
		_ = f.file.Chmod(like.Mode()) // some file systems have no permissions to keep
	}
	return writing(f.name, err)
}

func (f *safeFile) writer() io.Writer { return f }

func (f *safeFile) Write(data []byte) (int, error) {
	n, err := f.file.Write(data)
	return n, writing(f.name, err)
}

func (f *safeFile) WriteAt(data []byte, offset int64) (int, error) {
	n, err := f.file.WriteAt(data, offset)
	return n, writing(f.name, err)
}

func (f *safeFile) commit() error {
	if err := f.close(); err != nil {
		return err
	}
	return f.rename()
}

func (f *safeFile) close() error {
	if f.sync {
		if err := f.file.Sync(); err != nil {
			return writing(f.name, err)
		}
	}
	if err := closeFile(f.file); err != nil {
		return writing(f.name, err)
	}
	if f.date.IsZero() {
		return nil
	}
	return writing(f.name, os.Chtimes(f.file.Name(), time.Time{}, f.date))
}

func (f *safeFile) rename() error {
	if _, err := os.Lstat(f.target); err == nil && !f.replaces {
		return writing(f.name, errors.New("another program has made it since the run began"))
	}
	if err := os.Rename(f.file.Name(), f.target); err != nil {
		return writing(f.name, err)
	}
	f.register.Lock()
	defer f.register.Unlock()
	delete(f.register.files, f.file)
	return nil
}

func (f *safeFile) discard() {
	f.register.Lock()
	defer f.register.Unlock()
	if f.register.files[f.file] {
		_, _ = f.file.Close(), os.Remove(f.file.Name())
		delete(f.register.files, f.file)
	}
}
