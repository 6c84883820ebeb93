package id3

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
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
	tag := []byte(soundtest.ID3v1("A title", "\x85\xA0\x81\xA0"))
	tag[126], tag[127] = 7, 200
	if got := fmt.Sprint(ParseVersion1(tag).Tags); got != "[{TITLE A title} {ALBUM \u0085\u00A0\u0081\u00A0} {TRACKNUMBER 7} {GENRE (200)}]" {
		t.Error(got)
	}
	start := strings.Repeat("a", 30)
	enhanced := "TAG+" + soundtest.Padded(" and more", 181) + soundtest.Padded("Own", 42) + soundtest.ID3v1(start, "")
	if got := ParseVersion1([]byte(enhanced)); fmt.Sprint(got.Tags) != "[{TITLE "+start+" and more} {GENRE Own}]" || got.Pieces != nil {
		t.Error(got)
	}
}

func tagOf(version, flags byte, body string) string {
	return string(appendSyncsafe([]byte{'I', 'D', '3', version, 0, flags}, len(body))) + body
}

// plainFrame has a size that is also syncsafe if it is under 128.
func plainFrame(id string, format byte, stored string) string {
	return id + soundtest.BE(uint32(len(stored))) + string([]byte{0, format}) + stored
}

func deflated(text string) string {
	var out bytes.Buffer
	w := zlib.NewWriter(&out)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return out.String()
}

// storages spell the title "ÿa" in each way that a tag can.
func storages() map[string]string {
	const body = "\x00\xFFa"
	title, three := plainFrame("TIT2", 0, body), soundtest.BE(3)
	return map[string]string{
		"extended 2.3":         tagOf(3, tagExtended, soundtest.BE(6)+"\x00\x00\x00\x00\x00\x00"+title),
		"extended 2.4":         tagOf(4, tagExtended, soundtest.BE(6)+"\x01\x00"+title),
		"falsely extended":     tagOf(4, tagExtended, title),
		"footer":               tagOf(4, tagHasFooter, title) + "3DI\x04\x00\x10\x00\x00\x00\x0D",
		"unsynchronised frame": tagOf(4, 0, plainFrame("TIT2", v4Unsynchronised|v4HasLength, three+"\x00\xFF\x00a")),
		"unsynchronised 2.4":   tagOf(4, tagUnsynchronised, plainFrame("TIT2", 0, "\x00\xFF\x00a")),
		"compressed 2.3":       tagOf(3, 0, plainFrame("TIT2", v3Compressed|v3Grouped, three+"g"+deflated(body))),
		"compressed 2.4":       tagOf(4, 0, plainFrame("TIT2", v4Compressed|v4Grouped|v4HasLength, "g"+three+deflated(body))),
		"plain size":           tagOf(4, 0, plainFrame("TALB", 0, soundtest.Padded("", 200))+title),
		"ambiguous plain size": tagOf(4, 0, plainFrame("TALB", 0, soundtest.Padded("", 300))+title+"\x00\x00"),
		"short ID":             tagOf(3, 0, plainFrame("TT2\x00", 0, body)),
		"no mark":              soundtest.ID3("TIT2", "\x01\xFF\x00a\x00"),
		"no mark, big-endian":  soundtest.ID3("TIT2", "\x01\x00\xFF\x00a"),
		"big-endian":           soundtest.ID3("TIT2", "\x02\x00\xFF\x00a\x00\x00"),
	}
}

func TestEachWayToStoreAFrame(t *testing.T) {
	for name, tag := range storages() {
		for _, tag := range []string{tag, string(split([]byte(tag), sound.NewTally(new(media.Env))).pack())} {
			if got := parse(tag); fmt.Sprint(got.Tags) != "[{TITLE ÿa}]" || len(got.Pieces) != 1 {
				t.Errorf("%s: %v, %d pieces", name, got.Tags, len(got.Pieces))
			}
		}
	}
}

func TestAFrameThatCannotBeUnpackedIsAPart(t *testing.T) {
	for _, f := range []string{
		plainFrame("TIT2", v3Encrypted, "\x01\x00a"),
		plainFrame("TIT2", v3Compressed, soundtest.BE(2)+deflated("\x00longer")),
		plainFrame("TIT2", v3Compressed, soundtest.BE(1<<31)+deflated("\x00a")),
	} {
		if got := parse(tagOf(3, 0, f)); got.Tags != nil || len(got.Pieces) != 2 || got.Pieces[1].Kind != sound.Text {
			t.Errorf("%q: %v", f, got.Tags)
		}
	}
}

