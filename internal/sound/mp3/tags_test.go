package mp3

import (
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func TestAClosingTagWithoutAHeaderIsATag(t *testing.T) {
	// Its cover looks like frames.
	frames := string(soundtest.SilentMP3(400))
	kept := []string{"Title", "a", "Cover Art (Front)", "\x00" + frames[:1040]}
	rest := "LYRICSBEGINlaLYRICSEND" + soundtest.ID3v1("a", "b")
	file := frames + soundtest.APE(append(kept, "MP3GAIN_UNDO", "1")...)[32:] + rest
	want := soundtest.Decode(t, open, []byte(frames))
	for _, read := range []func(soundtest.Opener, []byte) (soundtest.Clip, error){soundtest.ReadFile, soundtest.ReadPipe} {
		c, err := read(open, []byte(file))
		if err != nil || len(c.Data) != len(want.Data) || c.Notes.Losses != nil || !slices.Equal(c.Tag("LYRICS"), []string{"la"}) || len(c.Meta().Covers) != 1 {
			t.Errorf("%d bytes of %d, %v, %v", len(c.Data), len(want.Data), c.Notes, err)
		}
	}
	if got, _ := regain(t, []byte(file), 1, false); !strings.HasSuffix(string(got), soundtest.APE(kept...)[32:]+rest) {
		t.Errorf("%q", got[len(frames):])
	}
	if got, _ := regain(t, []byte(file), 0, true); string(got) != frames {
		t.Errorf("%d bytes are left of %d", len(got), len(frames))
	}
}
