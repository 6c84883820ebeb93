package formats

import (
	"bytes"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/ffmpeg"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

// after writes a clip after a change of level. It returns the file with its covers spelled out,
// since Ogg has them in base 64.
func after(t *testing.T, c soundtest.Clip, to *sound.Format) ([]byte, []media.Loss) {
	t.Helper()
	c.Header.Rate, c.Header.Coding = 48000, sound.Coding{}
	music := soundtest.Music(sound.S16, c.Header.Channels, 4800)
	c.Data, c.Header.Encoding, c.Header.Frames = music.Data, sound.S16, music.Header.Frames
	var file bytes.Buffer
	env := new(media.Env)
	defer env.Close()
	if err := soundtest.Write(env, to, c, changes["level"], &file); err != nil {
		t.Fatal(err)
	}
	var back soundtest.Clip
	if to.Open != nil {
		var err error
		if back, err = soundtest.ReadFile(open, file.Bytes()); err != nil {
			t.Fatal(err)
		}
	}
	for _, cover := range back.Meta().Covers {
		file.Write(cover.Data)
	}
	return file.Bytes(), env.Notes().Losses
}

// Each run of ffmpeg takes a while, so these pairs get one change and not all.
func TestEachPieceIsAccountedForThroughFFmpeg(t *testing.T) {
	if err := ffmpeg.Program.Check(); err != nil {
		t.Skip(err)
	}
	written := slices.DeleteFunc(slices.Clone(All), func(f *sound.Format) bool { return f.Create == nil })
	for _, from := range written {
		if from.Open == nil || testing.Short() && from.Name != "wav" && from.Name != "m4a" {
			continue
		}
		t.Run(from.Name, func(t *testing.T) {
			t.Parallel()
			source, clues := sourceOf(t, from)
			for _, to := range written {
				if from.Delegated || to.Coders != nil {
					t.Run("to "+to.Name, func(t *testing.T) {
						file, losses := after(t, source, to)
						checkClues(t, clues, "level", file, losses)
					})
				}
			}
		})
	}
}

func sourceOf(t *testing.T, format *sound.Format) (soundtest.Clip, []clue) {
	t.Helper()
	if !format.Delegated {
		file, clues := specimens[format.Name](t)
		return decode(t, file), clues
	}
	c := soundtest.Music(sound.S16, 1, 4800)
	c.Header.Rate = 48000
	c.Header.Meta = sound.Metadata{
		Tags:   []sound.Tag{{Key: "TITLE", Value: "title!"}, {Key: "MOOD", Value: "mood!"}, {Key: "R128_TRACK_GAIN", Value: "r128!"}, {Key: "ITUNNORM", Value: "itunes!"}},
		Covers: []sound.Cover{{Kind: 3, MIME: "image/gif", Data: []byte("GIF8picture!")}},
		Cues:   []sound.Cue{{Label: "label!"}},
	}
	read, err := soundtest.ReadFile(open, soundtest.Encode(t, format, c))
	if err != nil || len(read.Meta().Tags) != len(c.Header.Meta.Tags) {
		t.Fatalf("got %v and %v", read.Meta().Tags, err)
	}
	return read, slices.Concat(content(media.LostTags, "title!", "mood!", "picture!"), content(media.LostChapters, "label!"), measured("r128!", "itunes!"))
}
