package ffmpeg

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// encoder is a coding, and how ffmpeg is to write it.
type encoder struct {
	sound.Coder
	library string
	// nearest is the bit rate closest to one that the coding has for a sound. It is nil if it is lossless.
	nearest func(bitRate int, h sound.Header) int
	// holdRate is what more it needs to keep to a bit rate, and not take it for a mere quality.
	holdRate []string
	// transparent asks for a quality at which music is not told from its source.
	transparent func(h sound.Header) []string
}

// lossyEncodings end at 24 bits: we saturate and count the samples before an encoder sees them.
var lossyEncodings = []sound.Encoding{sound.U8, sound.S16, sound.S24}

var losslessEncodings = []sound.Encoding{sound.S16, sound.S24}

// xiphMasks are the layouts of Vorbis, which Opus shares.
var xiphMasks = []uint32{0x7, 0x33, 0x37, 0x3F, 0x70F, 0x63F}

var lame = encoder{
	Coder: sound.Coder{
		Name: "mp3", Lossy: true, MaxChannels: 2, Encodings: lossyEncodings,
		Rates: []int{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000},
	},
	library: "libmp3lame", nearest: nearestOfMP3,
	transparent: func(sound.Header) []string { return []string{"-q:a", "2"} },
}

func nearestOfMP3(bitRate int, h sound.Header) int {
	kilobits := []int{32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}
	if h.Rate < 32000 {
		kilobits = lowLayer2Rates[1:15]
	}
	if h.Rate < 16000 {
		kilobits = lowLayer2Rates[1:9] // LAME's limit
	}
	distance := func(k int) int { return max(1000*k-bitRate, bitRate-1000*k) }
	return 1000 * slices.MinFunc(kilobits, func(a, b int) int { return distance(a) - distance(b) })
}

var aac = encoder{
	Coder: sound.Coder{
		Name: "aac", Lossy: true, MaxChannels: 8, Encodings: lossyEncodings, Masks: []uint32{0x7, 0x107, 0x33, 0x37, 0x3F, 0x63F},
		Rates: []int{7350, 8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000},
	},
	library: "aac", nearest: nearestOfAAC,
	transparent: func(h sound.Header) []string { return bitRateFlag(min(128_000, 3*h.Rate) * h.Channels) },
}

func nearestOfAAC(bitRate int, h sound.Header) int {
	const mostInASample = 6 // bits
	return min(max(bitRate, 8000*h.Channels), mostInASample*h.Rate*h.Channels)
}

var vorbis = encoder{
	Coder:   sound.Coder{Name: "vorbis", Lossy: true, MaxRate: 192000, MaxChannels: 8, Encodings: lossyEncodings, Masks: xiphMasks},
	library: "libvorbis", nearest: nearestOfVorbis,
	transparent: func(sound.Header) []string { return []string{"-q:a", "6"} },
}

// vorbisRanges has the bit rates of one channel that libvorbis has settings for, under each sample rate.
var vorbisRanges = []struct{ under, least, leastPaired, most int }{
	{9001, 8_000, 6_000, 32_000},
	{15001, 12_000, 8_000, 44_000},
	{19001, 16_000, 12_000, 86_000},
	{26001, 16_000, 15_000, 86_000},
	{40001, 30_000, 18_000, 190_000},
	{50001, 32_000, 22_500, 240_000},
}

// nearestOfVorbis is 0 for a rate at which it can only be given a quality.
func nearestOfVorbis(bitRate int, h sound.Header) int {
	for _, r := range vorbisRanges {
		if h.Channels == 2 {
			r.least = r.leastPaired
		}
		if h.Rate >= 8000 && h.Rate < r.under {
			return min(max(bitRate, r.least*h.Channels), r.most*h.Channels)
		}
	}
	return 0
}

var opus = encoder{
	Coder: sound.Coder{
		Name: "opus", Lossy: true, MaxChannels: 255, Encodings: lossyEncodings, Masks: xiphMasks, Discrete: true,
		Rates: []int{8000, 12000, 16000, 24000, 48000}, UsualRate: 48000,
	},
	library:     "libopus",
	nearest:     func(bitRate int, h sound.Header) int { return min(max(bitRate, 6000*h.Channels), 256_000*h.Channels) },
	holdRate:    []string{"-vbr", "constrained"},
	transparent: func(h sound.Header) []string { return bitRateFlag(max(96_000, 80_000*h.Channels)) },
}

var alac = encoder{
	Coder:   sound.Coder{Name: "alac", MaxChannels: 8, Encodings: losslessEncodings, Masks: []uint32{0x7, 0x107, 0x37, 0x3F, 0x13F, 0xFF}},
	library: "alac",
}

var oggFLAC = encoder{Coder: sound.Coder{Name: "flac", MaxChannels: 8, Encodings: losslessEncodings}, library: "flac"}

func bitRateFlag(bitRate int) []string { return []string{"-b:a", strconv.Itoa(bitRate)} }

// flags choose the encoder and its quality.
func (e encoder) flags(env *media.Env, h sound.Header, mask uint32) []string {
	flags := []string{"-c:a", e.library}
	if e.Discrete && h.Channels > 2 {
		family := "1" // surround
		if mask == 0 {
			family = "255"
		}
		flags = append(flags, "-mapping_family", family)
	}
	if !e.Lossy {
		return flags
	}
	wanted, nearest := h.Coding.BitRate, e.nearest(h.Coding.BitRate, h)
	if name := strings.ToUpper(e.Name); h.Coding.Asked && nearest == 0 {
		env.Warn(fmt.Sprintf("%s at %d Hz takes no bit rate, so it gets the usual quality", name, h.Rate))
	} else if h.Coding.Asked && nearest != wanted {
		env.Warn(fmt.Sprintf("%s has no bit rate of %gk for this sound, so it gets %gk", name, float64(wanted)/1000, float64(nearest)/1000))
	}
	if wanted == 0 || nearest == 0 {
		return append(flags, e.transparent(h)...)
	}
	return slices.Concat(flags, bitRateFlag(nearest), e.holdRate)
}
