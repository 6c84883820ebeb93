package ffmpeg

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
)

// listing is what ffmpeg prints of an input when it opens it.
type listing struct {
	streams   []stream
	seconds   float64 // 0 if the file does not say
	isGuess   bool    // of the seconds
	bitRate   int     // of the whole file
	isPastEnd bool
}

// stream is a line such as "Stream #0:1(eng): Audio: alac (alac / 0x63616C61), 44100 Hz, stereo, s32p (24 bit), 900 kb/s".
type stream struct {
	index   int
	kind    string // Audio, Video, Subtitle, Data or Attachment
	codec   string
	details string
}

// maxStreams is ffmpeg's own limit.
const maxStreams = 1000

var (
	streamForm   = regexp.MustCompile(`^ {2,4}Stream #0:(\d+)\S*: (\w+): (\w+)(.*)`)
	durationForm = regexp.MustCompile(`^  Duration: (\d+):(\d+):([\d.]+)`)
	bitRateForm  = regexp.MustCompile(`(\d+) kb/s`)
	samplesForm  = regexp.MustCompile(`, (u8|s16|s32|s64|flt|dbl)p?\b(?: \((\d+) bit\))?`)
)

func (l *listing) hear(line string) {
	m := parseMessage(line)
	l.isGuess = l.isGuess || strings.HasPrefix(m.text, "Estimating duration")
	l.isPastEnd = l.isPastEnd || strings.HasPrefix(m.text, "Stream mapping:") || strings.HasPrefix(m.text, "Output #")
	if l.isPastEnd || m.level != "info" {
		return
	}
	if parts := streamForm.FindStringSubmatch(m.text); parts != nil && len(l.streams) < maxStreams {
		index, _ := strconv.Atoi(parts[1])
		at, _ := slices.BinarySearchFunc(l.streams, index, func(s stream, index int) int { return s.index - index })
		l.streams = slices.Insert(l.streams, at, stream{index, parts[2], parts[3], parts[4]})
	} else if parts := durationForm.FindStringSubmatch(m.text); parts != nil {
		l.seconds, l.bitRate = 0, bitRateIn(m.text)
		for _, part := range parts[1:] {
			value, _ := strconv.ParseFloat(part, 64)
			l.seconds = float64(60*l.seconds) + value
		}
	}
}

func bitRateIn(text string) int {
	if parts := bitRateForm.FindStringSubmatch(text); parts != nil {
		kilobits, _ := strconv.ParseInt(parts[1], 10, 20)
		return 1000 * int(kilobits)
	}
	return 0
}

func (s stream) isSound() bool { return s.kind == "Audio" }
func (s stream) isCover() bool {
	return strings.Contains(s.details, "(attached pic)") && !strings.Contains(s.details, "(timed thumbnails)")
}
func (s stream) isVideo() bool {
	return s.kind == "Video" && !strings.Contains(s.details, "(attached pic)")
}

var losslessCodecs = []string{"alac", "flac", "wavpack", "wmalossless", "tta", "ape", "tak", "truehd", "mlp", "mp4als", "shorten", "s302m"}

// coding also gives the encoding that holds the stream's samples as they are decoded.
func (s stream) coding() (sound.Coding, sound.Encoding) {
	coding := sound.Coding{Name: s.codec, BitRate: bitRateIn(s.details)}
	if !strings.HasPrefix(s.codec, "pcm_") && !slices.Contains(losslessCodecs, s.codec) && !strings.Contains(s.details, "DTS-HD MA") {
		if coding.Lossy = true; strings.Contains(s.details, "HE-AAC") {
			coding.BitRate *= 2 // which plain AAC needs to sound as good
		}
		return coding, sound.F32
	}
	parts := samplesForm.FindStringSubmatch(s.details)
	if parts == nil {
		return coding, sound.F64
	}
	if bits, _ := strconv.Atoi(parts[2]); parts[1] == "s32" && sound.IntegerEncoding(bits) != 0 {
		return coding, sound.IntegerEncoding(bits)
	}
	return coding, map[string]sound.Encoding{"u8": sound.U8, "s16": sound.S16, "s32": sound.S32, "s64": sound.F64, "flt": sound.F32, "dbl": sound.F64}[parts[1]]
}
