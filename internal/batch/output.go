package batch

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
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
}

// removeAll keeps the lock, so that no file is made or renamed before the exit.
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
	file         *os.File
	name, target string
	replaces     bool // an existing file may go
	sync         bool
	register     *unfinished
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

func (p *Plan) createFile(t *task, register *unfinished) (*safeFile, error) {
	folder := filepath.Dir(t.target)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, writing(t.output, err)
	}
	mode := fs.FileMode(0o666)
	old, err := existingFile(t.target)
	if err != nil {
		return nil, writing(t.output, err)
	}
	if old != nil {
		mode = 0o600 // private until it has the old file's owner and permissions
	}
	register.Lock()
	file, err := os.OpenFile(filepath.Join(folder, tempPrefix+rand.Text()[:12]), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		register.files[file] = true
	}
	register.Unlock()
	if err != nil {
		return nil, writing(t.output, err)
	}
	if old != nil {
		copyOwner(file, old)
		_ = file.Chmod(old.Mode()) // some file systems have no permissions to keep
	}
	return &safeFile{file, t.output, t.target, p.InPlace || p.Force, p.InPlace, register}, nil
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
	if f.sync {
		if err := f.file.Sync(); err != nil {
			return writing(f.name, err)
		}
	}
	if err := closeFile(f.file); err != nil {
		return writing(f.name, err)
	}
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

// stream is standard output, a device or a FIFO. Its data may be held back in a
// temporary file until the commit.
type stream struct {
	file *os.File
	name string
	held *media.TempFile
}

func openStream(name string, holdBack bool) (s *stream, err error) {
	s = &stream{file: os.Stdout, name: "standard output"}
	if name != Stdio {
		s.name = name
		if s.file, err = os.OpenFile(name, os.O_WRONLY, 0); err != nil {
			return nil, writing(name, err)
		}
	}
	widenPipe(s.file)
	if holdBack {
		if s.held, err = media.NewTempFile(); err != nil {
			s.discard()
			return nil, err
		}
	}
	return s, nil
}

func (s *stream) writer() io.Writer { return s }

func (s *stream) Write(data []byte) (int, error) {
	if s.held != nil {
		n, err := s.held.Write(data)
		return n, writing("a temporary file", err)
	}
	n, err := s.file.Write(data)
	return n, writing(s.name, err)
}

func (s *stream) commit() error {
	if s.held != nil {
		if _, err := io.Copy(struct{ io.Writer }{s.file}, io.NewSectionReader(s.held, 0, math.MaxInt64)); err != nil {
			return writing(s.name, err)
		}
	}
	if s.file == os.Stdout {
		return nil
	}
	return writing(s.name, closeFile(s.file))
}

func (s *stream) discard() {
	if s.held != nil {
		_ = s.held.Close()
	}
	if s.file != os.Stdout {
		_ = s.file.Close()
	}
}
