package formats

import (
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func TestID3ChaptersBecomeCuesFromEveryPlace(t *testing.T) {
	tag := string(id3.Build(sound.Header{Rate: 1000, Frames: 20, Meta: sound.Metadata{Cues: []sound.Cue{{Label: "a"}, {Start: 10, Label: "b"}}}}))
	frames := string(soundtest.SilentMP3(3))
	for place, file := range map[string][]byte{
		"before": []byte(tag + frames),
		"behind": []byte(frames + tag),
		"WAV":    soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "ab", "id3 ", tag),
		"AIFF":   soundtest.FORM("COMM", soundtest.Common(1, 0), "ID3 ", tag),
	} {
		if piped, err := soundtest.ReadPipe(open, file); err != nil || len(piped.Meta().Cues) != 2 {
			t.Errorf("%s, on a pipe: %v, %v", place, piped.Meta().Cues, err)
		}
		for _, to := range []string{"wav", "aiff", "flac"} {
			c := decode(t, file)
			c.Header.Encoding, c.Header.Frames, c.Data = sound.S16, 0, nil
			out, notes := soundtest.Convert(t, Find(to), c, sound.Change{FromRate: 44100, ToRate: 48000, Delay: 48})
			got := decode(t, out).Meta()
			disagrees := slices.ContainsFunc(got.Pieces, func(p sound.Piece) bool { return p.Kind == sound.Marks })
			if !slices.Equal(got.Cues, []sound.Cue{{Start: 48, Label: "a"}, {Start: 528, Label: "b"}}) || notes.Losses != nil || disagrees {
				t.Errorf("%s to %s: %v, %v", place, to, got.Cues, notes)
			}
		}
	}
}
