package tiff

import (
	"encoding/binary"
	"io"
	"maps"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

// Field types (section 2).
const (
	typeByte      = 1
	typeASCII     = 2
	typeShort     = 3
	typeLong      = 4
	typeRational  = 5
	typeUndefined = 7
	typeSRational = 10
	typeIFD       = 13
	typeLong8     = 16
	typeIFD8      = 18
)

var typeSizes = [...]int{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8}

// field holds its values little-endian, or else the directory that it points to.
type field struct {
	kind  uint16
	data  []byte
	inner directory
}

// directory is an IFD, by tag.
type directory map[uint16]field

func (f field) count() int { return len(f.data) / max(1, typeSizes[f.kind]) }

// at is 0 past the end.
func (f field) at(i int) int64 {
	var value [8]byte
	if size := typeSizes[f.kind]; i < f.count() {
		copy(value[:], f.data[i*size:][:size])
	}
	return int64(binary.LittleEndian.Uint64(value[:]) &^ (1 << 63))
}

// number is a field's first value, or the default.
func (d directory) number(tag uint16, otherwise int) int {
	if d[tag].count() == 0 {
		return otherwise
	}
	return int(min(d[tag].at(0), 1<<31-1))
}

func numbers[T int | int64](kind uint16, values ...T) field {
	f := field{kind: kind}
	for _, value := range values {
		f.data = append(f.data, binary.LittleEndian.AppendUint64(nil, uint64(value))[:typeSizes[kind]]...)
	}
	return f
}

// parser reads directories from a TIFF file or an EXIF block.
type parser struct {
	file       *io.SectionReader
	bigEndian  bool
	offsetSize int
	total      int64 // bytes read so far, which bounds the work on looping links too
}

func newParser(file *io.SectionReader) (p *parser, first int64, err error) {
	p = &parser{file: file, offsetSize: 4}
	head, err := p.read(0, 8)
	if err != nil {
		return nil, 0, err
	}
	p.bigEndian = head[0] == 'M'
	if head[2]|head[3] == '+' {
		p.offsetSize = 8
	}
	head, err = p.read(int64(p.offsetSize), int64(p.offsetSize))
	return p, p.integer(head), err
}

func (p *parser) read(at, size int64) ([]byte, error) {
	if at > p.file.Size() || size > p.file.Size()-at {
		return nil, media.CutShort("TIFF", io.EOF)
	}
	p.total += size
	if p.total > media.MaxMetadata {
		return nil, media.CheckMetadata(p.total)
	}
	data, err := media.ReadExactly(io.NewSectionReader(p.file, at, size), size)
	return data, media.CutShort("TIFF", err)
}

func (p *parser) integer(data []byte) int64 {
	var value [8]byte
	copy(value[:], data)
	if p.bigEndian {
		slices.Reverse(value[:len(data)])
	}
	return int64(binary.LittleEndian.Uint64(value[:]) &^ (1 << 63))
}

func (p *parser) directory(at int64, depth int) (d directory, next int64, err error) {
	countSize, entrySize := int64(p.offsetSize*3/2-4), 4+2*p.offsetSize
	data, err := p.read(at, countSize)
	if err == nil {
		data, err = p.read(at+countSize, min(p.integer(data), 1<<20)*int64(entrySize))
	}
	if err != nil {
		return nil, 0, err
	}
	d = directory{}
	for entry := range slices.Chunk(data, entrySize) {
		tag := uint16(p.integer(entry[:2]))
		f := field{kind: uint16(p.integer(entry[2:4])), data: entry[4+p.offsetSize:]}
		if int(f.kind) >= len(typeSizes) || typeSizes[f.kind] == 0 {
			continue
		}
		unit := typeSizes[f.kind]
		if size := min(p.integer(entry[4:4+p.offsetSize]), 1<<40) * int64(unit); size <= int64(p.offsetSize) {
			f.data = f.data[:size]
		} else if tag == tagPhotoshopLayers { // which are dropped, and may be far over the limit on metadata
			f = numbers(typeByte, 1)
		} else if f.data, err = p.read(p.integer(f.data), size); err != nil {
			return nil, 0, err
		}
		if f.kind == typeRational || f.kind == typeSRational {
			unit = 4
		}
		if p.bigEndian && tag != tagIPTC { // which is bytes, although its type is LONG
			media.SwapBytes(f.data, unit)
		}
		if tag == tagExifIFD || tag == tagGPSIFD || tag == tagInteropIFD {
			// Careless editors leave these pointing nowhere, which harms no pixel.
			if depth >= 2 || f.at(0) == 0 {
				continue
			}
			f.inner, _, _ = p.directory(f.at(0), depth+1)
			if len(f.inner) == 0 {
				continue
			}
		}
		d[tag] = f
	}
	link, err := p.read(at+countSize+int64(len(data)), int64(p.offsetSize))
	if depth > 0 {
		return d, 0, nil
	}
	return d, p.integer(link), err
}

// appendTo adds the directory and its values to data, which lies at base in the file.
// The directory comes last, so data ends with the link to the next.
func (d directory) appendTo(data []byte, base int64, offsetSize int) (_ []byte, at int64) {
	offset := func(to []byte, value int64) []byte {
		return binary.LittleEndian.AppendUint64(to, uint64(value))[:len(to)+offsetSize]
	}
	entries := offset(nil, int64(len(d)))[:offsetSize*3/2-4]
	for _, tag := range slices.Sorted(maps.Keys(d)) {
		f := d[tag]
		if f.inner != nil {
			data, at = f.inner.appendTo(data, base, offsetSize)
			f = numbers(map[int]uint16{4: typeLong, 8: typeIFD8}[offsetSize], at)
		}
		entries = offset(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(entries, tag), f.kind), int64(f.count()))
		if len(f.data) <= offsetSize {
			entries = append(append(entries, f.data...), make([]byte, offsetSize-len(f.data))...)
		} else {
			entries = offset(entries, base+int64(len(data)))
			data = append(append(data, f.data...), make([]byte, len(f.data)%2)...)
		}
	}
	return offset(append(data, entries...), 0), base + int64(len(data))
}
