package mp3

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func regain(t *testing.T, file []byte, steps int, strip bool) ([]byte, media.Notes) {
	t.Helper()
	env, out := new(media.Env), new(bytes.Buffer)
	defer env.Close()
	if err := Regain(env, out, media.FromBytes(file), steps, strip); err != nil {
		t.Fatal(err)
	}
	return out.Bytes(), env.Notes()
}

func TestFourStepsAreExactlyHalfAndAreUndone(t *testing.T) {
	for _, line := range []string{"lame -V 2", steady, "lame --freeformat -b 150", "ffmpeg -id3v2_version 0"} {
		for channels, rate := range map[int]int{1: 22050, 2: 44100} {
			one := encode(t, line, rate, channels, drums(20000, channels))
			file := slices.Concat(one, one)
			whole := floats(soundtest.Decode(t, open, file))
			quieter, _ := regain(t, file, -4, false)
			c := agreeWithMPG123Once(t, quieter)
			// The reader has checked each frame's CRC, and the tag's sum of them all.
			if !slices.EqualFunc(floats(c), whole, func(half, v float32) bool { return 2*half == v }) || c.Notes.Warnings != nil || c.Notes.Losses != nil {
				t.Errorf("%s at %d Hz is not half: %v", line, rate, c.Notes)
			}
			before, after := parseInfo(file[:min(len(file), 400)]), parseInfo(quieter[:min(len(file), 400)])
			if !after.hasTrueCRC() || int8(after.frame[after.lame+lameGain]) != -4 || binary.BigEndian.Uint64(after.frame[after.lame+lameLevels:]) != 0 || before.field(lameMusicCRC) == after.field(lameMusicCRC) {
				t.Errorf("%s at %d Hz has the tag %x", line, rate, after.frame[after.lame:][:lameSize])
			}
			if back, _ := regain(t, quieter, 4, false); !slices.Equal(floats(soundtest.Decode(t, open, back)), whole) {
				t.Errorf("%s at %d Hz does not come back", line, rate)
			}
		}
	}
}

// agreeWithMPG123Once is for a file that is joined to itself, whose second half mpg123 does not trim.
func agreeWithMPG123Once(t *testing.T, twice []byte) soundtest.Clip {
	t.Helper()
	agreeWithMPG123(t, twice[:len(twice)/2])
	return soundtest.Decode(t, open, twice)
}

func TestAGainThatSaturatesSaysSo(t *testing.T) {
	file := encode(t, steady, 48000, 1, drums(5000, 1))
	if _, notes := regain(t, file, 120, false); len(notes.Warnings) != 1 || !strings.Contains(notes.Warnings[0], "granules") {
		t.Errorf("got %v", notes)
	}
}

func TestAFalseSumStaysFalse(t *testing.T) {
	file := encode(t, steady, 48000, 1, drums(5000, 1))
	file[len(file)-1] ^= 1
	if louder, _ := regain(t, file, 1, false); len(soundtest.Decode(t, open, louder).Notes.Warnings) != 1 {
		t.Error("the damage was given a true sum")
	}
}

func TestEverythingElseIsCopied(t *testing.T) {
	frames, title := string(soundtest.SilentMP3(3)), soundtest.ID3("TIT2", "\x00a")
	levelled := soundtest.ID3("TIT2", "\x00a", "TXXX", "\x00replaygain_track_gain\x00-3 dB")
	title = levelled[:10] + soundtest.Padded(title[10:], len(levelled)-10) // the tag keeps its size
	rest := "junk" + frames + "\x00\x00more" + frames + frames[:50]
	file := levelled + rest + soundtest.ID3v1("b", "c")
	for _, try := range []struct {
		steps int
		strip bool
		want  string
	}{{0, false, file}, {2, false, title + rest + soundtest.ID3v1("b", "c")}, {0, true, rest}} {
		if got, _ := regain(t, []byte(file), try.steps, try.strip); string(got) != try.want {
			t.Errorf("%d steps, strip %v: %q", try.steps, try.strip, got)
		}
	}
}
