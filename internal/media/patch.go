package media

import (
	"io"
	"math"
)

// Patchable is an output whose earlier bytes can be rewritten; offset 0 is the
// first byte written. Writers are given one for a file, never for a pipe.
// Outputs are not buffered, so a writer passes large blocks.
type Patchable interface {
	io.Writer
	io.WriterAt
}

// MakePatchable serves a format that cannot be written in order. It returns w
// itself if it can, or else a temporary file, which finish copies to w.
// The Env frees that file when the job ends.
func (e *Env) MakePatchable(w io.Writer) (out Patchable, finish func() error, err error) {
	if file, ok := w.(Patchable); ok {
		return file, func() error { return nil }, nil
	}
	spool, err := NewTempFile()
	if err != nil {
		return nil, nil, err
	}
	e.Defer(func() { _ = spool.Close() })
	return spool, func() error {
		_, err := io.Copy(w, io.NewSectionReader(spool, 0, math.MaxInt64))
		return err
	}, nil
}

// Buffer is a Patchable in memory.
type Buffer struct {
	Bytes []byte
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.Bytes = append(b.Bytes, p...)
	return len(p), nil
}

// WriteAt grows the buffer if it must, as a file does.
func (b *Buffer) WriteAt(p []byte, offset int64) (int, error) {
	b.Bytes = append(b.Bytes, make([]byte, max(0, int(offset)+len(p)-len(b.Bytes)))...)
	return copy(b.Bytes[offset:], p), nil
}
