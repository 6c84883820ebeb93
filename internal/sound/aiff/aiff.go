// Package aiff reads and writes AIFF, and AIFF-C without compression or with G.711.
package aiff

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Format is AIFF. Floats are written as AIFF-C.
var Format = &sound.Format{
	Name:       "aiff",
	Extensions: []string{"aiff", "aif", "aifc"},
	Encodings:  sound.Encodings,
	Holds: sound.Holds{
		Tags:   true,
		Homes:  []sound.Home{home, sound.HomeID3, sound.HomeIXML, sound.HomeXMP},
		Cues:   sound.CueRoom{Count: maxMarkers - 2*loopCount, LastFrame: math.MaxUint32, LabelBytes: maxName},
		Loops:  loopCount,
		Layout: holdsLayout,
	},
	Sniff: func(head []byte) bool {
		return len(head) >= 12 && string(head[:4]) == "FORM" && (string(head[8:12]) == "AIFF" || string(head[8:12]) == "AIFC")
	},
	Open:   open,
	Create: create,
}

const (
	exponentBias = 16383      // of the 80-bit float that holds the rate
	aifcVersion  = 0xA2805140 // the only one
	sizeOfSoX    = 0x7F000000 // about what it states on a pipe
)

var be = binary.BigEndian

func readRate(data []byte) float64 {
	return math.Ldexp(float64(be.Uint64(data[2:])), int(int16(be.Uint16(data)))-exponentBias-63)
}

func appendRate(data []byte, rate int) []byte {
	top := bits.Len(uint(rate)) - 1
	return be.AppendUint64(be.AppendUint16(data, uint16(exponentBias+top)), uint64(rate)<<(63-top))
}

func damaged(cause string) error { return media.Damaged("AIFF", cause) }
