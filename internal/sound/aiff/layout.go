package aiff

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
)

// A CHAN chunk is Core Audio's AudioChannelLayout: a tag, a bitmap, and a count of
// descriptions. A tag is a layout's number, and then 16 bits that count its channels.
const (
	layoutSize      = 12
	descriptionSize = 20 // it starts with a label, which is a bit of WAV's mask counted from 1
	lastMaskLabel   = 18

	byDescriptions = 0
	byBitmap       = 1 // the bitmap is WAV's mask
	bFormat        = 107
	discrete       = 147
	unknownLayout  = 0xFFFF

	bFormatChannels = 4
)

// layouts has the speakers of the numbered layouts that WAV's mask can name.
var layouts = map[uint16]string{
	100: "C", 101: "L R", 102: "L R", 105: "L R", 106: "L R",
	108: "L R Bl Br", 109: "L R Ls Rs C", 110: "L R Bl Br C Cs",
	113: "L R C", 114: "C L R", 115: "L R C Cs", 116: "C L R Cs",
	117: "L R C Ls Rs", 118: "L R Ls Rs C", 119: "L C R Ls Rs", 120: "C L R Ls Rs",
	121: "L R C LFE Ls Rs", 122: "L R Ls Rs C LFE", 123: "L C R Ls Rs LFE", 124: "C L R Ls Rs LFE",
	125: "L R C LFE Ls Rs Cs", 126: "L R C LFE Ls Rs Lc Rc", 127: "C Lc Rc L R Ls Rs LFE",
	128: "L R C LFE Ls Rs Bl Br", 129: "L R Ls Rs C LFE Lc Rc",
	131: "L R Cs", 132: "L R Ls Rs", 133: "L R LFE", 134: "L R LFE Cs", 135: "L R LFE Ls Rs",
	136: "L R C LFE", 137: "L R C LFE Cs", 138: "L R Ls Rs LFE",
	139: "L R Ls Rs C Cs", 140: "L R Ls Rs C Bl Br", 141: "C L R Ls Rs Cs", 142: "C L R Ls Rs Cs LFE",
	143: "C L R Ls Rs Bl Br", 144: "C L R Ls Rs Bl Br Cs", 148: "L R Ls Rs C Lc Rc",
	149: "C LFE", 150: "L C R", 151: "L C R Cs", 152: "L C R LFE", 153: "L R Cs LFE", 154: "L C R Cs LFE",
	155: "L C R Ls Rs Cs", 156: "L C R Ls Rs Bl Br", 157: "L C R Ls Rs LFE Cs", 160: "L C R Ls Rs LFE Bl Br",
	161: "L C R Ls Rs LFE Lc Rc", 168: "C L R LFE", 169: "C L R Cs LFE", 182: "C L R Ls Rs LFE Cs", 183: "C L R Ls Rs Bl Br LFE",
}

var speakerNames = map[string]uint32{
	"L": sound.FrontLeft, "R": sound.FrontRight, "C": sound.FrontCentre, "LFE": sound.LowFrequency,
	"Ls": sound.SideLeft, "Rs": sound.SideRight, "Cs": sound.BackCentre, "Bl": sound.BackLeft, "Br": sound.BackRight,
	"Lc": sound.FrontLeftOfCentre, "Rc": sound.FrontRightOfCentre,
}

// layout is what a CHAN chunk says.
type layout struct {
	mask uint32
	kind sound.Layout
	// places has each stored channel's place in WAV's order; nil if that is its own.
	places []int
}

// parseLayout reports false for a layout that a Header cannot hold.
func parseLayout(data []byte, channels int) (_ layout, ok bool) {
	if len(data) < 8 {
		return layout{}, false
	}
	var speakers []uint32
	switch number := be.Uint16(data); number {
	case byBitmap:
		return layout{mask: be.Uint32(data[4:])}, true
	case bFormat:
		return layout{kind: sound.Ambisonic}, channels == bFormatChannels
	case discrete, unknownLayout:
		return layout{kind: sound.NoSpeakers}, true
	case byDescriptions:
		for at := layoutSize; at+descriptionSize <= len(data) && len(speakers) < channels; at += descriptionSize {
			speakers = append(speakers, labelled(be.Uint32(data[at:])))
		}
	default:
		for name := range strings.FieldsSeq(layouts[number]) {
			speakers = append(speakers, speakerNames[name])
		}
	}
	return placed(speakers, channels)
}

// labelled is the speaker that a description names, or 0.
func labelled(label uint32) uint32 {
	const mono = 42
	if label == mono {
		return sound.FrontCentre
	} else if label < 1 || label > lastMaskLabel {
		return 0
	}
	return 1 << (label - 1)
}

func placed(speakers []uint32, channels int) (l layout, ok bool) {
	for _, speaker := range speakers {
		l.mask |= speaker
	}
	if len(speakers) != channels || bits.OnesCount32(l.mask) != channels {
		return layout{}, false
	}
	if !slices.IsSorted(speakers) {
		for _, speaker := range speakers {
			l.places = append(l.places, bits.OnesCount32(l.mask&(speaker-1)))
		}
	}
	return l, true
}

// impliedLayout is for a file without CHAN. AIFF's spec has one order for three channels.
// It has two for four, and its order for six is not what programs write, so those are tracks.
func impliedLayout(channels int) layout {
	if channels == 3 {
		return layout{mask: sound.UsualMask(channels)}
	}
	return layout{}
}

func holdsLayout(h sound.Header) bool {
	return h.Layout != sound.Ambisonic || h.Channels == bFormatChannels
}

// makeLayout returns nil where a file without CHAN says the same.
func makeLayout(h sound.Header) []byte {
	number, count := uint16(discrete), uint16(h.Channels)
	switch {
	case h.Mask != 0:
		number, count = byBitmap, 0
	case h.Layout == sound.Ambisonic && holdsLayout(h):
		number = bFormat
	case h.Channels <= 2, h.Layout == sound.Unstated && h.Meta.Home == home:
		return nil
	}
	return be.AppendUint32(be.AppendUint32(be.AppendUint16(be.AppendUint16(nil, number), count), h.Mask), 0)
}

// reorder moves each channel of the frames to its place.
func reorder(frames []byte, places []int, sampleBytes int) {
	if places == nil {
		return
	}
	before := make([]byte, len(places)*sampleBytes)
	for frame := range slices.Chunk(frames, len(before)) {
		copy(before, frame)
		for c, place := range places {
			copy(frame[place*sampleBytes:], before[c*sampleBytes:][:sampleBytes])
		}
	}
}

// inverse is the places that undo these.
func inverse(places []int) []int {
	undone := slices.Clone(places)
	for c, place := range places {
		undone[place] = c
	}
	return undone
}
