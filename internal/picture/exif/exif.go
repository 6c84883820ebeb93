// Package exif reads and edits an EXIF block, which starts at its TIFF byte-order mark.
// An edit leaves every other byte where it is, because maker notes hold offsets that
// only their makers know in full. It decides nothing.
package exif

import (
	"errors"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// Tags, from Exif 2.32, section 4.6.
const (
	tagThumbnailAt     = 513
	tagThumbnailSize   = 514
	tagPositioning     = 531
	tagXMP             = 700
	tagVersion         = 36864
	tagComponents      = 37121
	tagSubjectArea     = 37396
	tagFlashpixVersion = 40960
	tagColourSpace     = 40961
	tagPixelsWide      = 40962
	tagPixelsHigh      = 40963
	tagSubjectLocation = 41492
)

// Block is a parsed block. Its edits never change the bytes that it was parsed from.
type Block struct {
	data   []byte
	isCopy bool // data is the Block's own

	parser    *ifd.Parser   // nil if there is no directory
	first     ifd.Directory // IFD0
	secondAt  int64
	isDamaged bool
}

// Parse reads all that it can of a block, which may be empty.
func Parse(data []byte) *Block {
	b := &Block{data: data}
	b.parse()
	return b
}

func (b *Block) parse() {
	b.parser, b.first, b.secondAt = nil, nil, 0
	if len(b.data) == 0 {
		return
	}
	p, err := ifd.ParseBlock(b.data)
	if err == nil {
		b.first, b.secondAt, err = p.Directory(p.First)
	}
	if b.first == nil {
		b.isDamaged = true
		return
	}
	b.parser = p
	// Some writers end the block before the link to a next directory, which harms nothing.
	isCut := err != nil && (!errors.Is(err, media.ErrDamaged) || b.tableEnd(p.First) > len(b.data))
	b.isDamaged = b.isDamaged || isCut || len(p.Skipped) > 0
}

// Bytes is the block as it now stands.
func (b *Block) Bytes() []byte { return b.data }

// Tags is the first directory, with those inside it. The caller may keep it.
func (b *Block) Tags() ifd.Directory { return b.first }

// IsDamaged reports whether any of the block could not be read.
func (b *Block) IsDamaged() bool { return b.isDamaged }

// IsUnreadable reports whether there are bytes, but no directory.
func (b *Block) IsUnreadable() bool { return len(b.data) > 0 && b.parser == nil }

func (b *Block) details() ifd.Directory { return b.first[ifd.TagExif].Inner }

// Resolution is the zero value if the block has none.
func (b *Block) Resolution() picture.Resolution { return b.first.Resolution() }

// XMP is the packet that some programs put in the first directory.
func (b *Block) XMP() []byte { return b.first[tagXMP].Data }

// HasMakerNote reports whether a camera has left its private record.
func (b *Block) HasMakerNote() bool { return b.details().Has(ifd.TagMakerNote) }

// formalTags say only how the picture or the block is stored.
var formalTags = []uint16{
	ifd.TagWidth, ifd.TagHeight, ifd.TagOrientation, ifd.TagXResolution, ifd.TagYResolution, ifd.TagResolutionUnit, tagPositioning,
	ifd.TagExif, ifd.TagInterop, tagVersion, tagComponents, tagFlashpixVersion, tagColourSpace, tagPixelsWide, tagPixelsHigh,
}

// HasContent reports whether the block says more than how the picture is stored.
func (b *Block) HasContent() bool {
	for _, d := range []ifd.Directory{b.first, b.details()} {
		for tag := range d {
			if !slices.Contains(formalTags, tag) {
				return true
			}
		}
	}
	return false
}

// Orientation returns 1 to 8, or 0 if the block has no valid orientation.
func Orientation(block []byte) int { return Parse(block).first.Orientation() }

// WithOrientation returns a block that shows the given orientation, making one if it must.
func WithOrientation(block []byte, orientation int) []byte {
	b := Parse(block)
	b.SetOrientation(orientation)
	return b.data
}
