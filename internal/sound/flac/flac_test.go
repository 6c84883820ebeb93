package flac_test

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	library "github.com/mewkiz/flac"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/flac"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

func libraryDecode(tb testing.TB, file []byte) (samples []int32) {
	stream, err := library.New(bytes.NewReader(file))
	for err == nil {
		frame, failure := stream.ParseNext()
		for i := 0; failure == nil && i < int(frame.BlockSize); i++ {
			for _, subframe := range frame.Subframes {
				samples = append(samples, subframe.Samples[i])
			}
		}
		err = failure
	}
	if err != io.EOF { //nolint:errorlint // a wrapped one is damage
		tb.Fatal(err)
	}
	return samples
}

// hardClips reach each kind of subframe: noise, silence, a spike, a square wave, spare low bits.
func hardClips(encoding sound.Encoding) []soundtest.Clip {
	clips := []soundtest.Clip{soundtest.Music(encoding, 2, 140*4096+5)}
	random := rand.New(rand.NewPCG(1, 9))
	top := int32(1) << (encoding.Bits() - 1)
	for _, shape := range []func(i int) int32{
		func(int) int32 { return random.Int32N(2*top) - top },
		func(int) int32 { return 0 },
		func(i int) int32 { return (top - 1) * int32(i%3001/3000) },
		func(i int) int32 { return (top - 1) ^ -int32((i/50+i)%2) },
		func(i int) int32 { return int32(i%29) << 2 },
	} {
		c, samples := soundtest.Music(encoding, 2, 5000), make([]int32, 10000)
		for i := range samples {
			samples[i] = shape(i)
		}
		pcm.Pack(c.Data, samples, encoding)
		clips = append(clips, c)
	}
	return clips
}

func TestAgainstTheLibrary(t *testing.T) {
	for _, encoding := range flac.Format.Encodings {
		for i, c := range hardClips(encoding) {
			file := soundtest.Encode(t, flac.Format, c)
			if got, err := soundtest.ReadFile(flac.Format.Open, file); err != nil || got.Notes.Losses != nil || !bytes.Equal(got.Data, c.Data) || !slices.Equal(libraryDecode(t, file), c.Samples()) {
				t.Errorf("%s, clip %d: %v", encoding, i, err)
			}
			if sum := md5.Sum(c.Data); encoding != sound.U8 && !bytes.Equal(file[26:42], sum[:]) {
				t.Errorf("%s, clip %d: wrong MD5", encoding, i)
			}
		}
	}
}

func TestSeeksAndIsSmall(t *testing.T) {
	c, path := hardClips(sound.S16)[0], filepath.Join(t.TempDir(), "a.flac")
	file := soundtest.Encode(t, flac.Format, c)
	if err := os.WriteFile(path, file, 0o666); err != nil {
		t.Fatal(err)
	}
	oracle.Run(t, nil, "flac", "-t", "-w", path)
	if got := oracle.Run(t, nil, "flac", "-dc", "--skip=500000", "--force-raw-format", "--endian=little", "--sign=signed", path); !bytes.Equal(got, c.Data[4*500000:]) {
		t.Error("seeking gives other samples")
	}
	if theirs := oracle.Run(t, soundtest.Encode(t, wav.Format, c), "flac", "-5", "-c", "-"); len(file) > len(theirs)*103/100 {
		t.Errorf("%d bytes against %d", len(file), len(theirs))
	}
}

func BenchmarkFLACDecode(b *testing.B) {
	file := soundtest.Encode(b, flac.Format, hardClips(sound.S16)[0])
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			_, _ = soundtest.ReadFile(flac.Format.Open, file)
		}
	})
	b.Run("library", func(b *testing.B) {
		for b.Loop() {
			libraryDecode(b, file)
		}
	})
}

