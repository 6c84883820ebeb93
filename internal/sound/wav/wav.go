// Package wav reads RIFF, RIFX and RF64 WAVE files, and writes RIFF or, past 4 GiB,
// RF64 (EBU Tech 3306). It works on pipes both ways.
package wav

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Format is WAV.
var Format = &sound.Format{
	Name:       "wav",
	Extensions: []string{"wav", "wave", "bwf", "rf64"},
	Encodings:  sound.Encodings,
	Holds: sound.Holds{
		Tags:   true,
		Homes:  []sound.Home{home, sound.HomeID3, sound.HomeIXML, sound.HomeXMP},
		Cues:   sound.CueRoom{Count: math.MaxInt, LastFrame: math.MaxUint32, LabelBytes: math.MaxInt, Lengths: true},
		Loops:  math.MaxInt,
		Layout: func(sound.Header) bool { return true },
	},
	Sniff: func(head []byte) bool {
		return len(head) >= 12 && slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4])) && string(head[8:12]) == "WAVE"
	},
	Open:   open,
	Create: create,
}

// Format tags, from RFC 2361.
const (
	tagPCM        = 0x0001
	tagMSADPCM    = 0x0002
	tagFloat      = 0x0003
	tagALaw       = 0x0006
	tagMuLaw      = 0x0007
	tagIMAADPCM   = 0x0011
	tagMP3        = 0x0055
	tagExtensible = 0xFFFE
)

// What follows the format tag in an extensible header's GUID: as a rule, and in B-format.
const (
	subformatTail = "\x00\x00\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71"
	ambisonicTail = "\x00\x00\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\x00\x00\x00"
)

// The data sizes of writers that cannot know it, beside 0.
const (
	sizeUnknown     = 0xFFFFFFFF
	sizeOfSoX       = 0x7FFFF000
	sizeOfGStreamer = 0x7FFF0000
	nearTwoGiB      = 0x7FFFFF00 // from here to 2 GiB, such as lame's 0x7FFFFFFF
)

var le = binary.LittleEndian

func damaged(cause string) error { return media.Damaged("WAV", cause) }
