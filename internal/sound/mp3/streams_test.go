package mp3

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

// Each frame of this line is 384 bytes, and the first holds the tag.
const (
	steady      = "lame -b 128 -p"
	steadyBytes = 384
)

func TestJoinedFilesAreTheirPartsInTurn(t *testing.T) {
	stereo, mono := encode(t, steady+" --tt One", 48000, 2, drums(9000, 2)), encode(t, "lame -V 2", 48000, 1, speech(7001, 1))
	want := floats(soundtest.Decode(t, open, stereo))
	for _, v := range floats(soundtest.Decode(t, open, mono)) {
		want = append(want, v, v)
	}
	c := soundtest.Decode(t, open, slices.Concat(stereo, mono))
	if !slices.Equal(floats(c), want) || len(want) != 2*16001 || c.Notes.Losses != nil || c.Cut || !slices.Equal(c.Tag("TITLE"), []string{"One"}) {
		t.Errorf("%d samples of %d, %+v", len(floats(c)), len(want), c.Notes)
	}
}

func TestAChangeOfRateKeepsTimeAndPitch(t *testing.T) {
	tone := func(rate int) []byte {
		samples := make([]int16, rate/2)
		for i := range samples {
			samples[i] = int16(16384 * math.Sin(2*math.Pi*400*float64(i)/float64(rate)))
		}
		return encode(t, "lame -V 0", rate, 1, media.View[byte](samples))
	}
	file := slices.Concat(tone(16000), tone(44100), tone(22050))
	for _, try := range []struct {
		src  *media.Source
		rate int
		lost string
	}{{media.FromBytes(file), 44100, "[]"}, {media.FromPipe(bytes.NewReader(file)), 16000, "[sound]"}} {
		c, err := soundtest.Read(new(media.Env), open, try.src, math.MaxInt)
		if got := floats(c); err != nil || c.Header.Rate != try.rate || len(got) != try.rate*3/2 || fmt.Sprint(soundtest.Lost(c.Notes)) != try.lost {
			t.Fatalf("%d samples at %d Hz: %v, %v", len(got), c.Header.Rate, c.Notes, err)
		}
		for i, v := range floats(c) {
			fromJoin := min(i%(try.rate/2), try.rate/2-i%(try.rate/2))
			if want := 0.5 * math.Sin(2*math.Pi*400*float64(i)/float64(try.rate)); fromJoin > try.rate/50 && math.Abs(float64(v)-want) > 0.02 {
				t.Fatalf("sample %d is %v, not %v", i, v, want)
			}
		}
	}
}

