package ifd

import (
	"encoding/binary"
	"maps"
	"slices"
)

// Encoder lays out a chain of directories and their values, little-endian. A large
// value that several have as one slice is stored once.
type Encoder struct {
	form   Form
	base   int64
	data   []byte
	first  int64
	linkAt int // in data, of the last directory's link to the next
	stored map[identity]int64
}

// NewEncoder returns an Encoder whose bytes are to lie at base in their file.
func NewEncoder(form Form, base int64) *Encoder {
	return &Encoder{form: form, base: base, data: make([]byte, base%2), stored: map[identity]int64{}}
}

// Block returns a whole EXIF block, or the like, that has one directory.
func Block(d Directory) []byte {
	e := NewEncoder(Classic, int64(len(Classic.Magic)+Long.Size()))
	e.Add(d)
	return append(e.Header(), e.Bytes()...)
}

// Add puts a directory at the end of the chain.
func (e *Encoder) Add(d Directory) {
	at := e.append(d)
	if e.first == 0 {
		e.first = at
	} else {
		copy(e.data[e.linkAt:], e.appendOffset(nil, at))
	}
	e.linkAt = len(e.data) - e.form.OffsetType.Size()
}

// Header is the start of the file.
func (e *Encoder) Header() []byte { return e.appendOffset([]byte(e.form.Magic), e.first) }

// Bytes is what lies at base.
func (e *Encoder) Bytes() []byte { return e.data }

func (e *Encoder) end() int64 { return e.base + int64(len(e.data)) }

func (e *Encoder) appendOffset(data []byte, value int64) []byte {
	return appendInt(data, value, e.form.OffsetType.Size())
}

// append adds a directory's values and then its entries, and returns the offset of those.
func (e *Encoder) append(d Directory) (at int64) {
	room := e.form.OffsetType.Size()
	table := appendInt(nil, int64(len(d)), e.form.countType.Size())
	for _, tag := range slices.Sorted(maps.Keys(d)) {
		f := d[tag]
		if f.Inner != nil && e.form == Big {
			f = Ints(Pointer8, e.append(f.Inner))
		} else if f.Inner != nil {
			f = Ints(Long, e.append(f.Inner))
		}
		table = binary.LittleEndian.AppendUint16(table, tag)
		table = binary.LittleEndian.AppendUint16(table, uint16(f.Type))
		table = e.appendOffset(table, int64(f.Count()))
		if len(f.Data) <= room {
			table = append(append(table, f.Data...), make([]byte, room-len(f.Data))...)
		} else {
			table = e.appendOffset(table, e.store(tag, f))
		}
	}
	at = e.end()
	e.data = e.appendOffset(append(e.data, table...), 0)
	return at
}

func (e *Encoder) store(tag uint16, f Field) (at int64) {
	if at, ok := e.stored[identityOf(f.Data)]; ok {
		return at
	}
	at = e.end()
	if len(f.Data) >= LeastShared {
		e.stored[identityOf(f.Data)] = at
	}
	e.data = append(e.data, f.Data...)
	if tag == TagMakerNote {
		moveMakerNote(e.data[at-e.base:], f.At, at)
	}
	e.data = append(e.data, make([]byte, len(f.Data)%2)...)
	return at
}
