package formats

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

func open(env *media.Env, src *media.Source) (sound.Reader, error) {
	_, reader, err := Open(env, src)
	return reader, err
}

func decode(tb testing.TB, file []byte) soundtest.Clip {
	tb.Helper()
	return soundtest.Decode(tb, open, file)
}

// containers is the formats that are both read and written by our own code.
func containers() []*sound.Format {
	return slices.DeleteFunc(slices.Clone(All), func(f *sound.Format) bool { return f.Open == nil || f.Create == nil || f.Coders != nil })
}

func TestRoundTrips(t *testing.T) {
	for _, format := range containers() {
		for _, encoding := range format.Encodings {
			for _, shape := range [][2]int{{1, 0}, {1, 1}, {1, 4097}, {2, 9001}, {6, 33}} {
				c := soundtest.Music(encoding, shape[0], shape[1])
				if c.Header.Channels == 6 {
					c.Header.Mask = 0x3F
				}
				var pipe bytes.Buffer
				unknown := c
				unknown.Header.Frames, unknown.Header.Certain = sound.UnknownLength, false
				env := new(media.Env)
				if err := soundtest.Write(env, format, unknown, sound.Change{}, &pipe); err != nil {
					t.Fatal(err)
				}
				env.Close()
				for _, file := range [][]byte{soundtest.Encode(t, format, c), soundtest.Encode(t, format, unknown), pipe.Bytes()} {
					got := decode(t, file)
					if h := got.Header; !bytes.Equal(got.Data, c.Data) || got.Cut || got.Notes.Losses != nil || h.Encoding != encoding || h.Mask != c.Header.Mask || h.Rate != c.Header.Rate {
						t.Fatalf("%s %s %v: got %+v, %v", format.Name, encoding, shape, h, got.Notes)
					}
				}
			}
		}
	}
}

func TestTagsAndCuesCrossEveryPair(t *testing.T) {
	want := soundtest.Tagged().Header.Meta
	for _, from := range containers() {
		for _, to := range containers() {
			c := decode(t, soundtest.Encode(t, from, soundtest.Tagged()))
			file, _ := soundtest.Convert(t, to, c, sound.Change{FromRate: 44100, ToRate: 48000, Delay: 480})
			got := decode(t, file).Meta()
			if !slices.Equal(got.Tags, want.Tags[:4]) || !reflect.DeepEqual(got.Covers, want.Covers) || !slices.Equal(got.Cues, []sound.Cue{{Start: 480, Label: "Início"}, {Start: 48480}}) {
				t.Errorf("%s to %s: %+v", from.Name, to.Name, got)
			}
		}
	}
}

func TestATagInFrontJoinsTheFilesOwn(t *testing.T) {
	for _, format := range containers() {
		for _, padding := range []int{0, 1000} {
			front := soundtest.ID3("TALB", "\x00Album") + soundtest.Padded("", padding)
			c := decode(t, append([]byte(front), soundtest.Encode(t, format, soundtest.Tagged())...))
			file, notes := soundtest.Convert(t, format, c, sound.Change{})
			if got := decode(t, file); !slices.Equal(got.Tag("ALBUM"), []string{"Album"}) || len(got.Tag("ARTIST")) != 2 || notes.Losses != nil {
				t.Errorf("%s: %v, %v", format.Name, got.Meta().Tags, notes)
			}
		}
	}
}

func TestLayoutsAreKeptOrLost(t *testing.T) {
	for _, want := range []sound.Header{
		{Channels: 1, Mask: sound.LowFrequency}, {Channels: 3, Mask: 0xB}, {Channels: 6, Mask: 0x60F},
		{Channels: 3}, {Channels: 6}, {Channels: 6, Layout: sound.NoSpeakers}, {Channels: 4, Layout: sound.Ambisonic}, {Channels: 3, Layout: sound.Ambisonic},
	} {
		for _, format := range containers() {
			c := soundtest.Music(sound.S16, want.Channels, 2)
			c.Header.Mask, c.Header.Layout = want.Mask, want.Layout
			file, notes := soundtest.Convert(t, format, c, sound.Change{})
			got := decode(t, file).Header
			isKept := (got.Layout == sound.Ambisonic) == (want.Layout == sound.Ambisonic)
			if isLost := slices.Contains(soundtest.Lost(notes), media.LostSpeakerLayout); got.Mask != want.Mask || got.HasSpeakers() != (want.Mask != 0) || isKept == isLost {
				t.Errorf("%s: %+v becomes %+v, with %v", format.Name, want, got, notes)
			}
		}
	}
}

