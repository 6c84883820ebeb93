// Package tiff reads TIFF 6.0 and BigTIFF, streaming by strips or rows of tiles,
// and writes strips.
package tiff

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Format is TIFF.
var Format = &picture.Format{
	Name:       "tiff",
	Extensions: []string{"tif", "tiff"},
	Holds: picture.HoldsGray | picture.HoldsAlpha | picture.HoldsGrayAlpha | picture.HoldsDeep | picture.HoldsPalette |
		picture.HoldsPages | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP |
		picture.HoldsIPTC | picture.HoldsText | picture.HoldsResolution,
	Sniff: func(head []byte) bool {
		return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
	},
	Open:   open,
	Create: create,
}

// Tags, from appendix A and the later technical notes.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagDescription     = 270
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanar          = 284
	tagT4Options       = 292
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagSubIFDs         = 330
	tagInkSet          = 332
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagXMP             = 700
	tagIPTC            = 33723
	tagExifIFD         = 34665
	tagICC             = 34675
	tagGPSIFD          = 34853
	tagPhotoshopLayers = 37724
	tagInteropIFD      = 40965
	tagDNGVersion      = 50706
)

const (
	compressionNone         = 1
	compressionHuffman      = 2
	compressionGroup3       = 3
	compressionGroup4       = 4
	compressionLZW          = 5
	compressionJPEG         = 7
	compressionDeflate      = 8
	compressionPackBits     = 32773
	compressionOlderDeflate = 32946
	compressionZstd         = 50000

	whiteIsZero      = 0
	blackIsZero      = 1
	photometricRGB   = 2
	photometricIndex = 3
	photometricInks  = 5
	photometricYCbCr = 6

	associatedAlpha = 1
	straightAlpha   = 2

	horizontalPredictor = 2
)

func damaged(cause string) error { return media.Damaged("TIFF", cause) }

func unsupported(feature string) error { return media.Unsupported("TIFF", feature) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }
