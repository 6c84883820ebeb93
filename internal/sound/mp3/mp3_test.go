package mp3

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

// frameBytesOfMono is what one frame decodes to.
const frameBytesOfMono = 1152 * 4

func TestWhatIsNoFrameIsATagOrALoss(t *testing.T) {
	frames := string(soundtest.SilentMP3(3))
	for rest, want := range map[string]string{
		"":                            "3 [] []",
		"\x00\x00\x00\x00\x00":        "3 [] []",
		soundtest.ID3v1("Old", ""):    "3 [] [Old]",
		soundtest.APE("Title", "New"): "3 [] [New]",
		soundtest.ID3("TIT2", "\x00Mid") + frames: "6 [] [Mid]",
		"LYRICSBEGIN":        "3 [unexplained_bytes] []",
		"some junk" + frames: "6 [unexplained_bytes] []",
		"junk as long as the start of a frame" + frames: "6 [damaged_bytes] []",
	} {
		c := soundtest.Decode(t, open, []byte(frames+rest))
		if got := fmt.Sprint(len(c.Data)/frameBytesOfMono, soundtest.Lost(c.Notes), c.Tag("TITLE")); got != want {
			t.Errorf("%.20q: %s", rest, got)
		}
	}
}

func TestOnlyPaddingMayComeFirstWithoutLoss(t *testing.T) {
	for start, want := range map[string]int{strings.Repeat("\x00", 3<<20): 0, "junk": 1, strings.Repeat("\xFF\xFBjunk", 9000): 1} {
		c := soundtest.Decode(t, open, append([]byte(start), soundtest.SilentMP3(4)...))
		if len(c.Notes.Losses) != want || len(c.Data) != 4*frameBytesOfMono {
			t.Errorf("%.9q: %d bytes, %v", start, len(c.Data), c.Notes)
		}
	}
}

func TestWhatHasNoFramesIsRefused(t *testing.T) {
	// Samples this quiet are full of what look like headers of a free bit rate.
	random, quiet := rand.New(rand.NewPCG(4, 4)), "\xFF\xFB\x00\x01"
	for range 20000 {
		quiet += soundtest.BE(uint32(random.IntN(13) - 6))[2:]
	}
	for _, file := range []string{"text", quiet, "x" + quiet, "\xFF\xFB\x10\xC0cut", strings.Repeat("x", 2*maxLeadingJunk) + string(soundtest.SilentMP3(4))} {
		if _, err := soundtest.ReadFile(open, []byte(file)); !errors.Is(err, ErrNoFrames) {
			t.Errorf("%.9q: %v", file, err)
		}
	}
}
