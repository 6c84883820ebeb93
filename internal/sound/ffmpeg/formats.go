package ffmpeg

import (
	"bytes"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/asf"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/mp4"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg/ogg"
	"github.com/satkit-go/satkit/internal/sound/flac"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/mp3"
)

// container is a format, and how ffmpeg is to read it.
type container struct {
	demuxer string
	// inspect, if set, finds out what ffmpeg does not tell. It comes after the probe.
	inspect func(*source) error
}

func (c container) format(name string, sniff func([]byte) bool, walked []string, others ...string) *sound.Format {
	return &sound.Format{
		Name: name, Extensions: slices.Concat(walked, others), OnlyByName: others, Delegated: true, Sniff: sniff,
		Open: func(env *media.Env, src *media.Source) (sound.Reader, error) { return open(env, src, c) },
	}
}

var (
	mp4Container = container{"mov", (*source).inspectMP4}
	oggContainer = container{"ogg", (*source).inspectOgg}
	asfContainer = container{"asf", (*source).inspectASF}
)

// The formats that are written too.
var (
	M4A = writable(mp4Container.format("m4a", isMP4, []string{"m4a", "m4b"}), createM4A, aac, alac)
	// Ogg comes behind Opus and Speex, which it would claim.
	Ogg  = writable(oggContainer.format("ogg", startsWith(ogg.Mark), []string{"ogg", "oga"}), createOgg, vorbis, oggFLAC)
	Opus = writable(oggContainer.format("opus", isOggOf("OpusHead"), []string{"opus"}), createOgg, opus)
	// MP3 is read by package mp3.
	MP3 = writable(new(*mp3.Format), createMP3, lame)
)

// The names of formats that a file turns out to have, once its video is seen.
const (
	mp4Video = "mp4"
	oggVideo = "ogv"
	asfVideo = "wmv"
)

// Formats is those that ffmpeg reads, in the order in which they are to be sniffed.
var Formats = []*sound.Format{
	M4A, Opus,
	oggContainer.format("speex", isOggOf("Speex   "), []string{"spx"}),
	Ogg,
	asfContainer.format("wma", startsWith(asf.Mark), []string{"wma"}),
	container{"wv", framed(wavPackBlock)}.format("wv", startsWith("wvpk"), []string{"wv"}),
	container{"caf", (*source).inspectCAF}.format("caf", startsWith(cafMark), []string{"caf"}),
	container{"w64", (*source).inspectWave64}.format("w64", startsWith("riff\x2E\x91\xCF\x11"), []string{"w64"}),
	container{"au", nil}.format("au", startsWith(".snd"), nil, "au"),
	container{"amr", nil}.format("amr", startsWith("#!AMR"), nil, "amr"),
	container{"matroska", nil}.format("matroska", startsWith("\x1A\x45\xDF\xA3"), nil, "mkv", "mka", "webm"),
	container{"avi", nil}.format("avi", isAVI, nil, "avi"),
	container{"flv", nil}.format("flv", startsWith("FLV\x01"), nil, "flv"),
	container{"mpeg", nil}.format("mpeg", startsWith("\x00\x00\x01\xBA"), nil, "mpg", "mpeg", "vob"),
	container{"mpegts", nil}.format("ts", isTransportStream, nil, "ts", "mts", "m2ts"),
	container{"aac", framed(adtsFrame)}.format("aac", startsWithFrames(adtsFrame), []string{"aac"}),
	container{"mp3", framed(layer2Frame)}.format("mp2", startsWithFrames(layer2Frame), []string{"mp2"}, "mp1"),
	mp4Container.format(mp4Video, nil, nil, "mp4", "m4v", "mov", "3gp"),
	oggContainer.format(oggVideo, nil, nil, "ogv"),
	asfContainer.format(asfVideo, nil, nil, "wmv", "asf"),
}

var videoNames = map[string]string{"mov": mp4Video, "ogg": oggVideo, "asf": asfVideo}

func writable(format *sound.Format, create creator, coders ...encoder) *sound.Format {
	for _, coder := range coders {
		format.Coders = append(format.Coders, coder.Coder)
	}
	format.Encodings = coders[0].Encodings
	format.Create = create.with(coders)
	format.Holds = sound.Holds{
		Tags: true,
		Cues: sound.CueRoom{Count: 1000, LastFrame: math.MaxInt64, LabelBytes: math.MaxInt},
		Layout: func(h sound.Header) bool {
			_, isOwn := format.CoderFor(h.Coding, false).MaskFor(h)
			return isOwn
		},
	}
	switch format.Name {
	case "m4a":
		format.Holds.Homes = []sound.Home{mp4.Home}
	case "ogg", "opus":
		format.Holds.InName = flac.InKey
	case "mp3":
		format.Holds.Homes, format.Holds.Cues = []sound.Home{sound.HomeID3}, id3.CueRoom
	}
	return format
}

func startsWith(mark string) func([]byte) bool {
	return func(head []byte) bool { return bytes.HasPrefix(head, []byte(mark)) }
}

func isOggOf(mark string) func([]byte) bool {
	const firstPacket = 28
	return func(head []byte) bool {
		return len(head) > firstPacket && startsWith(ogg.Mark)(head) && startsWith(mark)(head[firstPacket:])
	}
}

func isMP4(head []byte) bool {
	return len(head) >= 8 && slices.Contains([]string{"ftyp", "moov", "mdat", "wide", "free", "styp"}, string(head[4:8]))
}

func isAVI(head []byte) bool {
	return len(head) >= 12 && string(head[:4]) == "RIFF" && string(head[8:12]) == "AVI "
}

// isTransportStream looks for the mark of each packet, which in a camera's file follows a time.
func isTransportStream(head []byte) bool {
	const mark, packet, leastPackets = 0x47, 188, 4
	for _, stamp := range []int{0, 4} {
		count := 0
		for at := stamp; at < len(head) && head[at] == mark; at += stamp + packet {
			count++
		}
		if count >= max(leastPackets, len(head)/(stamp+packet)) {
			return true
		}
	}
	return false
}
