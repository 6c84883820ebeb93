package exif

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// span is a range of the block's bytes.
type span struct{ start, end int64 }

func (s span) overlaps(other span) bool { return s.start < other.end && other.start < s.end }

// RemovePreviews removes the thumbnail's directory, and wipes the bytes of the thumbnail
// and of every other JPEG picture in the block, such as a maker note's.
func (b *Block) RemovePreviews() {
	if b.parser == nil {
		return
	}
	inUse := b.spansOf(b.parser.First, b.first)
	wiped := b.unlinkThumbnail(inUse)
	for _, preview := range findJPEGs(b.data) {
		b.own()
		clear(b.data[preview.start:preview.end])
		b.clearLength(preview.end - preview.start)
		wiped = append(wiped, preview)
	}
	// What ends the block can go altogether. Elsewhere its zeros keep the offsets true.
	slices.SortFunc(wiped, func(x, y span) int { return int(y.start - x.start) })
	for _, s := range wiped {
		end := int64(len(b.data))
		if s.start >= end || len(bytes.Trim(b.data[min(s.end, end):], "\x00\xff")) > 0 || slices.ContainsFunc(inUse, span{s.start, end}.overlaps) {
			break
		}
		b.data = b.data[:s.start]
	}
	if b.isCopy {
		b.parse()
	}
}

// spansOf lists the bytes that a directory and those inside it take.
func (b *Block) spansOf(at int64, d ifd.Directory) []span {
	spans := []span{{0, firstOffsetAt + linkSize}, {at, int64(b.tableEnd(at) + linkSize)}}
	for _, f := range d {
		if f.Size > entryRoom {
			spans = append(spans, span{f.At, f.At + f.Size})
		}
		if f.Inner != nil {
			spans = append(spans, b.spansOf(f.Int(0), f.Inner)...)
		}
	}
	return spans
}

// unlinkThumbnail removes IFD1, and returns what it wiped. A false offset wipes nothing in use.
func (b *Block) unlinkThumbnail(inUse []span) (wiped []span) {
	if b.secondAt == 0 {
		return nil
	}
	second, _, _ := b.parser.Directory(b.secondAt)
	var parts []span
	for _, tags := range [][2]uint16{{tagThumbnailAt, tagThumbnailSize}, {ifd.TagStripOffsets, ifd.TagStripSizes}} {
		offsets, sizes := second[tags[0]], second[tags[1]]
		for i := range min(offsets.Count(), maxThumbnailStrips) {
			start := min(offsets.Int(i), int64(len(b.data)))
			parts = append(parts, span{start, start + min(sizes.Int(i), int64(len(b.data))-start)})
		}
	}
	b.own()
	clear(b.data[b.tableEnd(b.parser.First):][:linkSize])
	for _, part := range parts {
		if part.start < part.end && !slices.ContainsFunc(inUse, part.overlaps) {
			clear(b.data[part.start:part.end])
			wiped = append(wiped, part)
		}
	}
	return wiped
}

// maxThumbnailStrips is more than a thumbnail has rows.
const maxThumbnailStrips = 512

// clearLength makes the maker note say that a preview of this size is empty. Makers give
// it different tags, but each stores it as one LONG.
func (b *Block) clearLength(size int64) {
	note := b.details()[ifd.TagMakerNote]
	data := b.data[note.At:][:note.Size]
	for _, order := range []ifd.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		entry := order.AppendUint32(order.AppendUint32(order.AppendUint16(nil, uint16(ifd.Long)), 1), uint32(size))
		if at := bytes.Index(data, entry); at >= 0 {
			clear(data[at+len(entry)-entryRoom:][:entryRoom])
		}
	}
}

// maxPreviews bounds the search. Cameras store one or two.
const maxPreviews = 64

func findJPEGs(data []byte) (found []span) {
	for at, tries := 0, 0; tries < maxPreviews; tries++ {
		start := bytes.Index(data[at:], []byte("\xFF\xD8\xFF"))
		if start < 0 {
			break
		}
		at += start
		size := JPEGSize(data[at:])
		if size > 0 {
			found = append(found, span{int64(at), int64(at + size)})
		}
		at += max(size, 1)
	}
	return found
}

// JPEGSize is the length of the whole JPEG picture that data starts with, or 0.
func JPEGSize(data []byte) int {
	const markerSize, startOfScan = 2, 0xDA
	for at := markerSize; at+2*markerSize <= len(data) && data[at] == 0xFF; {
		marker := data[at+1]
		at += markerSize + int(binary.BigEndian.Uint16(data[at+markerSize:]))
		if marker == startOfScan && at < len(data) {
			if end := bytes.Index(data[at:], []byte("\xFF\xD9")); end >= 0 {
				return at + end + markerSize
			}
			break
		}
	}
	return 0
}
