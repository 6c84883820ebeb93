// Package iff walks and writes the chunks that WAV and AIFF are both made of.
package iff

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
)

// Chunk is one chunk, without its padding.
type Chunk struct {
	ID   string
	Data []byte
}

// IsID3 reports whether the chunk holds an ID3 tag.
func (c Chunk) IsID3() bool { return strings.EqualFold(c.ID, "id3 ") }

// Order is a byte order.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Append adds chunks to a file.
func Append(file []byte, order Order, chunks ...Chunk) []byte {
	for _, c := range chunks {
		file = order.AppendUint32(append(file, c.ID...), uint32(len(c.Data)))
		file = append(append(file, c.Data...), make([]byte, len(c.Data)%2)...)
	}
	return file
}

// IsID reports whether data starts with what could name a chunk.
func IsID(data []byte) bool {
	for i := range 4 {
		if i >= len(data) || data[i] < ' ' || data[i] > '~' || data[0] == ' ' {
			return false
		}
	}
	return true
}

// Walker reads chunks in order.
type Walker struct {
	Source *media.Source
	Order  Order
	Format string
	At     int64 // in the file
	total  int64
}

// Next reads a chunk's header. It returns io.EOF where no chunk begins.
func (w *Walker) Next() (id string, size int64, err error) {
	head, err := w.Source.Peek(8)
	if err != nil || !IsID(head) {
		return "", 0, cmp.Or(err, io.EOF)
	}
	id, size, w.At = string(head[:4]), int64(w.Order.Uint32(head[4:])), w.At+8
	_, err = w.Source.Discard(8)
	return id, size, err
}

// Read returns the rest of a chunk, which counts as metadata.
func (w *Walker) Read(size int64) ([]byte, error) {
	w.total += size + 32
	if w.total > media.MaxMetadata {
		return nil, media.CheckMetadata(w.total)
	}
	data, err := media.ReadExactly(w.Source, size)
	w.Passed(size)
	return data, media.CutShort(w.Format, err)
}

// Passed follows the reading of a chunk's data, and passes the padding of an odd one.
// Some writers leave that out, or fill it with anything.
func (w *Walker) Passed(size int64) {
	w.At += size
	next, _ := w.Source.Peek(9)
	if size%2 == 0 || len(next) == 0 {
		return
	}
	unpadded := len(next) == 9 && IsID(next) && (!IsID(next[1:]) || w.Order.Uint32(next[4:]) < w.Order.Uint32(next[5:]))
	if !unpadded {
		_, _ = w.Source.Discard(1) // it was peeked
		w.At++
	}
}

// maxPadding is the most zeros that may end a file. More may be sound that its size left out.
const maxPadding = 256

// rest reads the chunks that are left. It stops at damage, and says so with false,
// because the sound before it is whole.
func (w *Walker) rest() (chunks []Chunk, whole bool, err error) {
	for {
		head, _ := w.Source.Peek(4)
		if len(head) == 4 && (string(head[:3]) == "TAG" || string(head[:3]) == "ID3" && head[3] < ' ') {
			return chunks, false, nil // a tag that was glued on outside the container
		}
		id, size, err := w.Next()
		if errors.Is(err, io.EOF) {
			rest, err := w.Source.Peek(maxPadding)
			return chunks, errors.Is(err, io.EOF) && len(bytes.Trim(rest, "\x00")) == 0, nil
		}
		var data []byte
		if err == nil && w.Source.File() != nil && size > w.Source.File().Size()-w.Source.Offset() {
			return chunks, false, nil
		} else if err == nil {
			data, err = w.Read(size)
		}
		if errors.Is(err, media.ErrDamaged) {
			return chunks, false, nil
		} else if err != nil {
			return nil, false, err
		}
		chunks = append(chunks, Chunk{id, data})
	}
}

// Tail reads the chunks behind the sound, and warns if they end in damage.
func (w *Walker) Tail(env *media.Env) ([]Chunk, error) {
	chunks, whole, err := w.rest()
	if err == nil && !whole {
		env.Lose(media.LostDamaged, "what follows the sound is cut short or is no chunk, and is dropped")
	}
	return chunks, err
}

// After returns a Walker over a file's chunks behind size bytes of data that start here.
func (w *Walker) After(size int64) *Walker {
	file := w.Source.File()
	start := min(w.Source.Offset()+size, file.Size())
	later := &Walker{Source: media.FromFile(io.NewSectionReader(file, start, file.Size()-start), file.Size()-start), Order: w.Order, Format: w.Format, At: w.At, total: w.total}
	later.Passed(size)
	return later
}

// Split returns the chunks inside a list, as far as they are whole.
func Split(data []byte, order Order) []Chunk {
	chunks, _, _ := (&Walker{Source: media.FromBytes(data), Order: order}).rest()
	return chunks
}
