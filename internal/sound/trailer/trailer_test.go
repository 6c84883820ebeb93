package trailer

import (
	"fmt"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func TestTagsAreFoundFromEitherEnd(t *testing.T) {
	const start = "the sound"
	tags := soundtest.APE("Title", "A whole title", "Year", "1999", "Cover Art (Front)", "a.png\x00\x89PNG", "Secret", "\x00") + soundtest.ID3v1("A whole", "Album")
	env := new(media.Env)
	forwards, err := Read(env, media.FromBytes([]byte(tags)), sound.NewTally(env))
	backwards, backErr := ReadBackwards(media.FromBytes([]byte(start+tags)).File(), 0, sound.NewTally(env))
	if err != nil || backErr != nil || env.Notes().Losses != nil {
		t.Fatal(err, backErr, env.Notes())
	}
	for _, meta := range []sound.Metadata{forwards, backwards} {
		got := fmt.Sprintln(meta.Tags, meta.Covers[0].Kind, meta.Covers[0].MIME, len(meta.Pieces), meta.Pieces[0].Name)
		if got != "[{TITLE A whole title} {DATE 1999} {ALBUM Album}] 3 image/png 1 APE's SECRET\n" {
			t.Error(got)
		}
	}
}

func TestEveryCutOfATagIsNoticed(t *testing.T) {
	tag := soundtest.APE("Title", "a")
	for size := 1; size < len(tag); size++ {
		env := new(media.Env)
		meta, err := Read(env, media.FromBytes([]byte(tag[:size])), sound.NewTally(env))
		if sound.ReportDamage(env, meta); err != nil || env.Notes().Losses == nil {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}
