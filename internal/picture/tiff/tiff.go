// Package tiff reads TIFF 6.0 and BigTIFF, streaming by strips or rows of tiles,
// and writes strips.
package tiff

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const formatName = "tiff"

// Format is TIFF.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"tif", "tiff"},
	Holds: picture.HoldsGray | picture.HoldsAlpha | picture.HoldsGrayAlpha | picture.HoldsDeep | picture.HoldsPalette |
		picture.HoldsPages | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP |
		picture.HoldsIPTC | picture.HoldsText | picture.HoldsResolution,
	EXIFAsTags: true,
	Sniff: func(head []byte) bool {
		return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
	},
	Open:   open,
	Create: create,
}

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

	noPredictor         = 1
	horizontalPredictor = 2

	chunky = 1
	planar = 2

	unsignedSamples  = 1
	undefinedSamples = 4

	cmykInks     = 1
	lowBitFirst  = 2 // of tagFillOrder
	reducedCopy  = 1 // a bit of tagSubfileType
	twoWayCoding = 1 // a bit of tagT4Options
)

func damaged(cause string) error { return media.Damaged("TIFF", cause) }

func unsupported(feature string) error { return media.Unsupported("TIFF", feature) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }
