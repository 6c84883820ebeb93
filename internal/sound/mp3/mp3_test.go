package mp3

import (
	"fmt"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

func TestWhatIsNoFrameIsATagOrALoss(t *testing.T) {
	frames := string(soundtest.SilentMP3(3))
	for rest, want := range map[string]string{
		"":                            "3 [] []",
		"\x00\x00\x00\x00\x00":        "3 [] []",
		soundtest.ID3v1("Old", ""):    "3 [] [Old]",
		soundtest.APE("Title", "New"): "3 [] [New]",
		soundtest.ID3("TIT2", "\x00Mid") + frames: "6 [] [Mid]",
		"LYRICSBEGIN":        "3 [unexplained_bytes] []",
		"some junk" + frames: "6 [damaged_bytes] []",
	} {
		c := soundtest.Decode(t, open, []byte(frames+rest))
		if got := fmt.Sprint(len(c.Data)/2/1152, soundtest.Lost(c.Notes), c.Tag("TITLE")); got != want {
			t.Errorf("%.20q: %s", rest, got)
		}
	}
}

func TestOnlyPaddingMayComeFirstWithoutLoss(t *testing.T) {
	for start, want := range map[string]int{"\x00\x00\x00": 0, "junk": 1} {
		env := new(media.Env)
		if !SkipToFrames(env, media.FromBytes(append([]byte(start), soundtest.SilentMP3(4)...))) || len(env.Notes().Losses) != want {
			t.Errorf("%q: %v", start, env.Notes())
		}
	}
}

func FuzzMP3(f *testing.F) {
	silent := soundtest.SilentMP3(1)
	xing := slices.Concat(silent[:21], []byte("Info\x00\x00\x00\x01\x00\x00\x00\x02LAME"), silent[37:])
	tags := []byte(soundtest.ID3("TIT2", "\x00hi") + soundtest.APE("Title", "a") + soundtest.ID3v1("b", "c"))
	soundtest.Fuzz(f, Format, []*sound.Format{wav.Format}, slices.Concat(xing, silent, silent, tags))
}
