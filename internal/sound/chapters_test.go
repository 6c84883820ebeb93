package sound

import (
	"slices"
	"testing"
	"time"
)

func TestChaptersBecomeCues(t *testing.T) {
	const s = time.Second
	meta := Metadata{Chapters: []Chapter{{5 * s, 8 * s, "c"}, {0, 2 * s, "a"}, {2 * s, 3 * s, "b"}}}
	for frames, lastLength := range map[int64]int64{UnknownLength: 0, 801: 0, 700: 0, 2000: 300} {
		got := meta.Placed(Header{Rate: 100, Frames: frames})
		if !slices.Equal(got.Cues, []Cue{{0, 0, "a"}, {200, 100, "b"}, {500, lastLength, "c"}}) || got.Chapters != nil {
			t.Errorf("%d frames: %v", frames, got)
		}
	}
}

func TestChaptersThatOtherCuesContradictAreAPiece(t *testing.T) {
	for start, pieces := range map[int64]int{44100: 0, 44120: 0, 50000: 1} {
		meta := Metadata{Cues: []Cue{{Start: start, Label: "a"}}, Chapters: []Chapter{{Start: time.Second, Title: "a"}}}
		if got := meta.Placed(Header{Rate: 44100}); !slices.Equal(got.Cues, meta.Cues) || len(got.Pieces) != pieces {
			t.Errorf("%d: %v", start, got)
		}
	}
}
