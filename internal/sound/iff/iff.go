// Package iff walks and writes the chunks that WAV and AIFF are both made of, and
// accounts for those that both formats know.
package iff

import (
	"encoding/binary"
	"iter"
	"slices"
)

// HeaderSize is the length of a chunk's name and size.
const HeaderSize = 8

// Chunk is one chunk, without its padding.
type Chunk struct {
	ID   string
	Data []byte
	Late bool // it stands behind the samples
}

// Order is a byte order.
type Order interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// Append adds chunks to a file.
func Append(file []byte, order Order, chunks ...Chunk) []byte {
	size := 0
	for _, c := range chunks {
		size += HeaderSize + len(c.Data) + 1
	}
	file = slices.Grow(file, size)
	for _, c := range chunks {
		file = order.AppendUint32(append(file, c.ID...), uint32(len(c.Data)))
		file = append(append(file, c.Data...), make([]byte, len(c.Data)%2)...)
	}
	return file
}

// Find returns the data of the first chunk with this name, or nil.
func Find(chunks []Chunk, id string) []byte {
	for _, c := range chunks {
		if c.ID == id {
			return c.Data
		}
	}
	return nil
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

// startsWithPadding reports whether what follows a chunk of odd size starts with the byte
// that should pad it. Some writers leave that out, or fill it with anything.
func startsWithPadding(next []byte, order Order) bool {
	if len(next) <= HeaderSize || !IsID(next) {
		return len(next) > 0
	}
	return IsID(next[1:]) && order.Uint32(next[4:]) >= order.Uint32(next[5:])
}

// Items yields the chunks inside a list, which share its memory. If the list ends in
// something that is neither a chunk nor zeros, that comes last, with no ID.
func Items(list []byte, order Order) iter.Seq[Chunk] {
	return func(yield func(Chunk) bool) {
		for len(list) >= HeaderSize && IsID(list) && int64(order.Uint32(list[4:])) <= int64(len(list)-HeaderSize) {
			end := HeaderSize + int(order.Uint32(list[4:]))
			if !yield(Chunk{ID: string(list[:4]), Data: list[HeaderSize:end]}) {
				return
			}
			list = list[end:]
			if end%2 == 1 && startsWithPadding(list, order) {
				list = list[1:]
			}
		}
		if slices.ContainsFunc(list, func(b byte) bool { return b != 0 }) {
			yield(Chunk{Data: list})
		}
	}
}
