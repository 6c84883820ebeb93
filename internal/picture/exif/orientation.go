// Package exif reads and sets the orientation in an EXIF block, which starts at
// its TIFF byte-order mark. It leaves every other byte where it is, because
// maker notes hold offsets that nobody else can correct.
package exif

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// From TIFF 6.0, sections 2 and 8.
const (
	headerSize     = 8
	entrySize      = 12
	orientationTag = 274
	typeShort      = 3
	typeLong       = 4
)

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

// firstDirectory finds the entries of IFD0, and the link that follows them.
func firstDirectory(block []byte) (order byteOrder, entries, link []byte, ok bool) {
	switch {
	case len(block) < headerSize:
		return nil, nil, nil, false
	case bytes.HasPrefix(block, []byte("II")):
		order = binary.LittleEndian
	case bytes.HasPrefix(block, []byte("MM")):
		order = binary.BigEndian
	default:
		return nil, nil, nil, false
	}
	start := int64(order.Uint32(block[4:]))
	if start+2 > int64(len(block)) {
		return nil, nil, nil, false
	}
	rest := block[start+2:]
	size := min(int(order.Uint16(block[start:])), len(rest)/entrySize) * entrySize
	return order, rest[:size], rest[size:min(size+4, len(rest))], true
}

// Orientation returns 1 to 8, or 0 if the block has no valid orientation.
func Orientation(block []byte) int {
	order, entries, _, _ := firstDirectory(block)
	for entry := range slices.Chunk(entries, entrySize) {
		if order.Uint16(entry) != orientationTag {
			continue
		}
		value := uint32(order.Uint16(entry[8:]))
		if order.Uint16(entry[2:]) == typeLong {
			value = order.Uint32(entry[8:])
		}
		if value <= 8 {
			return int(value)
		}
	}
	return 0
}

// WithOrientation returns a block that shows the given orientation, 0 and 1 both
// meaning upright. It makes a block if one is needed, and never changes its argument.
func WithOrientation(block []byte, orientation int) []byte {
	orientation = max(orientation, 1)
	if max(Orientation(block), 1) == orientation {
		return block
	}
	block = slices.Clone(block)
	if _, _, _, ok := firstDirectory(block); !ok {
		block = []byte("MM\x00*\x00\x00\x00\x08\x00\x00\x00\x00\x00\x00")
	}
	order, entries, link, _ := firstDirectory(block)
	wanted := order.AppendUint16(order.AppendUint16(nil, orientationTag), typeShort)
	wanted = append(order.AppendUint16(order.AppendUint32(wanted, 1), uint16(orientation)), 0, 0)

	at := 0
	for entry := range slices.Chunk(entries, entrySize) {
		if order.Uint16(entry) == orientationTag {
			copy(entry, wanted)
			return block
		}
		if order.Uint16(entry) < orientationTag {
			at += entrySize
		}
	}
	// A longer directory goes at the end, so that no offset moves.
	count := order.AppendUint16(nil, uint16(len(entries)/entrySize+1))
	directory := slices.Concat(count, entries[:at], wanted, entries[at:], link, make([]byte, 4-len(link)))
	block = append(block, make([]byte, len(block)%2)...)
	order.PutUint32(block[4:], uint32(len(block)))
	return append(block, directory...)
}