func TestSumsOfTheReferenceEncoderMatch(t *testing.T) {
	for _, bits := range []int{8, 12, 16, 20, 24, 32} {
		for _, channels := range []int{1, 2, 3} {
			c := soundtest.Music(sound.IntegerEncoding(bits), channels, 5000)
			c.Header.Mask = sound.UsualMask(channels)
			samples, spare := c.Samples(), c.Header.Encoding.Bits()-bits
			for i := range samples {
				samples[i] = samples[i] >> spare << spare
			}
			pcm.Pack(c.Data, samples, c.Header.Encoding)
			source := soundtest.Encode(t, wav.Format, c)
			source[38] = byte(bits) // the valid bits
			path := filepath.Join(t.TempDir(), "a.flac")
			oracle.Run(t, source, "flac", "--lax", "-o", path, "-")
			file, _ := os.ReadFile(path)
			if got := soundtest.Decode(t, flac.Format.Open, file); !bytes.Equal(got.Data, c.Data) || got.Notes.Losses != nil {
				t.Errorf("%d bits, %d channels: %v", bits, channels, got.Notes)
			}
			file[30]++ // in the sum
			if got := soundtest.Decode(t, flac.Format.Open, file); !slices.Equal(soundtest.Lost(got.Notes), damage) {
				t.Errorf("%d bits, %d channels, a wrong sum: %v", bits, channels, got.Notes)
			}
		}
	}
}

var damage = []media.LossKind{media.LostDamaged}

func TestFramesOutOfOrderAreDamage(t *testing.T) {
	c := soundtest.Music(sound.S16, 1, 3*flac.BlockFrames)
	clear(c.Data) // so that the sum is right in any order, and the frames are of one size
	file := soundtest.Encode(t, flac.Format, c)
	size := len(file) - bytes.LastIndex(file, []byte{0xFF, 0xF8})
	end := len(file) - 2*size
	swapped := slices.Concat(file[:end], file[end+size:], file[end:end+size])
	if got := soundtest.Decode(t, flac.Format.Open, swapped); len(got.Data) != len(c.Data) || !slices.Equal(soundtest.Lost(got.Notes), damage) {
		t.Errorf("%d bytes, %v", len(got.Data), got.Notes)
	}
}

func TestWhatFollowsTheFrames(t *testing.T) {
	c := soundtest.Music(sound.S16, 1, 50)
	file := soundtest.Encode(t, flac.Format, c)
	for tail, want := range map[string]string{
		string(file): "[sound] []", "\xFF\xF8 and so on": "[unexplained_bytes] []", "\x00\x00\x00": "[] []",
		soundtest.ID3v1("Old", ""):                                "[] [Old]",
		soundtest.APE("Title", "New") + soundtest.ID3v1("Ne", ""): "[] [New]",
		soundtest.ID3("TIT2", "\x00Late"):                         "[] [Late]",
	} {
		got := soundtest.Decode(t, flac.Format.Open, append(slices.Clone(file), tail...))
		copied, notes := soundtest.Convert(t, flac.Format, got, sound.Change{})
		if said := fmt.Sprint(soundtest.Lost(notes), soundtest.Decode(t, flac.Format.Open, copied).Tag("TITLE")); said != want || got.Cut || !bytes.Equal(got.Data, c.Data) {
			t.Errorf("%.20q: %s", tail, said)
		}
	}
}

func TestDamagedMetadataDoesNotHideTheSound(t *testing.T) {
	c := soundtest.Music(sound.S16, 1, 50)
	plain, tags := soundtest.Encode(t, flac.Format, c), soundtest.Comments("TITLE=a", "ARTIST=b")
	patched := func(at int, value byte) []byte {
		file := soundtest.WithBlocks(plain, tags)
		file[at] = value
		return file
	}
	for name, file := range map[string][]byte{
		"a size too small": patched(45, 20), "a size past the first frame": patched(44, 0x10), "a size past the end": patched(43, 1),
		"an early end mark": patched(42, flac.LastBlock|flac.BlockComments), "no end mark": patched(42+len(tags), flac.BlockPadding),
		"a comment too long": patched(59, 1), "too many frames": patched(24, 1),
		"an empty picture": soundtest.WithBlocks(plain, soundtest.Block(flac.BlockPicture, "")),
	} {
		got, err := soundtest.ReadFile(flac.Format.Open, file)
		if err != nil || got.Cut || !bytes.Equal(got.Data, c.Data) {
			t.Errorf("%s: %v", name, err)
		} else if _, notes := soundtest.Convert(t, flac.Format, got, sound.Change{}); got.Notes.Warnings == nil && !slices.Equal(soundtest.Lost(notes), damage) {
			t.Errorf("%s: %v", name, notes)
		}
	}
}

