package exif

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// A directory is a count, entries and a link (TIFF 6.0, section 2).
const (
	firstOffsetAt = 4
	countSize     = 2
	entrySize     = 12
	linkSize      = 4
	entryRoom     = 4 // for values
)

// own makes the bytes safe to change.
func (b *Block) own() {
	if !b.isCopy {
		b.data, b.isCopy = slices.Clone(b.data), true
	}
}

// tableEnd is where the entries of a directory end by its count, which may be past the block.
func (b *Block) tableEnd(at int64) int {
	return int(at) + countSize + entrySize*int(b.parser.Order.Uint16(b.data[at:]))
}

// SetOrientation makes the block show this way up, 0 and 1 both meaning upright.
func (b *Block) SetOrientation(orientation int) {
	if orientation = max(orientation, 1); orientation != max(b.first.Orientation(), 1) {
		b.Set(ifd.Directory{ifd.TagOrientation: ifd.Ints(ifd.Short, orientation)})
	}
}

// Set puts fields in the first directory. A block that has none is replaced.
func (b *Block) Set(fields ifd.Directory) {
	if b.parser == nil {
		b.data, b.isCopy = []byte("MM\x00*\x00\x00\x00\x08\x00\x00\x00\x00\x00\x00"), true
		b.parse()
	}
	b.own()
	start := int(b.parser.First) + countSize
	end := min(b.tableEnd(b.parser.First), len(b.data)-(len(b.data)-start)%entrySize)
	entries := slices.Collect(slices.Chunk(slices.Clone(b.data[start:end]), entrySize))
	order, before := b.parser.Order, len(entries)
	for _, tag := range slices.Sorted(maps.Keys(fields)) {
		entry := b.entry(tag, fields[tag])
		if at := slices.IndexFunc(entries, func(e []byte) bool { return order.Uint16(e) == tag }); at >= 0 {
			entries[at] = entry
		} else {
			entries = append(entries, entry)
		}
	}
	if len(entries) == before {
		copy(b.data[start:], slices.Concat(entries...))
	} else { // a longer directory goes at the end, so that no offset moves
		slices.SortStableFunc(entries, func(x, y []byte) int { return int(order.Uint16(x)) - int(order.Uint16(y)) })
		table := slices.Concat(order.AppendUint16(nil, uint16(len(entries))), slices.Concat(entries...), order.AppendUint32(nil, uint32(b.secondAt)))
		at := b.append(table)
		order.PutUint32(b.data[firstOffsetAt:], at)
	}
	b.parse()
}

// entry is a field's entry. Values that do not fit in it go at the block's end.
func (b *Block) entry(tag uint16, f ifd.Field) []byte {
	order, values := b.parser.Order, slices.Clone(f.Data)
	if order == binary.BigEndian && tag != ifd.TagIPTC {
		media.SwapBytes(values, min(f.Type.Size(), ifd.Long.Size())) // a Rational is two of those
	}
	entry := order.AppendUint32(order.AppendUint16(order.AppendUint16(nil, tag), uint16(f.Type)), uint32(f.Count()))
	if len(values) > entryRoom {
		return order.AppendUint32(entry, b.append(values))
	}
	return slices.Concat(entry, values, make([]byte, entryRoom-len(values)))
}

// append adds bytes at an even offset, which it returns.
func (b *Block) append(data []byte) uint32 {
	b.data = append(append(b.data, make([]byte, len(b.data)%2)...), data...)
	return uint32(len(b.data) - len(data))
}

// SetSize corrects whichever tags state the picture's size.
func (b *Block) SetSize(width, height int) {
	correct := func(d ifd.Directory, tag uint16, size int) {
		if d.Int(tag, size) != size {
			b.own()
			copy(b.data[d[tag].EntryAt:], b.entry(tag, ifd.Ints(ifd.Long, size)))
		}
	}
	correct(b.first, ifd.TagWidth, width)
	correct(b.first, ifd.TagHeight, height)
	correct(b.details(), tagPixelsWide, width)
	correct(b.details(), tagPixelsHigh, height)
	b.parse()
}

// RemovePlaces removes the tags that point at a place in the picture.
func (b *Block) RemovePlaces() { b.removeDetails(tagSubjectArea, tagSubjectLocation) }

// removeDetails removes tags from the Exif directory.
func (b *Block) removeDetails(tags ...uint16) {
	for _, tag := range tags {
		if f, ok := b.details()[tag]; ok {
			b.remove(b.first[ifd.TagExif].Int(0), f)
		}
	}
}

// RemoveXMP removes the packet that some programs put in the first directory, and wipes its bytes.
func (b *Block) RemoveXMP() { b.wipe(tagXMP) }

// wipe removes a field of the first directory, with its bytes.
func (b *Block) wipe(tag uint16) {
	if f, ok := b.first[tag]; ok {
		b.remove(b.parser.First, f)
		if f.Size > entryRoom {
			clear(b.data[f.At:][:f.Size])
			b.parse()
		}
	}
}

// remove closes a directory up over one of its entries.
func (b *Block) remove(directoryAt int64, f ifd.Field) {
	b.own()
	rest := b.data[f.EntryAt:min(b.tableEnd(directoryAt)+linkSize, len(b.data))]
	clear(rest[copy(rest, rest[entrySize:]):])
	count := b.data[directoryAt:]
	b.parser.Order.PutUint16(count, b.parser.Order.Uint16(count)-1)
	b.parse()
}

// Shrink lays the block out afresh in so many bytes, without its thumbnail. It leaves
// out the largest fields until the rest fit, and reports whether all did.
func (b *Block) Shrink(room int) (isWhole bool) {
	type candidate struct {
		in  ifd.Directory
		tag uint16
	}
	var fields []candidate
	size := len(ifd.Block(b.first))
	for _, d := range []ifd.Directory{b.first, b.details(), b.first[ifd.TagGPS].Inner} {
		for _, tag := range slices.Sorted(maps.Keys(d)) {
			fields = append(fields, candidate{d, tag})
		}
	}
	slices.SortStableFunc(fields, func(x, y candidate) int { return len(y.in[y.tag].Data) - len(x.in[x.tag].Data) })
	isWhole = size <= room && !b.isDamaged
	for ; size > room && len(fields) > 0; fields = fields[1:] {
		size -= len(fields[0].in[fields[0].tag].Data)
		delete(fields[0].in, fields[0].tag)
	}
	orientation := b.first.Orientation()
	if b.data, b.isCopy = ifd.Block(b.first), true; len(b.data) > room || len(b.first) == 0 {
		b.data = nil
	}
	b.parse()
	b.SetOrientation(orientation)
	return isWhole
}
