package media

import (
	"errors"
	"fmt"
	"os"
)

// TempFile is scratch space on disk that disappears when it is closed.
type TempFile struct {
	*os.File
	unlinked bool
}

// NewTempFile makes a TempFile in the system's temporary folder. Where the
// system allows, it has no name from the start, so a kill leaves nothing.
func NewTempFile() (*TempFile, error) {
	file, err := os.CreateTemp("", "satkit-*")
	if err != nil {
		return nil, fmt.Errorf("making a temporary file: %w", err)
	}
	return &TempFile{File: file, unlinked: os.Remove(file.Name()) == nil}, nil
}

// Close closes and removes the file.
func (t *TempFile) Close() error {
	err := t.File.Close()
	if !t.unlinked {
		err = errors.Join(err, os.Remove(t.Name()))
	}
	return err
}
