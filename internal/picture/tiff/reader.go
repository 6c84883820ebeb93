package tiff

import (
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
)

const (
	// Tiles may reach past their page, and several may share their bytes, so that a small page
	// in a small file could cost any time. Whatever is unpacked or read beyond usualExcess times
	// a page's own size is waste, of which a file may have its own size and maxWaste.
	usualExcess = 4
	maxWaste    = 1 << 30
	// maxParts bounds the strips or tiles of a page: a gigapixel has 4 million of the least size.
	maxParts = 1 << 23
)

// reader parses a page's directory only when its turn comes, so that pages take no memory.
type reader struct {
	env     *media.Env
	options picture.ReadOptions
	file    *io.SectionReader
	parser  *ifd.Parser

	pages                              []int64 // where their directories lie
	next                               int
	hasSmallerCopies, hasOtherPictures bool
	partsEnd                           int64 // of the strips and tiles so far

	rows                rowReader
	hold, jpegHold      *media.Hold
	held, waste         int64
	lastTags            ifd.Directory // those of the last page that are metadata
	lastMeta            picture.Metadata
	lastHadStoredValues bool
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	r := &reader{env: env, options: options, file: file, hold: env.NewHold(), jpegHold: env.NewHold()}
	r.rows.unpackers = &unpackers{env: env, file: file}
	if r.parser, err = ifd.NewParser(file); err != nil {
		return nil, err
	}
	head, _ := src.Peek(10)
	if err := r.survey(string(head[min(8, len(head)):]) == "CR"); err != nil {
		return nil, err
	}
	r.parser.Pool = ifd.NewPool(picture.NewTally(env))
	// Layers are dropped, and may be far over the limit on metadata. The tables are counted with their page.
	r.parser.Defers = func(tag uint16) bool {
		return slices.Contains([]uint16{tagPhotoshopLayers, ifd.TagStripOffsets, ifd.TagStripSizes, tagTileOffsets, tagTileSizes}, tag)
	}
	return r, nil
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: len(r.pages)} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if r.next == len(r.pages) {
		return picture.Frame{}, io.EOF
	}
	p, err := r.parsePage(r.pages[r.next])
	if err != nil {
		return picture.Frame{}, err
	}
	r.notePageEnd(p)
	if r.next++; r.next == len(r.pages) {
		trailing, err := r.trailing()
		if err != nil {
			return picture.Frame{}, err
		}
		p.frame.Meta.Pieces = append(slices.Clip(p.frame.Meta.Pieces), trailing...)
	}
	r.rows.page, r.rows.y = p, 0
	return p.frame, nil
}

func (r *reader) parsePage(at int64) (p *page, err error) {
	p = &page{bigEndian: r.parser.Order == binary.BigEndian}
	r.parser.Skipped = nil
	if p.tags, _, err = r.parser.Directory(at); err != nil {
		return nil, err
	}
	for _, tag := range r.parser.Skipped {
		if slices.Contains(pixelTags, tag) {
			return nil, damaged(fmt.Sprintf("tag %d, which the pixels need, is cut short or cannot be read", tag))
		}
	}
	if err := p.parseSamples(); err != nil {
		return nil, err
	}
	if err := p.parseTiling(r.options); err != nil {
		return nil, err
	}
	if err := r.loadParts(p); err != nil {
		return nil, err
	}
	if p.compression == compressionJPEG {
		p.jpeg = &jpeg.PartDecoder{
			Tables: p.tags[tagJPEGTables].Data, Width: p.tileWidth, Samples: p.samples / p.planes,
			MaxHeight: p.jpegHeight(), IsYCC: p.photometric == photometricYCbCr, Hold: r.jpegHold,
		}
	}
	p.frame.Meta, err = r.metadataOf(p)
	return p, err
}

// jpegHeight is the most rows that a JPEG part may have. A lone strip may be padded to its stated height.
func (p *page) jpegHeight() int {
	stated := p.tileHeight
	if !p.tags.Has(tagTileWidth) {
		stated = max(stated, p.tags.Int(tagRowsPerStrip, 0))
	}
	const largestUsual = 1024
	return min(stated, max(2*p.frame.Height, largestUsual))
}

