// Package bmff reads and makes the boxes of ISO/IEC 14496-12, which MP4, HEIF and JPEG XL
// share. It does not know what any kind of box means.
package bmff

import (
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"slices"
)

// The sizes of what starts a box.
const (
	HeaderSize     = 8
	LongHeaderSize = 16
	VersionSize    = 4 // with the flags, at the start of a "full" box
)

var be = binary.BigEndian

// ParseHeader returns a size of 0 if no box starts here. Room is what is left for it.
func ParseHeader(head []byte, room int64) (kind string, header, size int64) {
	if len(head) < HeaderSize {
		return "", 0, 0
	}
	kind, header, size = string(head[4:HeaderSize]), HeaderSize, int64(be.Uint32(head))
	if size == 0 {
		size = room
	} else if size == 1 && len(head) >= LongHeaderSize {
		header, size = LongHeaderSize, int64(be.Uint64(head[HeaderSize:]))
	}
	if size < header {
		return "", 0, 0
	}
	return kind, header, size
}

// Children yields each box's kind and body, as far as they make sense.
func Children(data []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for rest := data; ; {
			kind, header, size := ParseHeader(rest, int64(len(rest)))
			if size == 0 || size > int64(len(rest)) || !yield(kind, rest[header:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// Find gives the body of the first box down a path, or nil.
func Find(data []byte, path ...string) []byte {
	if len(path) == 0 {
		return data
	}
	for kind, body := range Children(data) {
		if kind == path[0] {
			return Find(body, path[1:]...)
		}
	}
	return nil
}

// Box makes one whose body is the parts.
func Box(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(be.AppendUint32(nil, uint32(HeaderSize+len(body))), []byte(kind), body)
}

// From is what lies behind an offset, if anything does.
func From(data []byte, offset int) []byte { return data[min(offset, len(data)):] }

// Number reads a field of so many bytes, or gives 0 if the data ends before.
func Number(data []byte, offset, size int) (value int64) {
	if offset+size > len(data) {
		return 0
	}
	for _, b := range data[offset:][:size] {
		value = value<<8 | int64(b)
	}
	return value
}

// Placed is a box in a file.
type Placed struct {
	Kind        string // "" if no box starts there
	BodyAt, End int64
	IsCut       bool // it claims more than the file has, and End is the file's
}

// At reads the header of the box at an offset within a file.
func At(file *io.SectionReader, offset int64) (Placed, error) {
	head := make([]byte, LongHeaderSize)
	n, err := file.ReadAt(head, offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return Placed{}, err
	}
	room := file.Size() - offset
	kind, header, size := ParseHeader(head[:n], room)
	return Placed{Kind: kind, BodyAt: offset + header, End: offset + min(size, room), IsCut: size > room}, nil
}

// Body is as much of it as the file has.
func (p Placed) Body(file *io.SectionReader) *io.SectionReader {
	return io.NewSectionReader(file, p.BodyAt, p.End-p.BodyAt)
}

// HasName reports whether the kind is text, as that of a real box is.
func (p Placed) HasName() bool {
	return p.Kind != "" && !slices.ContainsFunc([]byte(p.Kind), func(b byte) bool { return b < ' ' || b > '~' })
}
