package tiff

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

// Tags, from appendix A and the later technical notes. Package ifd has those that EXIF shares.
const (
	tagSubfileType     = 254
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagPlanar          = 284
	tagT4Options       = 292
	tagTransfer        = 301
	tagPredictor       = 317
	tagWhitePoint      = 318
	tagPrimaries       = 319
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileSizes       = 325
	tagSubIFDs         = 330
	tagInkSet          = 332
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagXMP             = 700
	tagPhotoshop       = 34377
	tagICC             = 34675
	tagPhotoshopLayers = 37724
	tagGDALMetadata    = 42112
	tagDNGVersion      = 50706
)

// Every tag of a page is in one of the lists below, or else is a Private piece.

// pixelTags are those without which the pixels cannot be read right.
var pixelTags = []uint16{
	ifd.TagWidth, ifd.TagHeight, tagBitsPerSample, tagCompression, tagPhotometric, tagFillOrder, ifd.TagStripOffsets,
	tagSamplesPerPixel, tagRowsPerStrip, ifd.TagStripSizes, tagPlanar, tagT4Options, tagPredictor, tagColorMap,
	tagTileWidth, tagTileHeight, tagTileOffsets, tagTileSizes, tagInkSet, tagExtraSamples, tagSampleFormat, tagJPEGTables,
}

// storageTags are the other ranges that say only how the source was stored.
var storageTags = [][2]uint16{
	{tagSubfileType, 255}, // its part in the file
	{263, 265},            // dithering
	{288, 289},            // free space
	{293, 293},            // options of T.6
	{321, 321},            // halftones
	{326, 328},            // a fax's bad lines
	{333, 337},            // inks
	{342, 346},            // ranges and clipping of samples
	{400, 405},            // the profile of a fax
	{512, 532},            // old-style JPEG and YCbCr
	{32995, 32998},        // SGI's forms of other tags
	{59932, 59932},        // Windows' padding
}

// fieldTags each have a field in picture.Metadata, or are taken apart.
var fieldTags = []uint16{
	ifd.TagOrientation, ifd.TagXResolution, ifd.TagYResolution, ifd.TagResolutionUnit, tagXMP, ifd.TagIPTC, tagICC, tagPhotoshop, tagSubIFDs,
}

// exifTags are those that EXIF's first directory shares with TIFF: the document's name, description,
// make, model, software, date, artist, computer, copyright, rating, Windows' five, and settings for printers.
var exifTags = []uint16{
	269, ifd.TagDescription, 271, 272, 305, 306, 315, 316, 33432, 18246, 18249, 40091, 40092, 40093, 40094, 40095, 50341, ifd.TagExif, ifd.TagGPS,
}

// compressedOnlyTags are those of the Exif directory that tell how a JPEG is stored (Exif 2.32, table 18).
var compressedOnlyTags = []uint16{37121, 37122, 40962, 40963}

// knownTags are pieces of other kinds than Private, or with names of their own.
var knownTags = []struct {
	tags []uint16
	kind picture.Kind
	name string
}{
	{[]uint16{280, 281, 340, 341}, picture.Derived, "the least and greatest samples"},
	{[]uint16{285}, picture.Private, "the page's name"},
	{[]uint16{286, 287, 297}, picture.Hint, "the page's position and number"},
	{[]uint16{290, 291}, picture.Calibration, "the densities of the greys"},
	{[]uint16{tagWhitePoint, tagPrimaries}, picture.Appearance, "the primaries"},
	{[]uint16{33550, 33920, 33922, 34264, 34735, 34736, 34737, 50844}, picture.Placed, "the map coordinates (GeoTIFF)"},
	{[]uint16{tagPhotoshopLayers}, picture.OtherPicture, "Photoshop's layers"},
	{[]uint16{tagGDALMetadata}, picture.Private, "GDAL's metadata"},
	{[]uint16{42113}, picture.Calibration, `the value for "no data"`},
	{[]uint16{50972, 51111, 52545}, picture.Seal, "a digest, or content credentials"},
}

// describesStorage reports a tag that says how or where the source's pixels lay.
func describesStorage(tag uint16) bool {
	return slices.Contains(pixelTags, tag) || slices.ContainsFunc(storageTags, func(r [2]uint16) bool { return tag >= r[0] && tag <= r[1] })
}

// pieceID has a tag and its type: "65000/2".
func pieceID(tag uint16, kind ifd.Type) string { return fmt.Sprintf("%d/%d", tag, kind) }

func parsePieceID(id string) (tag uint16, kind ifd.Type, ok bool) {
	before, after, _ := strings.Cut(id, "/")
	number, numberErr := strconv.ParseUint(before, 10, 16)
	code, codeErr := strconv.ParseUint(after, 10, 16)
	return uint16(number), ifd.Type(code), numberErr == nil && codeErr == nil
}

func tagPiece(tag uint16, f ifd.Field) picture.Piece {
	piece := picture.Piece{Name: fmt.Sprint("tag ", tag), ID: pieceID(tag, f.Type), Data: f.Data}
	// Layers are not read, and a transfer function has an entry for each level of the source's depth.
	if f.Type.IsPortable() && f.Inner == nil && tag != tagPhotoshopLayers && tag != tagTransfer {
		piece.Home = formatName
	}
	for _, known := range knownTags {
		if slices.Contains(known.tags, tag) {
			piece.Kind, piece.Name = known.kind, known.name
		}
	}
	return piece
}
