// Package flac streams FLAC (RFC 9639). It reads up to 32 bits and writes up to 24.
// Frames are coded here because mewkiz/flac's bit reader and writer are several times
// slower; that library is the tests' oracle.
package flac

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

const (
	signature = "fLaC"
	frameSync = 0xFFF8 // section 9.1; its last bit says how frames are numbered
)

// Format is FLAC.
var Format = &sound.Format{
	Name:       "flac",
	Extensions: []string{"flac"},
	Encodings:  []sound.Encoding{sound.U8, sound.S16, sound.S24},
	Holds: sound.Holds{
		Tags:   true,
		InName: InKey,
		Homes:  []sound.Home{home},
		Cues:   sound.CueRoom{Count: maxChapters, LastFrame: math.MaxInt64, LabelBytes: math.MaxInt},
		Layout: func(h sound.Header) bool { return h.Layout != sound.Ambisonic },
	},
	Sniff:  func(head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) },
	Open:   open,
	Create: create,
}

// The stereo codings of section 9.1.3. Lower codes are a count of channels, less 1.
const (
	leftSide = 8 + iota
	sideRight
	midSide
)

// The subframe types of section 9.2.1.
const (
	typeConstant = 0
	typeVerbatim = 1
	typeFixed    = 8  // plus the order
	typeLinear   = 31 // plus the order
)

// The sample rates and depths that a frame's header has codes for.
var (
	rateCodes  = [12]int{0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}
	depthCodes = [8]int{0, 8, 12, -1, 16, 20, 24, 32}
)

// fixedPredictors is section 9.2.5, newest sample first.
var fixedPredictors = [5][]int64{{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}}

var be = binary.BigEndian

func damaged(cause string) error { return media.Damaged("FLAC", cause) }
