package aiff

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
	"github.com/satkit-go/satkit/internal/sound/wav"
)

const noOffsets = "\x00\x00\x00\x00\x00\x00\x00\x00"

func TestEveryLayoutNamesDistinctSpeakers(t *testing.T) {
	for number, names := range layouts {
		channels := len(strings.Fields(names))
		if _, ok := parseLayout([]byte(soundtest.BE(uint32(number)<<16|uint32(channels), 0, 0)), channels); !ok {
			t.Errorf("layout %d: %s", number, names)
		}
	}
}

func TestLayoutsOfFFmpeg(t *testing.T) {
	for name, want := range map[string]uint32{"2.1": 0xB, "3.0": 0x7, "quad(side)": 0x603, "4.0": 0x107, "5.1(side)": 0x60F, "hexagonal": 0x137, "7.1": 0x63F} {
		path := filepath.Join(t.TempDir(), "a.aiff")
		oracle.Run(t, nil, "ffmpeg", "-f", "lavfi", "-i", "aevalsrc=0:d=0.01:c="+name, path)
		file, _ := os.ReadFile(path)
		if got := soundtest.Decode(t, open, file).Header.Mask; got != want {
			t.Errorf("%s: %#x", name, got)
		}
	}
}

func TestAnotherOrderOfChannelsIsReadInWAVsAndKept(t *testing.T) {
	described := soundtest.BE(0, 0, 3) + soundtest.Padded(soundtest.BE(3), 20) + soundtest.Padded(soundtest.BE(1), 20) + soundtest.Padded(soundtest.BE(2), 20)
	for _, layout := range []string{soundtest.BE(114<<16|3, 0, 0), described} {
		file := soundtest.FORM("COMM", soundtest.Common(3, 1), "CHAN", layout, "SSND", noOffsets+"CCLLRR")
		c := soundtest.Decode(t, open, file)
		if string(c.Data) != "LLRRCC" || c.Header.Mask != 7 || !bytes.Equal(soundtest.Encode(t, Format, c), file) {
			t.Errorf("got %+v", c)
		}
		c.Header.Meta = sound.Metadata{}
		if got := soundtest.Decode(t, open, soundtest.Encode(t, Format, c)); string(got.Data) != "LLRRCC" {
			t.Errorf("stripped: %q", got.Data)
		}
	}
}

func TestALayoutThatWAVCannotNameIsLost(t *testing.T) {
	const midSide = 104<<16 | 2
	file := soundtest.FORM("COMM", soundtest.Common(2, 1), "CHAN", soundtest.BE(midSide, 0, 0), "SSND", noOffsets+"MMSS")
	c := soundtest.Decode(t, open, file)
	if _, notes := soundtest.Convert(t, wav.Format, c, sound.Change{}); fmt.Sprint(soundtest.Lost(notes)) != "[speaker_layout]" || !bytes.Equal(soundtest.Encode(t, Format, c), file) {
		t.Errorf("got %v", notes)
	}
}

func TestSoundPastTheCountOfFramesIsLost(t *testing.T) {
	for offsets, want := range map[string]string{noOffsets: "[unexplained_bytes]", soundtest.BE(0, 8): "[]"} {
		c := soundtest.Decode(t, open, soundtest.FORM("COMM", soundtest.Common(1, 1), "SSND", offsets+"abcdefgh"))
		if lost := fmt.Sprint(soundtest.Lost(c.Notes)); lost != want || len(c.Data) != 2 {
			t.Errorf("%q: %s", offsets, lost)
		}
	}
}

func looped() []byte {
	mark := "\x00\x03" + "\x00\x01" + soundtest.BE(10) + "\x00\x00" + "\x00\x02" + soundtest.BE(50) + "\x00\x00" + "\x00\x09" + soundtest.BE(20) + "\x03hit"
	inst := "\x3E\x0A\x24\x54\x01\x7F\xFF\xFD" + "\x00\x02\x00\x01\x00\x02" + soundtest.Padded("", 6)
	return soundtest.FORM("COMM", soundtest.Common(1, 1), "MARK", mark, "INST", inst, "COMT", "\x00\x01"+soundtest.BE(0, 2)+"hi", "SSND", noOffsets+"ab")
}

func TestMarkersAndLoopsMoveAndCross(t *testing.T) {
	for _, format := range []*sound.Format{Format, wav.Format} {
		file, notes := soundtest.Convert(t, format, soundtest.Decode(t, open, looped()), sound.Change{FromRate: 44100, ToRate: 88200, Delay: 1})
		got := soundtest.Decode(t, format.Open, file).Meta()
		if fmt.Sprint(*got.Instrument) != "{62 10 36 84 1 127 -3 [{21 101 true}]}" || !slices.Equal(got.Cues, []sound.Cue{{Start: 41, Label: "hit"}}) || notes.Losses != nil {
			t.Errorf("%s: %v, %v, %v", format.Name, *got.Instrument, got.Cues, notes)
		}
	}
}

func FuzzAIFF(f *testing.F) {
	reordered := soundtest.FORM("COMM", soundtest.Common(3, 1), "CHAN", soundtest.BE(114<<16|3, 0, 0), "SSND", noOffsets+"CCLLRR", "APPL", "XMP <a/>")
	soundtest.Fuzz(f, Format, []*sound.Format{Format, wav.Format},
		soundtest.Encode(f, Format, soundtest.Tagged()), soundtest.Encode(f, Format, soundtest.Music(sound.F32, 1, 2)), looped(), reordered)
}

func TestMetadataBehindOpenEndedSamplesIsNoSound(t *testing.T) {
	file := soundtest.FORM("COMM", soundtest.Common(1, 0), "SSND", noOffsets+"abcd", "NAME", "odd")
	be.PutUint32(file[bytes.Index(file, []byte("SSND"))+4:], 0)
	if got := soundtest.Decode(t, open, file); string(got.Data) != "badc" || !slices.Equal(got.Tag("TITLE"), []string{"odd"}) {
		t.Errorf("got %+v", got)
	}
}

func TestARateThatIsNotWholeIsRoundedAloud(t *testing.T) {
	const macintosh = "\x40\x0D\xAD\xDD\x17\x45\xD1\x74\x5D\x17"
	got := soundtest.Decode(t, open, soundtest.FORM("COMM", soundtest.Common(1, 1)[:8]+macintosh, "SSND", noOffsets+"ab"))
	if got.Header.Rate != 22255 || !slices.Equal(got.Notes.Warnings, []string{"its rate of 22254.545 Hz is taken as 22255 Hz"}) {
		t.Errorf("%d Hz, %v", got.Header.Rate, got.Notes)
	}
}

func TestSoXFindsTheSamplesAmongOddChunks(t *testing.T) {
	source := soundtest.FORM("COMM", soundtest.Common(1, 2), "SSND", noOffsets+"abcd", "ID3 ", soundtest.ID3("TIT2", "\x00ab"), "iXML", "<ab/>", "mine", "odd")
	file := soundtest.Encode(t, Format, soundtest.Decode(t, open, source))
	if got := soundtest.Decode(t, open, file); !slices.Equal(got.Tag("TITLE"), []string{"ab"}) || len(got.Meta().Pieces) != 3 {
		t.Errorf("got %+v", got.Meta())
	}
	if got := oracle.Run(t, file, "sox", "-t", "aiff", "-", "-t", "raw", "-B", "-"); string(got) != "abcd" {
		t.Errorf("SoX reads %q", got)
	}
}
