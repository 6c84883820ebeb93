package id3

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

var chapterBody = "id\x00" + soundtest.BE(1000, 2500, 77, 99) + plainFrame("TIT2", 0, "\x00One") + plainFrame("WXXX", 0, "\x00\x00link")

func TestAChapterMovesWithADelayAndKeepsItsLink(t *testing.T) {
	tag := soundtest.ID3("CTOC", "toc\x00\x03\x01id\x00", "CHAP", chapterBody)
	moved := string(corrected([]byte(tag), sound.Change{FromRate: 44100, ToRate: 8000, Delay: 4000}))
	got := parse(moved)
	if fmt.Sprint(got.Chapters) != "[{1.5s 3s One}]" || len(got.Pieces) != 2 || got.Pieces[1].Kind != sound.Marks || !strings.Contains(moved, noOffsets) {
		t.Errorf("%q: %v", moved, got.Chapters)
	}
}

func TestManyCuesAreReadBack(t *testing.T) {
	header := sound.Header{Rate: 8000, Frames: 8 * 600}
	for i := range int64(600) {
		header.Meta.Cues = append(header.Meta.Cues, sound.Cue{Start: 8 * i, Label: strings.Repeat("é", int(i))})
	}
	if got := parse(string(Build(header))).Placed(header); !slices.Equal(got.Cues, header.Meta.Cues) || len(got.Pieces) != 1 {
		t.Errorf("%d cues, %d pieces", len(got.Cues), len(got.Pieces))
	}
}

func TestACarriedTagGainsOnlyWhatItLacks(t *testing.T) {
	tag := soundtest.ID3("POPM", "rating", "CHAP", chapterBody)
	header := sound.Header{Rate: 44100, Frames: 200_000}
	header.Meta = parse(tag).Placed(header)
	if got := Build(header); string(got) != tag {
		t.Errorf("%q", got)
	}
	header.Meta.Tags = []sound.Tag{{Key: "ARTIST", Value: "一"}, {Key: "COMMENT", Value: "é"}}
	header.Meta.Covers = []sound.Cover{{MIME: "a", Description: "é", Data: []byte("b")}}
	built := Build(header)
	got := parse(string(built))
	if Size(built) != len(built) || !slices.Equal(got.Tags, header.Meta.Tags) || fmt.Sprint(got.Covers) != fmt.Sprint(header.Meta.Covers) || len(got.Chapters) != 1 || len(got.Pieces) != 3 {
		t.Errorf("%q", built)
	}
}

func TestACarriedTagGainsLongTitlesThatFFmpegReads(t *testing.T) {
	header := sound.Header{Rate: 44100, Frames: 88200}
	header.Meta.Tags = []sound.Tag{{Key: "TITLE", Value: "T"}}
	header.Meta = parse(string(Build(header)))
	title := strings.Repeat("глава", 40)
	header.Meta.Cues = []sound.Cue{{Label: title}, {Start: 66150, Label: "two"}}
	file := append(Build(header), soundtest.SilentMP3(80)...)
	said := string(oracle.Run(t, file, "ffprobe", "-show_entries", "chapter=start:chapter_tags", "-of", "csv=p=0", "-"))
	if !strings.HasPrefix(said, "0,"+title+"\n") || !strings.Contains(said, "1500,two") {
		t.Error(said)
	}
}

func TestOthersReadWhatIsBuilt(t *testing.T) {
	header := sound.Header{Rate: 44100, Frames: 88200}
	header.Meta.Cues = []sound.Cue{{Label: strings.Repeat("long ", 40)}, {Start: 66150, Label: "Início"}}
	header.Meta.Covers = []sound.Cover{{Kind: 3, MIME: "image/png", Data: make([]byte, 300)}}
	file := append(Build(header), soundtest.SilentMP3(80)...)
	said := string(oracle.Run(t, file, "ffprobe", "-show_entries", "chapter=start,end:chapter_tags", "-of", "csv=p=0", "-"))
	if !strings.HasPrefix(said, "0,1500,long") || !strings.Contains(said, "1500,2000,Início") {
		t.Error(said)
	}
	header.Meta.Cues = nil
	file = append(Build(header), soundtest.SilentMP3(80)...)
	if said := oracle.Run(t, file, "exiftool", "-s3", "-Warning", "-PictureType", "-"); string(said) != "Front Cover\n" {
		t.Errorf("%s", said)
	}
}
