package gif

import (
	"bufio"
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
)

const maxSubBlock = 255

// subBlocks reads the data of a run of sub-blocks (section 15). A cut is io.ErrUnexpectedEOF.
type subBlocks struct {
	src   *media.Source
	left  int
	ended bool
}

func (s *subBlocks) sourceByte() (byte, error) {
	b, err := s.src.ReadByte()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return b, err
}

func (s *subBlocks) begin() error {
	size, err := s.sourceByte()
	s.left, s.ended = int(size), err == nil && size == 0
	return err
}

func (s *subBlocks) ReadByte() (byte, error) {
	if s.left == 0 && !s.ended {
		if err := s.begin(); err != nil {
			return 0, err
		}
	}
	if s.ended {
		return 0, io.EOF
	}
	s.left--
	return s.sourceByte()
}

func (s *subBlocks) Read(data []byte) (n int, err error) {
	for ; n < len(data); n++ {
		if data[n], err = s.ReadByte(); err != nil {
			break
		}
	}
	return n, err
}

// skip passes over the rest of the run.
func (s *subBlocks) skip() (err error) {
	for !s.ended && err == nil {
		_, _ = s.src.Discard(s.left) // what fails here fails again in begin
		err = s.begin()
	}
	return err
}

// joinSubBlocks returns the data of a whole run.
func joinSubBlocks(run []byte) []byte {
	data := make([]byte, 0, len(run))
	for run[0] != 0 {
		end := 1 + int(run[0])
		data, run = append(data, run[1:end]...), run[end:]
	}
	return data
}

func appendSubBlocks(file, data []byte) []byte {
	for len(data) > 0 {
		n := min(len(data), maxSubBlock)
		file, data = append(append(file, byte(n)), data[:n]...), data[n:]
	}
	return append(file, 0)
}

// subBlockWriter cuts a stream into sub-blocks.
type subBlockWriter struct {
	out   *bufio.Writer // which keeps its first error, so that not every write needs a check
	block [maxSubBlock]byte
	used  int
}

func (w *subBlockWriter) WriteByte(b byte) error {
	w.block[w.used] = b
	w.used++
	if w.used < maxSubBlock {
		return nil
	}
	return w.Flush()
}

func (w *subBlockWriter) Write(data []byte) (int, error) {
	for i, b := range data {
		if err := w.WriteByte(b); err != nil {
			return i, err
		}
	}
	return len(data), nil
}

// Flush ends a sub-block. With it, package lzw adds no buffer of its own.
func (w *subBlockWriter) Flush() error {
	if w.used == 0 {
		return nil
	}
	_ = w.out.WriteByte(byte(w.used))
	_, err := w.out.Write(w.block[:w.used])
	w.used = 0
	return err
}
