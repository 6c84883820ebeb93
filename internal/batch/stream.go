package batch

import (
	"io"
	"math"
	"os"

	"github.com/satkit-go/satkit/internal/media"
)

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
	media.WidenPipe(s.file)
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