func TestCommentsKeepTheirSpellingAndAreCorrected(t *testing.T) {
	source := soundtest.WithBlocks(soundtest.Encode(t, flac.Format, soundtest.Music(sound.S16, 1, 9)),
		soundtest.Comments("Title=a", "LoopStart=100", "replaygain_track_gain=1 dB", "CHAPTER001=00:00:59.750", "CHAPTER001NAME=b"))
	file, notes := soundtest.Convert(t, flac.Format, soundtest.Decode(t, flac.Format.Open, source), sound.Change{FromRate: 44100, ToRate: 88200, Delay: 44100})
	if want := soundtest.Comments("Title=a", "LoopStart=44300", "CHAPTER001=00:01:00.250", "CHAPTER001NAME=b"); !bytes.Contains(file, []byte(want)) || notes.Losses != nil {
		t.Errorf("%q, %v", file[:200], notes)
	}
}

func TestCueSheetFollowsTheSound(t *testing.T) {
	dir := t.TempDir()
	path, sheet := filepath.Join(dir, "a.flac"), "FILE \"a\" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 00 00:00:01\nINDEX 01 00:00:03\n"
	if err := os.WriteFile(path, soundtest.Encode(t, flac.Format, soundtest.Music(sound.S16, 2, 5880)), 0o666); err != nil {
		t.Fatal(err)
	}
	oracle.Run(t, []byte(sheet), "metaflac", "--import-cuesheet-from=-", path)
	source, _ := os.ReadFile(path)
	file, notes := soundtest.Convert(t, flac.Format, soundtest.Decode(t, flac.Format.Open, source), sound.Change{FromRate: 44100, ToRate: 48000, Delay: 7})
	if err := os.WriteFile(path, file, 0o666); err != nil {
		t.Fatal(err)
	}
	exported := string(oracle.Run(t, nil, "metaflac", "--export-cuesheet-to=-", path))
	if !strings.Contains(exported, "INDEX 00 647\n") || !strings.Contains(exported, "INDEX 01 1927\n") || notes.Losses != nil {
		t.Errorf("%s%v", exported, notes)
	}
	if got := soundtest.Decode(t, flac.Format.Open, file).Meta().Cues; !slices.Equal(got, []sound.Cue{{Start: 7}, {Start: 1927}}) {
		t.Errorf("got %v", got)
	}
}

func FuzzFLAC(f *testing.F) {
	plain := soundtest.Encode(f, flac.Format, soundtest.Music(sound.S24, 1, 90))
	sheet := soundtest.Padded("", flac.SheetSize-1) + "\x02" + soundtest.Padded("", flac.TrackSize-1) + "\x01" + soundtest.Padded("", flac.IndexSize+flac.TrackSize)
	blocks := soundtest.Comments("LOOPEND=3", flac.MaskKey+"=0x4") + soundtest.Block(flac.BlockCueSheet, sheet) + soundtest.Block(flac.BlockApplication, "riffPEAK\x00\x00\x00\x00")
	soundtest.Fuzz(f, flac.Format, []*sound.Format{flac.Format, wav.Format}, soundtest.Encode(f, flac.Format, soundtest.Tagged()), soundtest.WithBlocks(plain, blocks),
		append(plain, soundtest.APE("Title", "a")+soundtest.ID3v1("b", "c")...))
}

func TestAChaptersLinkNeverGoesToAnother(t *testing.T) {
	for _, c := range []struct{ first, second, want string }{
		{"CHAPTER001", "CHAPTER002", "[] [link]"},
		{"CHAPTER000", "CHAPTER001", "[chapters] []"},
	} {
		clip := soundtest.Decode(t, flac.Format.Open, soundtest.WithBlocks(soundtest.Encode(t, flac.Format, soundtest.Music(sound.S16, 1, 9)),
			soundtest.Comments(c.first+"=00:00:00.000", c.second+"=00:00:01.000", c.second+"URL=link")))
		file, notes := soundtest.Convert(t, wav.Format, clip, sound.Change{})
		if got := fmt.Sprint(soundtest.Lost(notes), soundtest.Decode(t, wav.Format.Open, file).Tag(c.second+"URL")); got != c.want {
			t.Errorf("from %s: %s", c.first, got)
		}
		if own, notes := soundtest.Convert(t, flac.Format, clip, sound.Change{}); notes.Losses != nil || bytes.Count(own, []byte("URL=link")) != 1 {
			t.Errorf("from %s, as FLAC: %v", c.first, notes)
		}
	}
}
