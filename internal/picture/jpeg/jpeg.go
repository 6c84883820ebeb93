// Package jpeg reads and writes JPEG (ITU-T T.81) with Huffman coding at 8 bits.
// A file with one interleaved scan streams by rows of blocks; any other is held
// as coefficients.
//
// Writing goes from strips of blocks to tokens (coder.go), which wait in a spool until their
// Huffman tables are fitted (encoder.go). The blocks come from pixels (writer.go), or from a
// source that is a JPEG too (carrier.go).
package jpeg

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

//go:generate go run -C ../../../tools/asmgen ./jpeg -pkg jpeg -out ../../internal/picture/jpeg/kernels_amd64.s -stubs ../../internal/picture/jpeg/stubs_amd64.go

const (
	formatName     = "jpeg"
	startOfPicture = "\xFF\xD8\xFF" // SOI, and the start of any marker

	maxEXIF = maxSegment - len(exifPrefix)
	maxXMP  = maxSegment - len(xmpPrefix)
	maxICC  = maxICCParts * iccPartRoom
)

// Format is JPEG.
var Format = &picture.Format{
	Name:       formatName,
	Extensions: []string{"jpg", "jpeg", "jpe", "jfif"},
	Holds: picture.HoldsGray | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP | picture.HoldsExtendedXMP |
		picture.HoldsIPTC | picture.HoldsText | picture.HoldsResolution,
	MaxEXIF: maxEXIF,
	MaxXMP:  maxXMP,
	MaxICC:  maxICC,
	Sniff:   func(head []byte) bool { return bytes.HasPrefix(head, []byte(startOfPicture)) },
	Open:    open,
	Create:  create,
}

// Markers, from table B.1.
const (
	markerTEM   = 0x01
	markerSOF0  = 0xC0 // baseline
	markerSOF1  = 0xC1 // extended
	markerSOF2  = 0xC2 // progressive
	markerDHT   = 0xC4
	markerSOF15 = 0xCF
	markerRST0  = 0xD0
	markerRST7  = 0xD7
	markerSOI   = 0xD8
	markerEOI   = 0xD9
	markerSOS   = 0xDA
	markerDQT   = 0xDB
	markerDNL   = 0xDC
	markerDRI   = 0xDD
	markerAPP0  = 0xE0
	markerAPP1  = 0xE1
	markerAPP2  = 0xE2
	markerAPP11 = 0xEB
	markerAPP13 = 0xED
	markerAPP14 = 0xEE
	markerAPP15 = 0xEF
	markerSOF55 = 0xF7 // JPEG-LS
	markerCOM   = 0xFE
)

func isMetadata(marker byte) bool {
	return marker >= markerAPP0 && marker <= markerAPP15 || marker == markerCOM
}

const (
	maxScans = 1000
	// A few bytes can make a scan pass over every block. Encoders make up to 6 passes over
	// each, and one scan for every coefficient would make 64. A small picture may have more,
	// up to spareVisits blocks in all, which take under a second.
	maxPasses   = 100
	spareVisits = 1 << 25
)

func damaged(cause string) error { return media.Damaged("JPEG", cause) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }
