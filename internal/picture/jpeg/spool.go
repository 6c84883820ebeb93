package jpeg

import (
	"fmt"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	chunkTokens = 1 << 16
	chunkBytes  = 2 * chunkTokens
	// chunksInMemory is 4 MiB, which makes a little over 1 MB of JPEG.
	chunksInMemory = 32
)

// tokenBuffer has an element for every uint16.
type tokenBuffer [chunkTokens]token

var spareTokens = sync.Pool{New: func() any { return new(tokenBuffer) }}

// chunk is tokens in memory, or else at a place in the spool's file.
type chunk struct {
	buffer *tokenBuffer
	at     int64
	count  int
}

// spool keeps a picture's tokens until all are counted. A scan's tables come before its data,
// and tables fitted to a sky suit the ground badly, so only waiting makes the smallest file.
// Tokens that outgrow their memory go to a temporary file, or without one to counted memory.
type spool struct {
	env      *media.Env
	hold     *media.Hold
	inMemory int64 // chunks
	file     *media.TempFile
	size     int64
	isFull   bool  // the file cannot be made, or takes no more
	err      error // from the budget
}

func (s *spool) newBuffer() *tokenBuffer {
	buffer := spareTokens.Get().(*tokenBuffer)
	s.env.Defer(func() { spareTokens.Put(buffer) })
	return buffer
}

// keep returns where the first tokens of a buffer now are, and a buffer to go on with.
func (s *spool) keep(buffer *tokenBuffer, count int) (chunk, *tokenBuffer) {
	if at := s.size; s.err != nil || s.inMemory >= chunksInMemory && s.store(buffer[:count]) {
		return chunk{at: at, count: count}, buffer
	}
	if s.inMemory++; s.inMemory > chunksInMemory {
		s.err = s.hold.Set(s.inMemory * chunkBytes)
	}
	return chunk{buffer: buffer, count: count}, s.newBuffer()
}

// store reports whether the file took the tokens.
func (s *spool) store(tokens []token) bool {
	if s.file == nil && !s.isFull {
		file, err := media.NewTempFile()
		if s.file, s.isFull = file, err != nil; err == nil {
			s.env.Defer(func() { _ = file.Close() })
		}
	}
	if !s.isFull {
		written, err := s.file.Write(media.View[byte](tokens))
		s.size, s.isFull = s.size+int64(written), err != nil
	}
	return !s.isFull
}

// tokens may be called from several goroutines, each with a scratch buffer of its own.
func (s *spool) tokens(c chunk, scratch *tokenBuffer) ([]token, error) {
	if c.buffer != nil {
		return c.buffer[:c.count], nil
	}
	if _, err := s.file.ReadAt(media.View[byte](scratch[:c.count]), c.at); err != nil {
		return nil, fmt.Errorf("reading a temporary file: %w", err)
	}
	return scratch[:c.count], nil
}