func TestDamageCostsOnlyItsOwnFrames(t *testing.T) {
	const at = 20 * steadyBytes
	file := encode(t, steady, 48000, 2, drums(48000, 2))
	whole := floats(soundtest.Decode(t, open, file))
	changed := func(at int, data string) []byte { return slices.Concat(file[:at], []byte(data), file[at+len(data):]) }
	for name, try := range map[string]struct {
		file []byte
		want string // the kinds lost, whether it is cut short, and the number of warnings
	}{
		"side information": {changed(at+8, "\xFF\xFF"), "[damaged_bytes] false 1"},
		"a header":         {changed(at, "\x00\x01"), "[damaged_bytes sound] false 0"},
		"a wiped frame":    {changed(at, string(make([]byte, steadyBytes))), "[damaged_bytes sound] false 0"},
		"missing bytes":    {slices.Concat(file[:at+100], file[at+200:]), "[damaged_bytes sound] false 0"},
		"junk":             {slices.Concat(file[:at], []byte("ICY \xFF\xFB\x94"), file[at:]), "[damaged_bytes sound] false 0"},
		"a tag":            {slices.Concat(file[:at], []byte(soundtest.ID3("TIT2", "\x00a")), file[at:]), "[] false 0"},
		"a false tag":      {slices.Concat(file[:at], []byte("ID3\x03\x00\x00\x00\x7F\x00\x00"), file[at:]), "[damaged_bytes sound] false 0"},
		"one frame less":   {file[:len(file)-steadyBytes], "[] true 0"},
		"a gap and a cut":  {changed(at, "\x00\x01")[:len(file)-6*steadyBytes], "[damaged_bytes sound] true 0"},
		"a byte more":      {append(slices.Clone(file), 0xFF), "[unexplained_bytes] false 0"},
		"another file":     {slices.Concat(file, []byte("\r\n"), file), "[unexplained_bytes] false 0"},
		"too low a count":  {changed(44, "\x00\x00\x00\x19"), "[sound] false 0"},
		"a cut end":        {file[:len(file)-100], "[] true 0"},
		"missing frames":   {file[:len(file)-3*steadyBytes], "[] true 0"},
	} {
		c := soundtest.Decode(t, open, try.file)
		got := floats(c)
		if said := fmt.Sprint(soundtest.Lost(c.Notes), c.Cut, len(c.Notes.Warnings)); said != try.want {
			t.Errorf("%s: %s, %v", name, said, c.Notes)
		}
		const far = 2 * 15 * 1152 // samples that are well before it, and as many well after
		if !slices.Equal(got[:far], whole[:far]) || slices.Max(got) > 1.1*slices.Max(whole) {
			t.Errorf("%s: the start differs, or there is a burst", name)
		}
		if late := media.View[byte](whole[2*far:][:far/3]); !bytes.Contains(c.Data, late) {
			t.Errorf("%s: the sound after it differs", name)
		}
	}
}

func TestTheLAMETagShowsChangedFrames(t *testing.T) {
	for _, line := range []string{steady, "ffmpeg -id3v2_version 0"} {
		for channels := 1; channels <= 2; channels++ {
			file := encode(t, line, 48000, channels, drums(9000, channels))
			file[len(file)-1] ^= 1
			if notes := soundtest.Decode(t, open, file).Notes; len(notes.Warnings) != 1 {
				t.Errorf("%s, %d channels: %v", line, channels, notes)
			}
		}
	}
}

func TestAStartInMidStreamIsSilentUntilItsDataIsThere(t *testing.T) {
	file := encode(t, steady+" -t", 48000, 2, drums(30000, 2))
	whole := floats(soundtest.Decode(t, open, file))
	c := soundtest.Decode(t, open, file[5*steadyBytes-77:])
	got := floats(c)
	if len(got) != len(whole)-5*2304 || slices.Max(got[:2304]) != 0 || !slices.Equal(got[4*2304:], whole[9*2304:]) || fmt.Sprint(soundtest.Lost(c.Notes)) != "[sound unexplained_bytes]" {
		t.Errorf("%d samples of %d, %v", len(got), len(whole), c.Notes)
	}
}

func TestAFreeBitRateIsFoundBehindJunk(t *testing.T) {
	file := encode(t, "lame --freeformat -b 150 -t", 44100, 2, drums(30000, 2))
	whole := soundtest.Decode(t, open, file)
	if c := soundtest.Decode(t, open, file[700:]); len(c.Data) != len(whole.Data)-2*2*frameBytesOfMono || !bytes.HasSuffix(whole.Data, c.Data[len(c.Data)/2:]) {
		t.Errorf("%d bytes of %d", len(c.Data), len(whole.Data))
	}
}

func TestAJoinedFilesChaptersCountFromItsStart(t *testing.T) {
	second := string(encode(t, steady, 48000, 1, drums(48000, 1)))
	tag := soundtest.ID3("CHAP", "c\x00"+soundtest.BE(250, 1000, ^uint32(0), ^uint32(0)))
	for file, want := range map[string]time.Duration{second + tag + second: 1250 * time.Millisecond, second + tag: 250 * time.Millisecond} {
		if got := soundtest.Decode(t, open, []byte(file)).Meta().Chapters; len(got) != 1 || got[0].Start.Round(time.Millisecond) != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}
