package tiff

import (
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// A TIFF has no end mark. It ends with the last byte that a directory points to.

const (
	// maxSpareBytes is what writers leave after their last strip, as GDAL does to check it.
	maxSpareBytes = 64
	// maxGlancedTable is the largest table that is read only to learn where its parts end.
	maxGlancedTable = 1 << 20

	tagOldJPEGAt   = 513
	tagOldJPEGSize = 514
)

// notePageEnd takes in the parts of a page whose tables are loaded.
func (r *reader) notePageEnd(p *page) {
	for i := range p.across() * p.down() * p.planes {
		r.notePart(p.partAt(i, r.file.Size()))
	}
}

// notePassedOverEnd takes in the parts of a picture that is not read.
func (r *reader) notePassedOverEnd(d ifd.Directory) {
	for _, tags := range [][2]uint16{{ifd.TagStripOffsets, ifd.TagStripSizes}, {tagTileOffsets, tagTileSizes}, {tagOldJPEGAt, tagOldJPEGSize}} {
		if max(d[tags[0]].Size, d[tags[1]].Size) > maxGlancedTable {
			r.partsEnd = r.file.Size()
			return
		}
		// A table that cannot be read explains no bytes.
		offsets, _ := r.parser.Load(tags[0], d[tags[0]])
		sizes, _ := r.parser.Load(tags[1], d[tags[1]])
		for i := range offsets.Count() {
			r.notePart(offsets.Int(i), sizes.Int(i))
		}
	}
}

func (r *reader) notePart(at, size int64) {
	if at < r.file.Size() {
		r.partsEnd = max(r.partsEnd, at+min(size, r.file.Size()-at))
	}
}

// trailing is the piece for what follows the file's end, once every page has been parsed.
// It has no Home, since a private tag may hold its offset.
func (r *reader) trailing() ([]picture.Piece, error) {
	end := max(r.partsEnd, r.parser.Reach)
	if r.file.Size()-end <= maxSpareBytes {
		return nil, nil
	}
	return picture.Trailing(r.file, end, "")
}
