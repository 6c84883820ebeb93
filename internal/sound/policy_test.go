package sound

import (
	"fmt"
	"math"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

func TestEveryKindHasARuleThatNamesItsLoss(t *testing.T) {
	if len(policy) != int(Damaged)+1 {
		t.Errorf("%d rules", len(policy))
	}
	for kind, rule := range policy {
		if rule.lostAfter != 0 && rule.lostAs == "" {
			t.Errorf("kind %d would be lost in silence", kind)
		}
	}
}

func TestTagsAfterAChange(t *testing.T) {
	change := Change{FromRate: 44100, ToRate: 48000, Delay: 10}
	for tag, want := range map[Tag]string{
		{"TITLE", "441"}: "441", {"LOOPSTART", "441"}: "490", {"LOOPLENGTH", "441"}: "480", {"TIME_REFERENCE", "441"}: "470",
		{"TIME_REFERENCE", "1"}: "0", {"LOOPEND", fmt.Sprint(int64(math.MaxInt64))}: fmt.Sprint(int64(math.MaxInt64)),
		{"LOOPSTART", "1:30"}: "gone", {"R128_TRACK_GAIN", "1"}: "gone", {"ITUNNORM", "1"}: "gone", {"CUESHEET", "a"}: "gone",
	} {
		got, survives := tag.After(change)
		if !survives {
			got.Value = "gone"
		}
		if got.Value != want {
			t.Errorf("%v: %s", tag, got.Value)
		}
	}
}

func TestMergeNotesOnlyWhatSaysSomethingElse(t *testing.T) {
	own := Metadata{Tags: []Tag{{"TITLE", "Björk: Jóga (live)"}, {"TRACKNUMBER", "03/12"}, {"ARTIST", "A"}}}
	got := own.Merge(Metadata{Tags: []Tag{{"TITLE", "Bj?rk: J?ga"}, {"TRACKNUMBER", "3"}, {"ARTIST", "B"}, {"ALBUM", "C"}}})
	if len(got.Tags) != 4 || len(got.Pieces) != 1 || got.Pieces[0].Name != "a second artist" {
		t.Errorf("got %+v", got)
	}
}

func TestCuesThatDoNotFitAreLost(t *testing.T) {
	env, format := new(media.Env), &Format{Name: "x", Holds: Holds{Cues: CueRoom{Count: 3, LastFrame: 100, LabelBytes: 2}}}
	cues := []Cue{{0, 5, "aé"}, {5, 1, ""}, {101, 0, ""}, {7, 0, ""}, {8, 0, ""}}
	got := fmt.Sprint(Carry(env, Metadata{Cues: cues}, Change{}, format).Cues, env.Notes().Losses)
	if got != "[{0 0 a} {5 0 } {7 0 }] [{chapters X has no place for: labels past 2 bytes, the lengths of regions, 2 cues}]" {
		t.Error(got)
	}
}

func TestASecondValueIsNotedUnlessItIsACopy(t *testing.T) {
	for second, notes := range map[string]int{"Привет 2": 0, "Прив": 0, "?????? 2": 0, "Ïðèâåò 2": 0, "Пока 2": 1, "日本語": 1, "Other": 1} {
		all := Metadata{Tags: []Tag{{"TITLE", "Привет 2"}}}.Merge(Metadata{Tags: []Tag{{"TITLE", second}}})
		if len(all.Pieces) != notes {
			t.Errorf("%s: %v", second, all.Pieces)
		}
	}
}
