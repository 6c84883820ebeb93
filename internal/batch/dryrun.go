package batch

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"github.com/satkit-go/satkit/internal/media"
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

// rehearse fails where opening the task's output would, and leaves nothing.
func rehearse(t *task, holdBack bool) (output, error) {
	switch {
	case t.output == "":
		return nowhere{discardedFile{}}, nil
	case t.writesFile():
		return nowhere{discardedFile{}}, writing(t.output, checkCreatable(t.target))
	case holdBack:
		held, err := media.NewTempFile()
		if err != nil {
			return nil, err
		}
		_ = held.Close()
	}
	if t.output == Stdio {
		return nowhere{io.Discard}, nil
	}
	return nowhere{io.Discard}, writing(t.output, checkWritable(t.output))
}

func checkCreatable(path string) error {
	if _, err := existingFile(path); err != nil {
		return err
	}
	folder, missing := filepath.Dir(path), []string{filepath.Base(path)}
	for _, err := os.Lstat(folder); errors.Is(err, os.ErrNotExist) && folder != filepath.Dir(folder); _, err = os.Lstat(folder) {
		folder, missing = filepath.Dir(folder), append(missing, filepath.Base(folder))
	}
	if info, err := os.Stat(folder); err != nil {
		return err
	} else if !info.IsDir() {
		return syscall.ENOTDIR
	}
	for _, name := range missing { // which this file system may not take
		if _, err := os.Lstat(filepath.Join(folder, name)); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return checkWritable(folder)
}