func TestFramesGetTheirKeys(t *testing.T) {
	for want, frames := range map[string][]string{
		"[{ARTISTSORT b} {ORIGINALDATE 1971}]":                   {"TSOP", "\x00b", "TORY", "\x001971"},
		"[{DATE 1999-12-31T23:58}]":                              {"TDAT", "\x003112", "TYER", "\x001999", "TIME", "\x002358"},
		"[{DATE 1999-12}]":                                       {"TYER", "\x001999", "TDRC", "\x001999-12"},
		"[{ARTIST 一} {ARTIST 丁}]":                                {"TPE1", "\x01\xFE\xFF\x4E\x00\x00\x00\x4E\x01"},
		"[{MIXER a} {INVOLVEDPEOPLE b (tea)} {PERFORMER c (d)}]": {"IPLS", "\x00mix\x00a\x00tea\x00b", "TMCL", "\x00d\x00c"},
		"[{WEBSITE a} {URL b} {URL:C d}]":                        {"WOAR", "a", "WXXX", "\x01\xFF\xFE\x00\x00b", "WXXX", "\x00c\x00d"},
		"[{MUSICBRAINZ_TRACKID a} {MUSICBRAINZ_ALBUMID b}]":      {"UFID", "http://musicbrainz.org\x00a", "TXXX", "\x00MusicBrainz Album Id\x00b"},
		"[{GENRE Rock} {GENRE Techno} {GENRE Text}]":             {"TCON", "\x00(17)(18)Text"},
		"[{GENRE Punk Rock} {GENRE Remix} {GENRE Cover}]":        {"TCON", "\x00(121)Punk Rock\x00RX\x00(CR)"},
		"[{GENRE Psybient} {GENRE (17)} {GENRE 1980}]":           {"TCON", "\x00191\x00((17)\x001980\x00(255)"},
	} {
		got := parse(soundtest.ID3(frames...))
		again := parse(string(Build(sound.Header{Meta: sound.Metadata{Tags: got.Tags}})))
		if fmt.Sprint(got.Tags) != want || len(got.Pieces) != 1 || !slices.Equal(again.Tags, got.Tags) {
			t.Errorf("got %v and then %v, want %s", got.Tags, again.Tags, want)
		}
	}
}

func TestGenresAreExifTools(t *testing.T) {
	var numbers string
	for n := range 192 {
		numbers += fmt.Sprintf("(%d)", n)
	}
	tag := soundtest.ID3("TCON", "\x00"+numbers)
	said := oracle.Run(t, append([]byte(tag), soundtest.SilentMP3(3)...), "exiftool", "-s3", "-Genre", "-")
	plain := strings.NewReplacer(" ", "", "-", "", "\n", "", "(", "", ")", "", "/", "", "Alt.", "Alternative", "Gangsta Rap", "Gangsta")
	var ours string
	for _, genre := range parse(tag).Tags {
		ours += genre.Value
	}
	if got, want := plain.Replace(ours), plain.Replace(string(said)); !strings.EqualFold(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestOnlyLoudnessGoesAfterALosslessGain(t *testing.T) {
	kept := []string{"TLEN", "\x001", "COMM", "\x00engiTunSMPB\x001", "MLLT", "a", "CHAP", chapterBody}
	stale := []string{"RVA2", "a", "RGAD", "b", "COMM", "\x00engiTunNORM\x001", "TXXX", "\x00replaygain_album_peak\x001"}
	tag, want := soundtest.ID3(slices.Concat(stale, kept)...), soundtest.ID3(kept...)
	if got := WithoutLoudness([]byte(tag)); string(got) != tag[:HeaderSize]+soundtest.Padded(want[HeaderSize:], len(tag)-HeaderSize) {
		t.Errorf("%q", got)
	}
}

// byKey joins values as COMM and USLT do.
func byKey(tags []sound.Tag) map[string]string {
	values := map[string]string{}
	for _, tag := range tags {
		values[tag.Key] += tag.Value + "\n"
	}
	return values
}

func FuzzID3(f *testing.F) {
	f.Add(Build(soundtest.Tagged().Header))
	f.Add([]byte(soundtest.ID3("TXXX", "\x00LOOPSTART\x0010", "COMM", "\x01eng\xFF\xFE\x00\x00a\x00", "CHAP", chapterBody, "RVA2", "a")))
	f.Add([]byte(soundtest.ID3("TYER", "\x001999", "TDAT", "\x003112", "TCON", "\x00(17)((a", "IPLS", "\x00a\x00b", "TXXX", "\x00R128_A\x001")))
	f.Add([]byte("ID3\x02\x00\x80\x00\x00\x00\x0DPIC\x00\x00\x07\x00JPG\x03\x00a"))
	for _, tag := range storages() {
		f.Add([]byte(tag))
	}
	f.Fuzz(func(t *testing.T, tag []byte) {
		var meta sound.Metadata
		if allocated := soundtest.Allocated(func() { meta = parse(string(tag)) }); allocated > 1<<20+8000*uint64(len(tag)) {
			t.Fatalf("%d bytes made it allocate %d", len(tag), allocated)
		}
		header := sound.Header{Rate: 1000, Frames: sound.UnknownLength}
		header.Meta = sound.Metadata{Tags: meta.Tags, Covers: meta.Covers, Chapters: meta.Chapters}.Placed(header)
		header.Meta.Cues = header.Meta.Cues[:min(len(header.Meta.Cues), CueRoom.Count)]
		built := parse(string(Build(header))).Placed(header)
		if !maps.Equal(byKey(built.Tags), byKey(meta.Tags)) || len(built.Covers) != len(meta.Covers) || len(built.Cues) != len(header.Meta.Cues) {
			t.Fatalf("%q were built as %q", meta.Tags, built.Tags)
		}
		if slices.ContainsFunc(meta.Pieces, func(p sound.Piece) bool { return p.Kind == sound.Damaged }) {
			corrected(tag, sound.Change{Level: true, Delay: 1}) // what follows the damage may read otherwise once it has moved
			return
		}
		change := sound.Change{Level: true}
		isStale := func(tag sound.Tag) bool { return !sound.KindOf(tag).Survives(change) }
		once := corrected(tag, change)
		if twice := corrected(once, change); !bytes.Equal(once, twice) {
			t.Fatalf("%q still had something stale", once)
		}
		want := slices.DeleteFunc(meta.Tags, isStale)
		for _, after := range []sound.Metadata{parse(string(once)), parse(string(WithoutLoudness(tag)))} {
			if !slices.Equal(slices.DeleteFunc(after.Tags, isStale), want) || !slices.Equal(after.Chapters, meta.Chapters) {
				t.Fatalf("%q were corrected to %q", want, after.Tags)
			}
		}
	})
}
