// Package bmp reads Windows and OS/2 bitmaps of 1 to 32 bits, with bit fields or
// run lengths, and writes plain ones. All but run-length files stream.
package bmp

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Format is BMP.
var Format = &picture.Format{
	Name:       "bmp",
	Extensions: []string{"bmp", "dib"},
	Holds:      picture.HoldsGray | picture.HoldsAlpha | picture.HoldsPalette | picture.HoldsICC,
	Sniff: func(head []byte) bool {
		return bytes.HasPrefix(head, []byte("BM")) && (len(head) < 18 || head[15]|head[16]|head[17] == 0)
	},
	Open:   open,
	Create: create,
}

const (
	fileHeaderSize = 14
	coreHeaderSize = 12
	infoHeaderSize = 40
	os2HeaderSize  = 64

	compressionNone           = 0
	compressionRLE8           = 1
	compressionRLE4           = 2
	compressionBitFields      = 3
	compressionAlphaBitFields = 6

	spaceSRGB     = 0x73524742 // "sRGB"
	spaceEmbedded = 0x4D424544 // "MBED"
	intentImages  = 4
)

// header is BITMAPV5HEADER. The older ones are its beginning.
type header struct {
	Size                     uint32
	Width, Height            int32
	Planes, Bits             uint16
	Compression, ImageSize   uint32
	XPerMetre, YPerMetre     int32
	Colours, Important       uint32
	Masks                    [4]uint32
	Space                    uint32
	EndpointsAndGamma        [12]uint32
	Intent                   uint32
	ProfileAt, ProfileLength uint32
	Reserved                 uint32
}

const fullHeaderSize = 124

func stride(width, bits int) int { return (width*bits + 31) / 32 * 4 }

func damaged(cause string) error { return media.Damaged("BMP", cause) }
