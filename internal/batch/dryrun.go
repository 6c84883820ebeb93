package batch

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
)

// nowhere is the output of a dry run.
type nowhere struct{ sink io.Writer }

func (n nowhere) writer() io.Writer { return n.sink }
func (nowhere) commit() error       { return nil }
func (nowhere) discard()            {}

// discardedFile can be patched as a file can, so that a format takes the same path.
type discardedFile struct{}

func (discardedFile) Write(data []byte) (int, error)            { return len(data), nil }
func (discardedFile) WriteAt(data []byte, _ int64) (int, error) { return len(data), nil }

// rehearse fails where opening the task's output would, and makes nothing.
func rehearse(t *task) (output, error) {
	switch {
	case t.output == "":
		return nowhere{discardedFile{}}, nil
	case t.output == Stdio:
		return nowhere{io.Discard}, nil
	case isStream(t.output):
		return nowhere{io.Discard}, writing(t.output, checkWritable(t.output))
	}
	if _, err := existingFile(t.target); err != nil {
		return nil, writing(t.output, err)
	}
	for folder := filepath.Dir(t.target); ; folder = filepath.Dir(folder) {
		info, err := os.Stat(folder)
		switch {
		case errors.Is(err, os.ErrNotExist) && folder != filepath.Dir(folder):
			continue
		case err == nil && !info.IsDir():
			err = syscall.ENOTDIR
		case err == nil:
			err = checkWritable(folder)
		}
		return nowhere{discardedFile{}}, writing(t.output, err)
	}
}
