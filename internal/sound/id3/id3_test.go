package id3

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func parse(tag string) sound.Metadata { return Parse([]byte(tag), sound.NewTally(new(media.Env))) }

func TestBuildIsReadBack(t *testing.T) {
	want := soundtest.Tagged().Header.Meta
	if got := parse(string(Build(sound.Header{Meta: sound.Metadata{Tags: want.Tags, Covers: want.Covers}}))); !slices.Equal(got.Tags, want.Tags) || !reflect.DeepEqual(got.Covers, want.Covers) || len(got.Pieces) != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestEachVersionAndEncoding(t *testing.T) {
	for _, tag := range []string{
		"ID3\x02\x00\x00\x00\x00\x00\x09TT2\x00\x00\x03\x00\xFFa",
		soundtest.ID3("TIT2", "\x01\xFF\xFE\xFF\x00a\x00"),
		"ID3\x03\x00\x80\x00\x00\x00\x0ETIT2\x00\x00\x00\x03\x00\x00\x00\xFF\x00a", // unsynchronised
		"ID3\x04\x00\x00\x00\x00\x00\x10TIT2\x00\x00\x00\x04\x00\x00\x03ÿa\x00\x00",
	} {
		if got := parse(tag); !slices.Equal(got.Tags, []sound.Tag{{Key: "TITLE", Value: "ÿa"}}) || len(got.Pieces) != 1 {
			t.Errorf("%q: %+v", tag, got)
		}
	}
}

func TestWhatIsNotReadIsAPart(t *testing.T) {
	tag := []byte(soundtest.ID3("POPM", "a", "CHAP", "b", "RVAD", "c", "GEOB", "\x00application/c2pa\x00", "TIT2", "\x00d"))
	tag[len(tag)-5] = 9 // the last frame's size
	var kinds []sound.Kind
	for _, piece := range parse(string(tag)).Pieces {
		kinds = append(kinds, piece.Kind)
	}
	if !slices.Equal(kinds, []sound.Kind{sound.Store, sound.Text, sound.ClockMarks, sound.Loudness, sound.FileBound, sound.Damaged}) {
		t.Errorf("got %v", kinds)
	}
}

func TestCorrectionTouchesOnlyWhatIsUntrue(t *testing.T) {
	tag := []byte(soundtest.ID3("POPM", "a", "TXXX", "\x00replaygain_track_gain\x001", "CHAP", "b", "TXXX", "\x00LOOPSTART\x0010"))
	for change, want := range map[sound.Change]string{
		{}:                       string(tag),
		{FromRate: 1, ToRate: 2}: soundtest.ID3("POPM", "a", "CHAP", "b", "TXXX", "\x00LOOPSTART\x0020"),
		{Delay: 5}:               soundtest.ID3("POPM", "a", "TXXX", "\x00LOOPSTART\x0015"),
	} {
		if got := corrected(tag, change); string(got) != want {
			t.Errorf("%+v: %q", change, got)
		}
	}
}

func TestVersion1(t *testing.T) {
	tag := []byte(soundtest.ID3v1("A title", "An album"))
	tag[126], tag[127] = 7, 200
	if got := fmt.Sprint(ParseVersion1(tag).Tags); got != "[{TITLE A title} {ALBUM An album} {TRACKNUMBER 7} {GENRE (200)}]" {
		t.Error(got)
	}
}

func FuzzID3(f *testing.F) {
	f.Add(Build(soundtest.Tagged().Header))
	f.Add([]byte(soundtest.ID3("TXXX", "\x00LOOPSTART\x0010", "COMM", "\x01eng\xFF\xFE\x00\x00a\x00", "CHAP", "b")))
	f.Add([]byte("ID3\x02\x00\x80\x00\x00\x00\x0DPIC\x00\x00\x07\x00JPG\x03\x00a"))
	f.Fuzz(func(t *testing.T, tag []byte) {
		allocated := soundtest.Allocated(func() {
			parse(string(tag))
			once := corrected(tag, sound.Change{Level: true})
			if twice := corrected(once, sound.Change{Level: true}); !bytes.Equal(once, twice) {
				t.Fatalf("%q still had something stale", once)
			}
		})
		if allocated > 1<<20+2000*uint64(len(tag)) {
			t.Fatalf("%d bytes made it allocate %d", len(tag), allocated)
		}
	})
}
