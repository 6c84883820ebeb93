package trailer

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

const (
	lyrics1  = "LYRICSBEGINla laLYRICSEND"
	lyrics2  = "LYRICSBEGININD0000210LYR00005la la000034LYRICS200"
	appended = "ID3\x04\x00\x10\x00\x00\x00\x0CTPE1\x00\x00\x00\x02\x00\x00\x00a3DI\x04\x00\x10\x00\x00\x00\x0C"
)

func headless(parts ...string) string { return soundtest.APE(parts...)[apeHeaderSize:] }

func TestTagsWithoutHeadersAreFound(t *testing.T) {
	version1 := soundtest.ID3v1("", "c")
	for _, lyrics := range []string{lyrics1, lyrics2} {
		for _, last := range []string{version1, soundtest.Padded("TAG+", 227) + version1} {
			tags, env := appended+headless("Title", "b")+lyrics+last, new(media.Env)
			piped, err := Read(env, media.FromPipe(strings.NewReader(tags)), sound.NewTally(env))
			backwards, backErr := ReadBackwards(media.FromBytes([]byte("sound"+tags)).File(), 1, sound.NewTally(env))
			if err != nil || backErr != nil || env.Notes().Losses != nil {
				t.Fatal(err, backErr, env.Notes())
			}
			for _, meta := range []sound.Metadata{piped, backwards} {
				if fmt.Sprint(meta.Tags) != "[{ARTIST a} {TITLE b} {LYRICS la la} {ALBUM c}]" || len(meta.Pieces) != 1 {
					t.Error(meta.Tags, len(meta.Pieces))
				}
			}
		}
	}
}

func TestAFalseSizeDoesNotMakeSoundATag(t *testing.T) {
	for _, end := range []string{"APETAGEX" + soundtest.LE(2000, 136, 1, 0, 0, 0), "000050LYRICS200", "LYRICSEND"} {
		if _, size := new(Closing).Next(media.FromBytes(append(soundtest.SilentMP3(3), end...))); size != 0 {
			t.Errorf("%q ends a tag of %d bytes", end, size)
		}
	}
}

func TestAPELosesItsLoudness(t *testing.T) {
	stale := []string{"MP3GAIN_UNDO", "+001,+001,N", "replaygain_track_gain", "1 dB"}
	kept := []string{"Title", "a", "Secret", "\x00"}
	for _, build := range []func(...string) string{soundtest.APE, headless} {
		all := build(slices.Concat(stale, kept)...)
		for tag, want := range map[string]string{all: build(kept...), build(stale...): "", lyrics2: lyrics2} {
			if got := Corrected([]byte(tag), sound.Change{Level: true}); string(got) != want {
				t.Errorf("%q", got)
			}
		}
		if got := Corrected([]byte(all), sound.Change{}); string(got) != all {
			t.Errorf("%q", got)
		}
	}
}

func FuzzTrailer(f *testing.F) {
	f.Add([]byte(appended + headless("Title", "b", "MP3GAIN_MINMAX", "1,2") + lyrics2 + soundtest.ID3v1("a", "b")))
	f.Add([]byte(soundtest.APE("Cover Art (Back)", "a\x00\x89PNG", "REPLAYGAIN_TRACK_PEAK", "1") + lyrics1))
	f.Add([]byte(soundtest.Padded("TAG+more", 227) + soundtest.ID3v1("a", "b")))
	f.Fuzz(func(t *testing.T, file []byte) {
		env := new(media.Env)
		allocated := soundtest.Allocated(func() { _, _ = Read(env, media.FromBytes(file), sound.NewTally(env)) }) // it may be past a limit
		if allocated > 1<<20+8000*uint64(len(file)) {
			t.Fatalf("%d bytes made it allocate %d", len(file), allocated)
		}
		end := int64(len(file))
		for _, back := range closingStarts(media.FromBytes(file).File()) {
			start := int64(len(file)) - back
			checkCorrection(t, file[start:end])
			end = start
		}
	})
}

func checkCorrection(t *testing.T, tag []byte) {
	t.Helper()
	parse := func(tag []byte) sound.Metadata { return ParseTag(tag, sound.NewTally(new(media.Env))) }
	before, after := parse(tag), parse(Corrected(tag, sound.Change{Level: true}))
	if slices.ContainsFunc(before.Pieces, func(p sound.Piece) bool { return p.Kind == sound.Damaged }) {
		return
	}
	want := slices.DeleteFunc(before.Tags, func(tag sound.Tag) bool { return sound.KindOf(tag) == sound.Loudness })
	if !slices.Equal(after.Tags, want) || len(after.Covers) != len(before.Covers) {
		t.Fatalf("%q were corrected to %q", want, after.Tags)
	}
}
