package tests

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// putMP3 encodes a second of noise at a level.
func putMP3(t *testing.T, name string, level float64, options ...string) {
	t.Helper()
	need(t, "lame")
	random, samples := rand.New(rand.NewPCG(1, 2)), make([]float64, 44100)
	for i := range samples {
		samples[i] = level * (20000*math.Sin(float64(i)/9) + 12767*(2*random.Float64()-1))
	}
	put(t, "source.wav", string(wavFile("s16", 44100, 1, samples...)), name, "")
	run(t, 0, "lame --quiet -V 2", append(options, "source.wav", name)...)
}

type levelled struct {
	GainDB      *float64 `json:"gain_db"`
	ClippedHigh int64    `json:"clipped_high"`
	Original    string
	Warnings    []string
}

func level(t *testing.T, line string) (all []levelled) {
	t.Helper()
	for text := range strings.Lines(run(t, 0, "sataudio "+line+" --json").stdout) {
		all = append(all, levelled{})
		must(t, json.Unmarshal([]byte(text), &all[len(all)-1]))
	}
	return all
}

func decoded(t *testing.T, line string) string {
	t.Helper()
	return run(t, 0, "sataudio "+line+" -f raw --encoding f32 --strip").stdout
}

func TestAnMP3TakesAGainWithoutBeingEncodedAgain(t *testing.T) {
	inFolder(t)
	putMP3(t, "a.mp3", 0.5, "--add-id3v2", "--tt", "Kept", "--tv", "TXXX=REPLAYGAIN_TRACK_GAIN=-3 dB")
	put(t, "a.mp3", contents(t, "a.mp3")+"junk behind")
	whole, half := decoded(t, "convert a.mp3"), decoded(t, "gain 0.5x a.mp3")
	for _, line := range []string{"gain -6dB a.mp3 -o b.mp3", "gain -6.5dB a.mp3 -o b.mp3 --lossless", "apply gain\v-3dB,gain\v-3dB a.mp3 -o b.mp3"} {
		got := run(t, 0, "sh -c", "sataudio "+strings.ReplaceAll(line, "\v", "\\ ")+" --force --json")
		if file := contents(t, "b.mp3"); decoded(t, "convert b.mp3") != half || !strings.Contains(got.stdout, `"gain_db":-6.021`) || strings.Contains(got.stdout, "lost") ||
			!strings.HasSuffix(file, "junk behind") || strings.Contains(file, "3 dB") {
			t.Errorf("%s: %s", line, got.stdout)
		}
	}
	if got := level(t, "gain 6dB b.mp3 --in-place")[0]; decoded(t, "convert b.mp3") != whole || got.Original != "" || len(got.Warnings) != 1 {
		t.Errorf("got %+v", got)
	}
	if copied := run(t, 0, "sh -c", "cat a.mp3 | sataudio convert -f mp3").stdout; copied != contents(t, "a.mp3") {
		t.Error("convert changed it")
	}
	run(t, 0, "sataudio gain 1dB a.mp3 -o out --lossless")
	if len(contents(t, "out/a.mp3")) > len(contents(t, "a.mp3")) {
		t.Error("it grew")
	}
}

func TestWhatAnMP3CannotTakeInPlaceLeavesItAlone(t *testing.T) {
	inFolder(t)
	putMP3(t, "a.mp3", 0.5)
	before := contents(t, "a.mp3")
	for _, line := range []string{"fade --in 1s", "limit -9dB", "gain 0x", "convert --rate 48k", "convert --channels 2", "gain 3dB --remove-dc"} {
		if got := run(t, 1, "sataudio "+line+" a.mp3 --in-place"); !strings.Contains(got.stderr, "without being encoded again") {
			t.Errorf("%s: %s", line, got.stderr)
		}
	}
	run(t, 3, "sataudio gain 12dB a.mp3 --in-place --max-clip 1%")
	if contents(t, "a.mp3") != before {
		t.Error("it was changed")
	}
}

