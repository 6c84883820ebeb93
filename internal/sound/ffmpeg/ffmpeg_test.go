package ffmpeg_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func needFFmpeg(t *testing.T) {
	t.Helper()
	if err := ffmpeg.Program.Check(); err != nil {
		t.Skip(err)
	}
	t.Parallel()
}

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	_, reader, err := formats.Open(env, src)
	return reader, err
}

func read(t *testing.T, file []byte) soundtest.Clip {
	t.Helper()
	c, err := soundtest.ReadFile(open, file)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func write(t *testing.T, format *sound.Format, c soundtest.Clip) ([]byte, media.Notes) {
	t.Helper()
	var file bytes.Buffer
	env := new(media.Env)
	defer env.Close()
	if err := soundtest.Write(env, format, c, sound.Change{}, &file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes(), env.Notes()
}

// made is a file of ffmpeg's own making. It starts with a tone of so many frames.
func made(t *testing.T, name string, frames int, flags string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	args := fmt.Sprintf("-v error -f lavfi -i sine=440:r=48000,atrim=end_sample=%d %s", frames, flags)
	oracle.Run(t, nil, "ffmpeg", append(strings.Fields(args), path)...)
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func frameCount(c soundtest.Clip) int { return len(c.Data) / c.Header.FrameBytes() }

// level tells each channel from the others.
func level(channel int) float64 { return 0.7 - 0.08*float64(channel) }

// tones are low, so that a subwoofer's channel keeps its own.
func tones(coding string, rate, channels, frames int, mask uint32) soundtest.Clip {
	h := sound.Header{Rate: rate, Channels: channels, Mask: mask, Encoding: sound.S24, Frames: int64(frames), Coding: sound.Coding{Name: coding}}
	samples := make([]int32, frames*channels)
	for i := range samples {
		c := i % channels
		samples[i] = int32(level(c) * (1 << 23) * math.Sin(2*math.Pi*float64((60+5*c)*(i/channels))/float64(rate)))
	}
	c := soundtest.Clip{Header: h, Data: make([]byte, frames*h.FrameBytes())}
	pcm.Pack(c.Data, samples, sound.S24)
	return c
}

func checkTones(t *testing.T, got, want soundtest.Clip) {
	t.Helper()
	if !got.Header.Coding.Lossy {
		if !bytes.Equal(got.Data, want.Data) {
			t.Errorf("the samples differ, as %s", got.Header.Encoding)
		}
		return
	}
	channels, decoded := want.Header.Channels, media.View[float32](got.Data)
	signal, noise := make([]float64, channels), make([]float64, channels)
	for i, v := range want.Samples() {
		sent := float64(v) / (1 << 23)
		signal[i%channels] += sent * sent
		noise[i%channels] += math.Pow(sent-float64(decoded[i]), 2)
	}
	for c := range channels {
		if noise[c] > signal[c]/10 {
			t.Errorf("channel %d is another sound, or is late: %.2f of it is noise", c, noise[c]/signal[c])
		}
	}
}

func TestEachCoderKeepsLengthOrderAndSpeakers(t *testing.T) {
	needFFmpeg(t)
	for _, format := range formats.All {
		for _, coder := range format.Coders {
			type shape struct {
				rate, channels, frames int
				mask                   uint32
			}
			shapes := []shape{{coder.RateFor(8000), 1, 4*1152 + 1, 0}, {coder.RateFor(44100), 2, 12345, 0}}
			if coder.MaxChannels >= 6 {
				shapes = append(shapes, shape{48000, 6, 12001, 0x3F})
			}
			for _, mask := range coder.Masks {
				if channels := strings.Count(fmt.Sprintf("%b", mask), "1"); !testing.Short() && channels != 6 {
					shapes = append(shapes, shape{48000, channels, 12000, mask})
				}
			}
			for _, s := range shapes {
				t.Run(fmt.Sprintf("%s %d %d %x", coder.Name, s.rate, s.channels, s.mask), func(t *testing.T) {
					t.Parallel()
					want := tones(coder.Name, s.rate, s.channels, s.frames, s.mask)
					file, notes := write(t, format, want)
					got := read(t, file)
					if h := got.Header; h.Coding.Name != coder.Name || h.Rate != s.rate || h.Channels != s.channels || h.Mask != s.mask || frameCount(got) != s.frames {
						t.Fatalf("%d frames of %+v", frameCount(got), h)
					}
					if got.Cut || len(notes.Losses)+len(got.Notes.Losses)+len(got.Notes.Warnings) > 0 {
						t.Errorf("cut: %v; %v; %v", got.Cut, notes, got.Notes)
					}
					checkTones(t, got, want)
				})
			}
		}
	}
}

func TestTagsCoversAndChaptersComeBack(t *testing.T) {
	needFFmpeg(t)
	for _, format := range []*sound.Format{ffmpeg.MP3, ffmpeg.M4A, ffmpeg.Ogg, ffmpeg.Opus} {
		t.Run(format.Name, func(t *testing.T) {
			t.Parallel()
			c := tones("", 48000, 1, 24001, 0)
			picture := append([]byte("\xFF\xD8"), bytes.Repeat([]byte("longer than a page"), 9000)...)
			want := sound.Metadata{
				Tags: []sound.Tag{
					{Key: "TITLE", Value: "-i Café; a=b\n[CHAPTER]\\"}, {Key: "ARTIST", Value: "A"}, {Key: "ARTIST", Value: "B"},
					{Key: "TRACKNUMBER", Value: "3/12"}, {Key: "DISCNUMBER", Value: "B"}, {Key: "BPM", Value: "120"}, {Key: "OUR OWN", Value: "x"},
				},
				Covers: []sound.Cover{{Kind: 3, MIME: "image/jpeg", Data: picture}},
				Cues:   []sound.Cue{{Start: 4800, Label: "Início; #1=\\x"}, {Start: 9600, Label: "two"}},
			}
			c.Header.Meta = want
			file, notes := write(t, format, c)
			back := read(t, file)
			got := back.Meta()
			if !slices.Equal(got.Tags, want.Tags) || !slices.Equal(got.Cues, want.Cues) || !reflect.DeepEqual(got.Covers, want.Covers) {
				t.Errorf("got %q, %v and %d covers", got.Tags, got.Cues, len(got.Covers))
			}
			if frameCount(back) != 24001 || len(notes.Losses)+len(back.Notes.Losses) > 0 {
				t.Errorf("%d frames; %v; %v", frameCount(back), notes, back.Notes)
			}
			if again, _ := write(t, format, c); !bytes.Equal(again, file) {
				t.Error("the bytes do not repeat")
			}
			seen := string(oracle.Run(t, file, "ffprobe", "-v", "quiet", "-show_streams", "-show_format", "-"))
			if !strings.Contains(seen, "=-i Café") || !strings.Contains(seen, "attached_pic=1") {
				t.Errorf("ffprobe sees %s", seen)
			}
		})
	}
}

func TestATagsNameIsKeptOrItsLossIsTold(t *testing.T) {
	needFFmpeg(t)
	const name = "Íàñòðîåíèå" // Russian, read as Latin-1
	for format, isKept := range map[string]bool{"mp3": true, "m4a": true, "ogg": false, "opus": false, "flac": false} {
		c := tones("", 48000, 1, 4800, 0)
		c.Header.Meta.Tags = []sound.Tag{{Key: name, Value: "x"}}
		file, notes := write(t, formats.Find(format), c)
		if back := read(t, file); slices.Equal(back.Tag(name), []string{"x"}) != isKept || slices.Contains(soundtest.Lost(notes), media.LostTags) == isKept {
			t.Errorf("%s has %q, and says %v", format, back.Meta().Tags, notes)
		}
	}
}

func TestReadsWhatFFmpegWrites(t *testing.T) {
	needFFmpeg(t)
	const frames, video = 24001, "-f lavfi -i color=s=16x16:d=0.5 -c:v mpeg4 "
	for _, c := range []struct {
		name, flags string
		encoding    sound.Encoding
		isExact     bool
		lost        []media.LossKind
	}{
		{"a.m4a", "", sound.F32, true, nil},
		{"a.ogg", "", sound.F32, true, nil},
		{"a.wv", "-sample_fmt s32p -bits_per_raw_sample 24", sound.S24, true, nil},
		{"a.caf", "-c:a pcm_f64le", sound.F64, true, nil},
		{"a.w64", "-c:a pcm_s32le", sound.S32, false, nil},
		{"a.wma", "", sound.F32, false, nil},
		{"a.aac", "-write_id3v2 1", sound.F32, false, nil},
		{"a.mp2", "", sound.F32, false, nil},
		{"a.wav", "-c:a mp2", sound.F32, false, nil},
		{"a.mp4", video, sound.F32, true, []media.LossKind{media.LostVideo}},
		{"a.avi", video + "-c:a libmp3lame", sound.F32, false, []media.LossKind{media.LostVideo}},
		{"a.ts", "-c:a libmp3lame", sound.F32, false, nil},
		{"a.mkv", "-map 0 -map 0 -c:a flac", sound.S16, true, []media.LossKind{media.LostSound}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			got, err := soundtest.ReadPipe(open, made(t, c.name, frames, c.flags+" -metadata title=T"))
			if err != nil {
				t.Fatal(err)
			}
			if off := frameCount(got) - frames; c.isExact && off != 0 || off < -2048 || off > 4096 || got.Header.Encoding != c.encoding {
				t.Errorf("%d frames of %s", frameCount(got), got.Header.Encoding)
			}
			if got.Cut || !slices.Equal(soundtest.Lost(got.Notes), c.lost) {
				t.Errorf("cut: %v; %v", got.Cut, got.Notes)
			}
			if holdsTags := !slices.Contains([]string{"a.w64", "a.mp2", "a.ts"}, c.name); holdsTags && !slices.Equal(got.Tag("TITLE"), []string{"T"}) {
				t.Errorf("the tags are %v", got.Meta().Tags)
			}
		})
	}
}

func TestACutOrDamageIsNotSilent(t *testing.T) {
	needFFmpeg(t)
	for name, flags := range map[string]string{
		"a.m4a": "-movflags faststart", "a.ogg": "", "a.opus": "", "a.aac": "", "a.mp2": "", "a.wma": "", "a.wv": "", "a.caf": "", "a.w64": "", "a.mka": "",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := made(t, name, 4*48000, flags)
			if got := read(t, file[:len(file)*4/5&^7-8]); !got.Cut || len(got.Data) == 0 {
				t.Errorf("cut: %v, after %d frames; %v", got.Cut, frameCount(got), got.Notes)
			}
			if showsDamage := slices.Contains([]string{"a.m4a", "a.ogg", "a.aac"}, name); showsDamage {
				copy(file[len(file)*2/3:], bytes.Repeat([]byte{0x55}, 700))
				if got := read(t, file); !slices.Contains(soundtest.Lost(got.Notes), media.LostDamaged) {
					t.Errorf("damage gives %v", got.Notes)
				}
			}
		})
	}
}

func TestPeaksPastFullScaleSurvive(t *testing.T) {
	needFFmpeg(t)
	got := read(t, made(t, "loud.ogg", 9600, "-af aformat=flt,volume=12"))
	if peak := slices.Max(media.View[float32](got.Data)); peak < 1.4 {
		t.Errorf("the peak is %v", peak)
	}
}