// loadParts reads where a page's strips or tiles lie, and bounds what they cost.
func (r *reader) loadParts(p *page) (err error) {
	parts := p.across() * p.down() * p.planes
	switch {
	case p.offsets.Size < int64(parts*max(1, p.offsets.Type.Size())):
		return damaged("strips or tiles are missing")
	case parts > maxParts:
		return media.OverLimit(fmt.Sprintf("%d strips or tiles in a page", maxParts))
	}
	if err := r.countWaste(p, int64(p.across())*p.rowBytes(p.tileWidth)*int64(p.frame.Height)); err != nil {
		return err
	}
	if needed := p.heldBytes() + p.offsets.Size + p.sizes.Size; needed > max(r.held, leastCounted) { // buffers are kept from page to page
		if err := r.hold.Set(needed); err != nil {
			return err
		}
		r.held = needed
	}
	if p.offsets, err = r.parser.Load(ifd.TagStripOffsets, p.offsets); err != nil {
		return err
	}
	if p.sizes, err = r.parser.Load(ifd.TagStripSizes, p.sizes); err != nil || p.compression == compressionNone {
		return err
	}
	var packed int64
	for i := range parts {
		at, size := p.partAt(i, r.file.Size())
		if size > r.file.Size()-at {
			return media.CutShort("TIFF", io.EOF)
		}
		if p.sizes.Int(i) == 0 && p.compression != compressionJPEG { // of the rest of the file, only this is read for nothing
			size = min(size, bufferBytes)
		}
		packed += size
	}
	return r.countWaste(p, packed)
}

func (r *reader) countWaste(p *page, bytes int64) error {
	r.waste += max(0, bytes-usualExcess*p.rowBytes(p.frame.Width)*int64(p.frame.Height))
	if r.waste > maxWaste+r.file.Size() {
		return media.OverLimit(fmt.Sprintf("%d MiB of strips or tiles that lie outside their pages or overlap", maxWaste>>20))
	}
	return nil
}

// metadataOf gives pages with the same tags the same bytes.
func (r *reader) metadataOf(p *page) (picture.Metadata, error) {
	tags := maps.Clone(p.tags)
	maps.DeleteFunc(tags, func(tag uint16, _ ifd.Field) bool { return describesStorage(tag) })
	if r.lastTags == nil || !tags.Equal(r.lastTags) || p.hasStoredValues() != r.lastHadStoredValues {
		r.lastTags, r.lastHadStoredValues = tags, p.hasStoredValues()
		if err := r.checkCopied(tags); err != nil {
			return picture.Metadata{}, err
		}
		r.lastMeta = readMetadata(tags, p.hasStoredValues())
	}
	meta := r.lastMeta
	meta.Native = &native{uncompressed: p.compression == compressionNone}
	others := append(p.conversions(), r.passedOver()...)
	if len(r.parser.Skipped) > 0 {
		others = append(others, picture.Piece{Kind: picture.Damaged, Name: fmt.Sprint("tag ", r.parser.Skipped[0])})
	}
	if others != nil {
		meta.Pieces = slices.Concat(meta.Pieces, others)
	}
	if p.photometric == photometricInks {
		r.rows.inks.Settle(r.env, &meta, p.frame.Depth)
	}
	return meta, nil
}

// checkCopied bounds the values that are taken apart or copied for each page, however many
// tags and pages share their bytes.
func (r *reader) checkCopied(tags ifd.Directory) error {
	copied := valueBytes(tags) - int64(len(tags[tagICC].Data)+len(tags[tagXMP].Data))
	if err := media.CheckMetadata(copied); err != nil {
		return err
	}
	return r.parser.Spend(copied)
}

func valueBytes(d ifd.Directory) (size int64) {
	for _, f := range d {
		size += int64(len(f.Data)) + valueBytes(f.Inner)
	}
	return size
}

func (r *reader) ReadRows(rows []byte) error {
	for row := range slices.Chunk(rows, r.rows.page.frame.RowBytes()) {
		if err := r.rows.read(row); err != nil {
			return err
		}
	}
	return nil
}
