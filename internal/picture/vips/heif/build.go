package heif

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
)

// The numbers of a built file have the short forms, which every reader knows.
const (
	maxItems     = math.MaxUint16
	maxDistinct  = math.MaxInt16 // properties
	maxDataBytes = math.MaxUint32 - 2*media.MaxMetadata
)

// layout numbers the items of a file that is being built, from 1.
type layout struct {
	items []*item
	ids   map[*item]int
}

// build makes a file of items, which refer only to each other and have at most so many bytes.
func build(fileType []byte, items []*item, primary *item, mostBytes int64) (io.Reader, error) {
	l := layout{items, map[*item]int{}}
	var size int64
	var data []io.Reader
	for i, it := range items {
		l.ids[it], size, data = i+1, size+it.size(), append(data, it.data())
	}
	properties, distinct := l.properties()
	if len(items) > maxItems || distinct > maxDistinct || size > min(mostBytes, maxDataBytes) {
		return nil, media.OverLimit("65,535 items and 4 GiB in a HEIF, whose items share few bytes")
	}
	handler := fullBox("hdlr", 0, 0, long(0), []byte("pict"), make([]byte, 13))
	rest := slices.Concat(l.list(), l.references(), properties)
	head := func(dataAt int) []byte {
		meta := fullBox("meta", 0, 0, handler, fullBox("pitm", 0, 0, short(l.ids[primary])), l.locations(int64(dataAt)), rest)
		return slices.Concat(bmff.Box("ftyp", fileType), meta, long(bmff.HeaderSize+size), []byte("mdat"))
	}
	return io.MultiReader(slices.Insert(data, 0, io.Reader(bytes.NewReader(head(len(head(0))))))...), nil
}

func short(n int) []byte { return binary.BigEndian.AppendUint16(nil, uint16(n)) }

func long(n int64) []byte { return binary.BigEndian.AppendUint32(nil, uint32(n)) }

func fullBox(kind string, version, flags byte, parts ...[]byte) []byte {
	return bmff.Box(kind, []byte{version, 0, 0, flags}, slices.Concat(parts...))
}

func (l layout) locations(at int64) []byte {
	const longOffsetsAndLengths = 0x4400
	parts := [][]byte{short(longOffsetsAndLengths), short(len(l.items))}
	for _, it := range l.items {
		parts = append(parts, short(l.ids[it]), short(inFile))
		if size := it.size(); size == 0 {
			parts = append(parts, short(0))
		} else {
			parts = append(parts, short(1), long(at), long(size))
			at += size
		}
	}
	return fullBox("iloc", 0, 0, parts...)
}

func (l layout) list() []byte {
	parts := [][]byte{short(len(l.items))}
	for _, it := range l.items {
		var flags byte
		if it.isHidden {
			flags = 1
		}
		text := it.kind + it.name + "\x00"
		if it.contentType != "" {
			text += it.contentType + "\x00"
		}
		parts = append(parts, fullBox("infe", 2, flags, short(l.ids[it]), short(0), []byte(text)))
	}
	return fullBox("iinf", 0, 0, parts...)
}

func (l layout) references() []byte {
	var boxes [][]byte
	for _, it := range l.items {
		for _, r := range it.references {
			parts := [][]byte{short(l.ids[it]), short(len(r.to))}
			for _, to := range r.to {
				parts = append(parts, short(l.ids[to]))
			}
			boxes = append(boxes, bmff.Box(r.kind, parts...))
		}
	}
	if boxes == nil {
		return nil
	}
	return fullBox("iref", 0, 0, boxes...)
}

// properties stores each one once.
func (l layout) properties() (box []byte, distinct int) {
	var boxes [][]byte
	places := map[*property]int{} // from 1
	described := slices.DeleteFunc(slices.Clone(l.items), func(it *item) bool { return len(it.properties) == 0 })
	for _, it := range described {
		for _, p := range it.properties {
			if places[p.property] == 0 {
				boxes = append(boxes, bmff.Box(p.kind, p.body))
				places[p.property] = len(boxes)
			}
		}
	}
	entrySize := 1
	if len(boxes) > math.MaxInt8 {
		entrySize = 2
	}
	entries := long(int64(len(described)))
	for _, it := range described {
		entries = append(append(entries, short(l.ids[it])...), byte(len(it.properties)))
		for _, p := range it.properties {
			entry := short(places[p.property])[2-entrySize:]
			if p.isEssential {
				entry[0] |= 0x80
			}
			entries = append(entries, entry...)
		}
	}
	return bmff.Box("iprp", bmff.Box("ipco", boxes...), fullBox("ipma", 0, byte(entrySize-1), entries)), len(boxes)
}
