package soundjob

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/flac"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func flacWith(t *testing.T, frames int, blocks string) *media.Source {
	t.Helper()
	return media.FromBytes(soundtest.WithBlocks(soundtest.Encode(t, flac.Format, soundtest.Music(sound.S16, 1, frames)), blocks))
}

func TestInfoListsChaptersAmongTheTagsToo(t *testing.T) {
	source := flacWith(t, 9, soundtest.Comments("CHAPTER001=00:00:00.000", "CHAPTER001NAME=One"))
	work := &batch.Work{Env: new(media.Env), Names: []string{"a"}, Sources: []*media.Source{source}, JSON: true}
	defer work.Env.Close()
	const want = `"tags":{"CHAPTER001":["00:00:00.000"],"CHAPTER001NAME":["One"]},"cues":[{"frame":0,"label":"One"}]`
	if err := Info(Options{})(work); err != nil || !strings.Contains(work.Description, want) {
		t.Errorf("%s, %v", work.Description, err)
	}
}

func TestALongerMixOutdatesTheFirstInputsLength(t *testing.T) {
	leadOut := func(frames int) string { return soundtest.BE(0, uint32(frames)) + soundtest.Padded("\xFF", 28) }
	blocks := soundtest.Comments("TLEN=2") + soundtest.Block(5, soundtest.Padded("", 395)+"\x01"+leadOut(100))
	for other, total := range map[int]int{50: 100, 100: 100, 300: 300} {
		work := &batch.Work{Env: new(media.Env), Names: []string{"a", "b"}, Sources: []*media.Source{flacWith(t, 100, blocks), flacWith(t, other, "")}}
		var file media.Buffer
		j := newJob(work, Options{})
		j.openOutput = func() (io.Writer, error) { return &file, nil }
		err := mixing(0.5, 0.5)(j)
		work.Env.Close()
		if hasLength := bytes.Contains(file.Bytes, []byte("TLEN")); err != nil || hasLength != (total == 100) || !bytes.Contains(file.Bytes, []byte(leadOut(total))) {
			t.Errorf("with %d frames: TLEN %v, %v, %q", other, hasLength, err, file.Bytes[:min(600, len(file.Bytes))])
		}
	}
}
