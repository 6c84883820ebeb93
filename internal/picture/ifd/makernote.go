package ifd

import (
	"bytes"
	"encoding/binary"
	"slices"
)

// absoluteNotes are the maker notes whose offsets count from the start of the file, with
// where their directory lies. Other makers count from the note, which can lie anywhere.
var absoluteNotes = []struct {
	prefix      string
	directoryAt int
}{
	{"SONY ", 12}, {"Panasonic\x00", 12}, {"OLYMP\x00", 8}, {"EPSON\x00", 8}, {"SANYO\x00", 8}, {"Nikon\x00\x01", 8},
	{"LEICA\x00\x00\x00", 8}, {"Ricoh\x00", 8}, {"RICOH\x00\x00", 8}, {"SIGMA\x00", 10}, {"AOC\x00", 6}, {"QVC\x00", 6},
	{"", 0}, // Canon, Minolta and others
}

// moveMakerNote corrects the offsets in a note that has moved in its file. It leaves
// alone a note whose directory it cannot recognise by where its values lie.
func moveMakerNote(note []byte, from, to int64) {
	for _, kind := range absoluteNotes {
		if !bytes.HasPrefix(note, []byte(kind.prefix)) {
			continue
		}
		for _, order := range []ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if offsets := absoluteOffsets(note, kind.directoryAt, from, order); offsets != nil {
				for _, offset := range offsets {
					order.PutUint32(offset, order.Uint32(offset)+uint32(to-from))
				}
				return
			}
		}
	}
}

// absoluteOffsets lists the places in a note that point into it, if it lies at from.
func absoluteOffsets(note []byte, directoryAt int, from int64, order ByteOrder) (offsets [][]byte) {
	tableAt := directoryAt + Short.Size()
	if len(note) < tableAt {
		return nil
	}
	tableEnd := tableAt + int(order.Uint16(note[directoryAt:]))*Classic.entrySize()
	if tableEnd > len(note) {
		return nil
	}
	for entry := range slices.Chunk(note[tableAt:tableEnd], Classic.entrySize()) {
		size := int64(Type(order.Uint16(entry[2:])).Size()) * int64(order.Uint32(entry[entryCountAt:]))
		offset := entry[Classic.entryValuesAt():]
		switch inNote := int64(order.Uint32(offset)) - from; {
		case size <= int64(len(offset)) || order.Uint32(offset) == 0:
		case inNote < int64(tableEnd):
			return nil
		case inNote < int64(len(note)):
			offsets = append(offsets, offset)
		}
	}
	// Canon ends its notes with a TIFF header that says where they were put.
	footer := note[max(tableEnd, len(note)-8):]
	if len(footer) == 8 && order.Uint16(footer[2:]) == '*' && int64(order.Uint32(footer[4:])) == from {
		offsets = append(offsets, footer[4:])
	}
	return offsets
}