func TestEveryCutIsAnErrorOrIsFlagged(t *testing.T) {
	c := soundtest.Music(sound.S24, 2, 50)
	for _, format := range containers() {
		file := soundtest.Encode(t, format, c)
		for size := range len(file) {
			if got, err := soundtest.ReadFile(open, file[:size]); err == nil && (!got.Cut || !bytes.HasPrefix(c.Data, got.Data)) {
				t.Fatalf("%s cut to %d of %d bytes passes", format.Name, size, len(file))
			}
		}
	}
}

// repeaters make a file with so many of one item, whose limit they give.
func repeaters(t *testing.T) map[string]repeater {
	t.Helper()
	flacFile, mp3File := soundtest.Encode(t, Find("flac"), soundtest.Music(sound.S16, 1, 1)), string(soundtest.SilentMP3(3))
	wavWith := func(parts ...string) []byte {
		return soundtest.RIFF(append(parts, "fmt ", soundtest.MonoFormat, "data", "ab")...)
	}
	times := func(n int, parts ...string) []string { return slices.Repeat(parts, n) }
	return map[string]repeater{
		"WAV chunks": {sound.ChunkItem, func(n int) []byte { return wavWith(times(n, "id3 ", soundtest.ID3("TIT2", "\x00a"))...) }},
		"INFO":       {sound.TagItem, func(n int) []byte { return wavWith("LIST", soundtest.List("INFO", times(n, "ICMT", "a")...)) }},
		"cues":       {sound.CueItem, func(n int) []byte { return wavWith("cue ", soundtest.Padded(soundtest.LE(uint32(n)), 4+24*n)) }},
		"labels":     {sound.LabelItem, func(n int) []byte { return wavWith("LIST", soundtest.List("adtl", times(n, "labl", "abcde")...)) }},
		"APE items":  {sound.TagItem, func(n int) []byte { return append(wavWith(), soundtest.APE(times(n, "Key", "a")...)...) }},
		"AIFF chunks": {sound.ChunkItem, func(n int) []byte {
			return soundtest.FORM(append(times(n, "ANNO", "a"), "COMM", soundtest.Common(1, 0))...)
		}},
		"FLAC blocks": {sound.ChunkItem, func(n int) []byte {
			return soundtest.WithBlocks(flacFile, strings.Repeat(soundtest.Comments("A=b"), n))
		}},
		"comments":   {sound.TagItem, func(n int) []byte { return soundtest.WithBlocks(flacFile, soundtest.Comments(times(n, "A=b")...)) }},
		"ID3 tags":   {sound.ChunkItem, func(n int) []byte { return []byte(strings.Repeat(soundtest.ID3("TIT2", "\x00a"), n) + mp3File) }},
		"ID3 values": {sound.TagItem, func(n int) []byte { return []byte(soundtest.ID3("TPE1", strings.Repeat("\x00a", n)) + mp3File) }},
		"pictures":   {sound.CoverItem, func(n int) []byte { return []byte(soundtest.ID3(times(n, "APIC", "\x00a\x00\x03\x00b")...) + mp3File) }},
	}
}

type repeater struct {
	item sound.Item
	file func(count int) []byte
}

func TestCountsAreBoundedAndWorkIsInProportion(t *testing.T) {
	for name, r := range repeaters(t) {
		if _, err := soundtest.ReadFile(open, r.file(r.item.Limit()+1)); !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s past the limit: %v", name, err)
		}
		cost := func(count int) uint64 {
			file := r.file(count)
			return soundtest.Allocated(func() {
				c := decode(t, file)
				for _, format := range containers() {
					soundtest.Convert(t, format, c, sound.Change{Level: true})
				}
			})
		}
		if few, many := cost(90), cost(900); many > 20*few {
			t.Errorf("%s: %d bytes for 90, and %d for 900", name, few, many)
		}
	}
}

func TestMetadataCountsAsMemory(t *testing.T) {
	for name, r := range repeaters(t) {
		if r.item == sound.CoverItem { // they are too few to count by their number
			continue
		}
		_, err := soundtest.Read(&media.Env{HoldLimit: 1 << 20}, open, media.FromBytes(r.file(9000)), 1)
		if !errors.Is(err, media.ErrLimit) || !strings.Contains(err.Error(), "memory") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzAnyFormat(f *testing.F) {
	var seeds [][]byte
	for _, format := range All {
		if specimen := specimens[format.Name]; specimen != nil {
			file, _ := specimen(f)
			seeds = append(seeds, file)
		}
	}
	f.Setenv("PATH", "") // ffmpeg is not ours to fuzz
	soundtest.Fuzz(f, &sound.Format{Open: open}, containers(), append(seeds, soundtest.Encode(f, wav.Format, soundtest.Tagged()))...)
}
