package delegate

import (
	"fmt"
	"io"
	"os"

	"github.com/satkit-go/satkit/internal/media"
)

// File is one that a program can open, and seek in, under a name of our making. It lasts until
// the job ends.
type File struct{ file *os.File }

// NewFile makes a temporary file, with the contents of a reader unless that is nil.
func NewFile(env *media.Env, contents io.Reader) (*File, error) {
	leftovers.Lock()
	temp, err := media.NewTempFile()
	if err == nil {
		leftovers.files[temp] = true
	}
	leftovers.Unlock()
	if err != nil {
		return nil, err
	}
	env.Defer(func() {
		leftovers.Lock()
		defer leftovers.Unlock()
		_ = temp.Close()
		delete(leftovers.files, temp)
	})
	if contents != nil {
		if _, err := io.Copy(struct{ io.Writer }{temp}, struct{ io.Reader }{contents}); err != nil {
			return nil, fmt.Errorf("copying to a temporary file: %w", err)
		}
	}
	return &File{temp.File}, nil
}

// FileOf gives the rest of a Source as a File, which is a copy only if it must be.
func FileOf(env *media.Env, src *media.Source) (*File, error) {
	if file := src.OSFile(); passesOpenFiles && file != nil && src.Offset() == 0 {
		return &File{file}, nil
	}
	return NewFile(env, src)
}

// Contents is what the file holds now.
func (f *File) Contents() (*io.SectionReader, error) {
	info, err := f.file.Stat()
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(f.file, 0, info.Size()), nil
}
