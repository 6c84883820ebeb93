package tiff

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/iptc"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
)

// native is whether the source was compressed.
type native struct {
	uncompressed bool
}

func (n *native) Stripped() picture.Native { return n }

// readMetadata gives each tag its place. Unless the frame has the very values that the file
// stores, what tells of those is untrue from the start.
func readMetadata(d ifd.Directory, hasStoredValues bool) picture.Metadata {
	meta := picture.Metadata{
		ICC: d[tagICC].Data, Colour: readColour(d), XMP: d[tagXMP].Data, IPTC: iptc.Unpadded(d[ifd.TagIPTC].Data),
		Orientation: d.Orientation(), Resolution: d.Resolution(),
	}
	shared := ifd.Directory{}
	for _, tag := range slices.Sorted(maps.Keys(d)) {
		if slices.Contains(exifTags, tag) {
			shared[tag] = d[tag]
		} else if !slices.Contains(fieldTags, tag) {
			meta.Pieces = append(meta.Pieces, piecesOf(tag, d[tag], hasStoredValues)...)
		}
	}
	if len(shared) > 0 {
		meta.EXIF = ifd.Block(shared)
	}
	records, resources := photoshop.Read(d[tagPhotoshop].Data, formatName)
	meta.Pieces = append(meta.Pieces, resources...)
	if records = iptc.Unpadded(records); len(meta.IPTC) == 0 {
		meta.IPTC = records
	} else if len(records) > 0 && !bytes.Equal(records, meta.IPTC) {
		second := picture.Piece{Name: "Photoshop's own IPTC data", Home: formatName, ID: photoshop.PieceID, Data: photoshop.Write(records, nil)}
		meta.Pieces = append(meta.Pieces, second)
	}
	return meta
}

var gdalStatistic = regexp.MustCompile(`\s*<Item name="STATISTICS_[^>]*>[^<]*</Item>`)

func piecesOf(tag uint16, f ifd.Field, hasStoredValues bool) []picture.Piece {
	pieces := []picture.Piece{tagPiece(tag, f)}
	if tag == tagGDALMetadata && gdalStatistic.Match(f.Data) {
		// The whole comes second, and so takes the other's place for as long as it is true.
		whole := pieces[0]
		whole.Kind, pieces[0].Data = picture.Derived, gdalStatistic.ReplaceAll(f.Data, nil)
		if pieces = append(pieces, whole); !bytes.Contains(pieces[0].Data, []byte("<Item")) {
			pieces = pieces[1:]
		}
	}
	for i, piece := range pieces {
		if !hasStoredValues && (piece.Kind == picture.Derived || piece.Kind == picture.Calibration) {
			pieces[i].Home = ""
		}
	}
	return pieces
}

func readColour(d ifd.Directory) picture.Colour {
	white, primaries := d[tagWhitePoint], d[tagPrimaries]
	if white.Ratio(1) == 0 || primaries.Ratio(1) == 0 {
		return picture.Colour{}
	}
	points := &picture.Chromaticities{{white.Ratio(0), white.Ratio(1)}}
	for i := range 3 {
		points[1+i] = [2]float64{primaries.Ratio(2 * i), primaries.Ratio(2*i + 1)}
	}
	return picture.Colour{Chromaticities: points}
}

// metadataTags is all of a page's tags but those of its pixels.
func metadataTags(meta *picture.Metadata) ifd.Directory {
	d := ifd.Directory{}
	for tag, f := range exif.Parse(meta.EXIF).Tags() {
		// Some say of a TIFF what they do not of a JPEG: that it is a raw file, or has other pictures.
		if !describesStorage(tag) && !slices.Contains([]uint16{tagDNGVersion, tagSubIFDs, tagTransfer}, tag) {
			d[tag] = f
		}
	}
	for _, tag := range compressedOnlyTags {
		delete(d[ifd.TagExif].Inner, tag)
	}
	if len(d[ifd.TagExif].Inner) == 0 {
		delete(d, ifd.TagExif)
	}
	pieces := meta.PiecesFor(formatName)
	for _, piece := range pieces {
		if tag, kind, ok := parsePieceID(piece.ID); ok {
			d[tag] = ifd.Field{Type: kind, Data: piece.Data}
		}
	}
	for tag, f := range map[uint16]ifd.Field{
		tagICC:             {Type: ifd.Undefined, Data: meta.ICC},
		tagXMP:             {Type: ifd.Byte, Data: meta.XMP},
		tagPhotoshop:       {Type: ifd.Byte, Data: photoshop.Write(nil, pieces)},
		ifd.TagIPTC:        ifd.IPTC(meta.IPTC),
		ifd.TagDescription: description(meta.Text),
	} {
		if len(f.Data) > 0 {
			d[tag] = f
		}
	}
	if meta.Orientation > 0 {
		d[ifd.TagOrientation] = ifd.Ints(ifd.Short, meta.Orientation)
	}
	if meta.Resolution.X > 0 {
		maps.Copy(d, ifd.ResolutionTags(meta.Resolution))
	}
	return d
}

func description(texts []picture.Text) ifd.Field {
	if len(texts) == 0 {
		return ifd.Field{}
	}
	var lines []string
	for _, text := range texts {
		lines = append(lines, text.AsComment())
	}
	return ifd.Field{Type: ifd.ASCII, Data: []byte(strings.Join(lines, "\n") + "\x00")}
}
