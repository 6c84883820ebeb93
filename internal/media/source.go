package media

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
)

// sourceBuffer is also the most that Peek can return. Larger reads bypass it.
const sourceBuffer = 32 << 10

// peekPastEnd is the room beyond a small file, so that Peek says io.EOF and not
// that its buffer is full.
const peekPastEnd = 512

// Source is one input, read from its start: a file or a pipe.
type Source struct {
	*bufio.Reader
	whole *io.SectionReader // nil for a pipe that has not been spooled
	ahead *io.SectionReader // what the buffer reads from, once there is a whole
	spool *TempFile
}

// FromFile returns a Source over size bytes that can be read in any order.
func FromFile(file io.ReaderAt, size int64) *Source {
	s := &Source{whole: io.NewSectionReader(file, 0, size)}
	s.ahead = s.File()
	s.Reader = bufio.NewReaderSize(s.ahead, int(min(size+peekPastEnd, sourceBuffer)))
	return s
}

// FromBytes returns a Source that behaves as a file with these contents.
func FromBytes(data []byte) *Source {
	return FromFile(bytes.NewReader(data), int64(len(data)))
}

// FromPipe returns a Source that can be read once, in order.
func FromPipe(pipe io.Reader) *Source {
	return &Source{Reader: bufio.NewReaderSize(pipe, sourceBuffer)}
}

// File gives the whole input for reading at any offset, or nil for a pipe.
// Reading it does not move the Source.
func (s *Source) File() *io.SectionReader {
	if s.whole == nil {
		return nil
	}
	return io.NewSectionReader(s.whole, 0, s.whole.Size())
}

// OSFile is the file whose contents are just those of the Source, or nil if there is none.
func (s *Source) OSFile() *os.File {
	if s.spool != nil {
		return s.spool.File
	}
	if s.whole != nil {
		outer, _, _ := s.whole.Outer()
		if backed, ok := outer.(interface{ OSFile() *os.File }); ok {
			return backed.OSFile()
		}
	}
	return nil
}

// smallPipe is the most that Spool keeps in memory.
const smallPipe = 4 << 20

// Spool makes a pipe into a file, a temporary one unless it is small, and returns
// File. On a pipe, nothing but Peek may come before it.
func (s *Source) Spool() (*io.SectionReader, error) {
	if s.whole != nil {
		return s.File(), nil
	}
	start, err := ReadExactly(s.Reader, smallPipe)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		s.whole = io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start)))
		return s.File(), s.Rewind()
	} else if err != nil {
		return nil, err
	}
	spool, err := NewTempFile()
	if err != nil {
		return nil, err
	}
	s.spool = spool
	size, err := io.Copy(struct{ io.Writer }{spool}, io.MultiReader(bytes.NewReader(start), s.Reader))
	if err != nil {
		return nil, fmt.Errorf("copying the pipe to a temporary file: %w", err)
	}
	s.whole = io.NewSectionReader(spool, 0, size)
	return s.File(), s.Rewind()
}

// Rewind returns to the start of a file or a spooled pipe.
func (s *Source) Rewind() error {
	if s.whole == nil {
		return errors.New("a pipe cannot be read twice")
	}
	s.ahead = s.File()
	s.Reset(s.ahead)
	return nil
}

// Offset is how far a file or a spooled pipe has been read.
func (s *Source) Offset() int64 {
	at, _ := s.ahead.Seek(0, io.SeekCurrent) // it cannot fail
	return at - int64(s.Buffered())
}

// Skip passes over n bytes, in a file without reading them.
func (s *Source) Skip(n int64) error {
	if s.whole == nil || n <= int64(s.Buffered()) {
		_, err := io.CopyN(io.Discard, s.Reader, n)
		return err
	}
	left := s.whole.Size() - s.Offset()
	_, _ = s.ahead.Seek(s.Offset()+min(n, left), io.SeekStart) // it cannot fail
	s.Reset(s.ahead)
	if n > left {
		return io.ErrUnexpectedEOF
	}
	return nil
}

// Close frees the spool, if there is one. The file or pipe stays open.
func (s *Source) Close() error {
	if s.spool == nil {
		return nil
	}
	return s.spool.Close()
}

// ReadExactly reads n bytes. Memory grows only as they arrive, so a size that a
// damaged file states costs nothing.
func ReadExactly(r io.Reader, n int64) ([]byte, error) {
	var data []byte
	for int64(len(data)) < n {
		at := len(data)
		step := int(min(n-int64(len(data)), int64(max(len(data), 64<<10))))
		data = slices.Grow(data, step)[:at+step]
		if got, err := io.ReadFull(r, data[at:]); err != nil {
			return data[:at+got], err
		}
	}
	return data, nil
}
