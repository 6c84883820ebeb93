package jpeg

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// The Multi-Picture Format (CIPA DC-007, section 5.2) lists a file's pictures in a directory.
const (
	indexPrefix = "MPF\x00"

	tagPictureCount = 0xB001
	tagPictures     = 0xB002
	tagPictureIDs   = 0xB003
	pictureIDSize   = 33

	// An entry is flags and a type, a size, an offset, and the numbers of two pictures that depend on it.
	entrySize         = 16
	entrySizeAt       = 4
	entryOffsetAt     = 8
	entryDependantsAt = 12

	hasDependants = 1 << 31
	classMask     = 0xFF0000
	previewClass  = 0x010000
	gainMapClass  = 0x050000
)

// pictureIndex is the MPF segment. Its first entry is the picture that we decode.
type pictureIndex struct {
	order   ifd.ByteOrder
	tags    ifd.Directory
	entries [][]byte // none if it cannot be read
	at      int64    // in the file, of the byte-order mark, which offsets count from
}

func parseIndex(block []byte, at int64) *pictureIndex {
	index := &pictureIndex{at: at}
	if p, err := ifd.ParseBlock(block); err == nil {
		index.order = p.Order
		index.tags, _, _ = p.Directory(p.First)
	}
	if list := index.tags[tagPictures]; list.Size%entrySize == 0 {
		index.entries = slices.Collect(slices.Chunk(block[list.At:][:list.Size], entrySize))
	}
	return index
}

func (x *pictureIndex) hasClass(entry []byte, class uint32) bool {
	return x.order.Uint32(entry)&classMask == class
}

func (x *pictureIndex) isPreview(entry []byte) bool { return x.hasClass(entry, previewClass) }

// mayBeGainMap holds for no class too, since most gain maps are older than theirs.
func (x *pictureIndex) mayBeGainMap(entry []byte) bool {
	return x.hasClass(entry, gainMapClass) || x.hasClass(entry, 0)
}

func (x *pictureIndex) mayListGainMap() bool {
	return x != nil && len(x.entries) > 1 && slices.ContainsFunc(x.entries[1:], x.mayBeGainMap)
}

// piece is the segment itself, which lasts as long as any of the other pictures does.
func (x *pictureIndex) piece(segment []byte) picture.Piece {
	piece := segmentPiece(picture.Derived, "the index of pictures", markerAPP2, segment)
	piece.ID = indexID
	switch {
	case len(x.entries) < 2:
		piece.Kind = picture.Seal
	case x.mayListGainMap():
		piece.Kind = picture.GainMapIndex
	case slices.ContainsFunc(x.entries[1:], func(entry []byte) bool { return !x.isPreview(entry) }):
		piece.Kind = picture.Index
	}
	return piece
}

// region is a range of a file's bytes.
type region struct{ at, size int64 }

func (x *pictureIndex) region(entry []byte) region {
	return region{x.at + int64(x.order.Uint32(entry[entryOffsetAt:])), int64(x.order.Uint32(entry[entrySizeAt:]))}
}

// correctIndex makes a block that lies at this offset list just the pictures that were
// written, which are given by their old numbers from 0. The block keeps its size.
func correctIndex(block []byte, at int64, written map[int]region) error {
	old := parseIndex(slices.Clone(block), at)
	order, list, ids := old.order, old.tags[tagPictures], old.tags[tagPictureIDs]
	var kept []int
	newNumbers := map[uint16]uint16{} // from 1, as entries name each other
	for number := range old.entries {
		if _, ok := written[number]; ok {
			kept = append(kept, number)
			newNumbers[uint16(number+1)] = uint16(len(kept))
		}
	}
	clear(block[list.At:][:list.Size])
	for i, number := range kept {
		entry, where := block[list.At:][i*entrySize:][:entrySize], written[number]
		if where.at+where.size > math.MaxUint32 {
			return errors.New("JPEG's index of pictures holds no file over 4 GiB; add --strip")
		}
		copy(entry, old.entries[number])
		order.PutUint32(entry[entrySizeAt:], uint32(where.size))
		order.PutUint32(entry[entryOffsetAt:], uint32(max(0, where.at-at))) // the first picture's is 0
		dependants := entry[entryDependantsAt:]
		had := binary.BigEndian.Uint32(dependants) != 0
		for dependant := range slices.Chunk(dependants, 2) {
			order.PutUint16(dependant, newNumbers[order.Uint16(dependant)])
		}
		if had && binary.BigEndian.Uint32(dependants) == 0 {
			order.PutUint32(entry, order.Uint32(entry)&^hasDependants)
		}
	}
	setCount := func(f ifd.Field, each int) {
		order.PutUint32(block[f.EntryAt+4:], uint32(len(kept)*each/f.Type.Size()))
	}
	setCount(list, entrySize)
	if len(ids.Data) == len(old.entries)*pictureIDSize {
		for i, number := range kept {
			copy(block[ids.At:][i*pictureIDSize:], ids.Data[number*pictureIDSize:][:pictureIDSize])
		}
		setCount(ids, pictureIDSize)
	}
	if count := old.tags[tagPictureCount]; count.Type == ifd.Long {
		order.PutUint32(block[count.At:], uint32(len(kept)))
	}
	return nil
}
