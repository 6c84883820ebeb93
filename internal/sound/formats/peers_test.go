package formats

import (
	"bytes"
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

// Each line is a program, a file's name and the flags that make it.
const codings = `sox a.wav -e a-law
sox a.wav -e u-law
sox a.wav -B
sox a.wav -e ima-adpcm
sox a.aifc
ffmpeg a.wav -c:a adpcm_ms
ffmpeg a.wav -rf64 always
ffmpeg a.aiff -c:a pcm_s16le
ffmpeg a.aiff -c:a pcm_alaw
ffmpeg a.flac -compression_level 12`

func TestAgreesWithOtherDecoders(t *testing.T) {
	source := soundtest.Encode(t, wav.Format, soundtest.Music(sound.S16, 2, 7000))
	for line := range strings.SplitSeq(codings, "\n") {
		fields := strings.Fields(line)
		path := filepath.Join(t.TempDir(), fields[1])
		input := []string{"-D", "-t", "wav", "-"}
		toRaw := []string{path, "-L", "-t", "s16", "-"}
		if fields[0] == "ffmpeg" {
			input = []string{"-i", "-"}
			toRaw = []string{"-i", path, "-f", "s16le", "-"}
		}
		oracle.Run(t, source, fields[0], slices.Concat(input, fields[2:], []string{path})...)
		file, _ := os.ReadFile(path)
		got := decode(t, file).Samples()
		want := soundtest.Clip{Header: sound.Header{Encoding: sound.S16}, Data: oracle.Run(t, nil, fields[0], toRaw...)}.Samples()
		if strings.Contains(line, "adpcm") && len(got) >= 14000 { // the others keep the last block's padding
			want = want[:len(got)]
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: %d samples against %d", line, len(got), len(want))
		}
	}
}

func TestMP3ThatStartsMidFrame(t *testing.T) {
	file := oracle.Run(t, soundtest.Encode(t, wav.Format, soundtest.Music(sound.S16, 2, 44100)), "ffmpeg", "-i", "-", "-f", "mp3", "-")
	whole, late := decode(t, file), decode(t, file[3001:])
	if !bytes.HasSuffix(whole.Data, late.Data[len(late.Data)/2:]) || len(late.Data) < len(whole.Data)*3/4 {
		t.Errorf("%d bytes of %d", len(late.Data), len(whole.Data))
	}
}

func TestMP3InsideWAVIsTheSameSound(t *testing.T) {
	source := soundtest.Encode(t, wav.Format, soundtest.Music(sound.S16, 2, 9000))
	bare := decode(t, oracle.Run(t, source, "ffmpeg", "-i", "-", "-f", "mp3", "-"))
	path := filepath.Join(t.TempDir(), "a.wav")
	oracle.Run(t, source, "ffmpeg", "-i", "-", "-c:a", "libmp3lame", "-metadata", "title=Inside", path)
	file, _ := os.ReadFile(path)
	if c := decode(t, file); !bytes.Equal(c.Data, bare.Data) || c.Cut || c.Notes.Losses != nil || !slices.Equal(c.Tag("TITLE"), []string{"Inside"}) {
		t.Errorf("%d bytes of %d, %v", len(c.Data), len(bare.Data), c.Notes)
	}
}

func TestFFmpegReadsOurCuesAndLayouts(t *testing.T) {
	c := soundtest.Music(sound.S16, 3, 9)
	c.Header.Mask = sound.FrontLeft | sound.FrontRight | sound.LowFrequency
	c.Header.Meta.Cues = []sound.Cue{{Start: 0, Label: "one"}, {Start: 66150, Label: "two"}}
	for _, format := range containers() {
		path := filepath.Join(t.TempDir(), "a."+format.Name)
		if err := os.WriteFile(path, soundtest.Encode(t, format, c), 0o666); err != nil {
			t.Fatal(err)
		}
		said := string(oracle.Run(t, nil, "ffprobe", "-show_chapters", "-show_streams", path))
		want := []string{"channel_layout=2.1", "start_time=1.500000", "title=two"}
		if format.Name == "aiff" { // ffmpeg passes over its markers
			want = want[:1]
		}
		for _, line := range want {
			if !strings.Contains(said, line) {
				t.Errorf("%s lacks %s:\n%s", format.Name, line, said)
			}
		}
	}
}