func TestMP3sAreNormalizedInWholeSteps(t *testing.T) {
	const step = 1.50515
	inFolder(t)
	for _, target := range []string{"-18LUFS", "-3LUFS", "-1dB", "-20dBRMS"} {
		putMP3(t, "album/loud.mp3", 0.4)
		putMP3(t, "album/quiet.mp3", 0.1)
		put(t, "album/wave.wav", contents(t, "source.wav"))
		got := level(t, "normalize "+target+" album --album --in-place")
		gain, after := *got[0].GainDB, records(t, run(t, 0, "sataudio info album --json").stdout)
		if *got[1].GainDB != gain || *got[2].GainDB != gain || math.Abs(gain/step-math.Round(gain/step)) > 0.001 || math.Abs(after[1].LUFS-after[2].LUFS) > 0.3 {
			t.Errorf("%s: %v, %v and %v", target, gain, *got[1].GainDB, *got[2].GainDB)
		}
		peak, isShort := after[0].TruePeak, strings.Contains(fmt.Sprint(got[0].Warnings), "short of")
		if target == "-1dB" {
			peak = after[0].Peak
		}
		album := 10 * math.Log10((math.Pow(10, after[0].LUFS/10)+2*math.Pow(10, after[1].LUFS/10))/3)
		isAtCeiling := peak > -1-step
		if peak > -1 || isShort != (target == "-3LUFS") || isAtCeiling != (target == "-3LUFS" || target == "-1dB") || target == "-18LUFS" && math.Abs(album+18) > step/2 {
			t.Errorf("%s: %+v, %q", target, after[0], got[0].Warnings)
		}
	}
}

func TestAnMP3sOversClipOnlyIfTheyAreWritten(t *testing.T) {
	inFolder(t)
	putMP3(t, "a.mp3", 1, "--scale", "1.3")
	for line, clips := range map[string]bool{"convert": true, "convert --encoding f32": false, "gain -6dB": false} {
		if got := level(t, line+" a.mp3 -o a.wav --force")[0]; (got.ClippedHigh > 0) != clips {
			t.Errorf("%s: %+v", line, got)
		}
	}
	if got := run(t, 0, "sataudio info a.mp3 a.wav --json").stdout; strings.Count(got, `"encoding":"s16"`) < 1 || records(t, got)[0].Peak <= 0 {
		t.Errorf("got %s", got)
	}
}

func TestABurstInAnMP3DoesNotSetTheGain(t *testing.T) {
	inFolder(t)
	putMP3(t, "a.mp3", 0.25, "-b", "128", "--cbr", "-t", "--resample", "48")
	file := []byte(contents(t, "a.mp3"))
	// Frames are 384 bytes, and the first granule's gain starts at the last bit of byte 8.
	file[20*384+9] |= 0x80
	file[20*384+8] |= 1
	put(t, "a.mp3", string(file))
	if got := level(t, "normalize -1dB a.mp3 -o a.wav")[0]; *got.GainDB < -1.1 || !strings.Contains(fmt.Sprint(got.Warnings), "silenced") {
		t.Errorf("a gain of %v: %q", *got.GainDB, got.Warnings)
	}
	if got := run(t, 1, "sataudio normalize -16LUFS a.mp3 --in-place"); !strings.Contains(got.stderr, "burst") || contents(t, "a.mp3") != string(file) {
		t.Errorf("got %q", got.stderr)
	}
}

func TestFramesInAnotherKindOfFileAreNotChangedInPlace(t *testing.T) {
	inFolder(t)
	putMP3(t, "a.mp3", 0.5)
	archive := "some archive's header" + contents(t, "a.mp3") + "its checksum"
	put(t, "a.bin", archive, "rip.MP3", archive)
	run(t, 1, "sataudio gain -6dB a.bin rip.MP3 --in-place")
	if contents(t, "a.bin") != archive || contents(t, "rip.MP3") == archive {
		t.Error("the wrong one was changed")
	}
}

func TestAnArchiveOfMP3sIsNoMP3(t *testing.T) {
	need(t, "zip")
	inFolder(t)
	putMP3(t, "a.mp3", 0.5)
	run(t, 0, "zip -q0 album.zip a.mp3")
	run(t, 0, "tar cf album.tar a.mp3")
	for _, name := range []string{"album.zip", "album.tar"} {
		if got := run(t, 1, "sataudio convert -o out.wav", name); !strings.Contains(got.stderr, "unsupported format") {
			t.Errorf("got %q", got.stderr)
		}
	}
}

func TestMP3InsideWAVDoesNotBecomePCMInPlace(t *testing.T) {
	need(t, "ffmpeg")
	inFolder(t)
	putMP3(t, "a.mp3", 0.5)
	run(t, 0, "ffmpeg -v error -i a.mp3 -c copy a.wav")
	before := contents(t, "a.wav")
	if got := run(t, 1, "sataudio gain -6dB a.wav --in-place"); !strings.Contains(got.stderr, "its coding, MP3") || contents(t, "a.wav") != before {
		t.Errorf("got %q", got.stderr)
	}
	if got := run(t, 0, "sataudio gain -6dB a.wav --lossless -o b.wav"); strings.Contains(got.stderr, "warning") {
		t.Errorf("got %q", got.stderr)
	}
}
