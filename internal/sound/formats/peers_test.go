package formats

import (
	"bytes"
	"crypto/md5"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	library "github.com/mewkiz/flac"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

func unpacked(c clip) []int32 {
	samples := make([]int32, len(c.data)/c.Encoding.Bytes())
	pcm.Unpack(samples, c.data, c.Encoding)
	return samples
}

func libraryDecode(tb testing.TB, file []byte) (samples []int32) {
	stream, err := library.New(bytes.NewReader(file))
	for err == nil {
		frame, failure := stream.ParseNext()
		for i := 0; failure == nil && i < int(frame.BlockSize); i++ {
			for _, subframe := range frame.Subframes {
				samples = append(samples, subframe.Samples[i])
			}
		}
		err = failure
	}
	if err != io.EOF { //nolint:errorlint // a wrapped one is damage
		tb.Fatal(err)
	}
	return samples
}

// hardClips reach each kind of subframe: noise, silence, a spike, a square wave, spare low bits.
func hardClips(encoding sound.Encoding) []clip {
	clips := []clip{music(encoding, 2, 140*4096+5)}
	random := rand.New(rand.NewPCG(1, 9))
	top := int32(1) << (encoding.Bits() - 1)
	for _, shape := range []func(i int) int32{
		func(int) int32 { return random.Int32N(2*top) - top },
		func(int) int32 { return 0 },
		func(i int) int32 { return (top - 1) * int32(i%3001/3000) },
		func(i int) int32 { return (top - 1) ^ -int32((i/50+i)%2) },
		func(i int) int32 { return int32(i%29) << 2 },
	} {
		c, samples := music(encoding, 2, 5000), make([]int32, 10000)
		for i := range samples {
			samples[i] = shape(i)
		}
		pcm.Pack(c.data, samples, encoding)
		clips = append(clips, c)
	}
	return clips
}

func TestFLACAgainstTheLibrary(t *testing.T) {
	for _, encoding := range Find("flac").Encodings {
		for i, c := range hardClips(encoding) {
			file := encode(t, "flac", c)
			if got, _, err := read(media.FromBytes(file), 1<<30); err != nil || !bytes.Equal(got.data, c.data) || !slices.Equal(libraryDecode(t, file), unpacked(c)) {
				t.Errorf("%s, clip %d: %v", encoding, i, err)
			}
			if sum := md5.Sum(c.data); encoding != sound.U8 && !bytes.Equal(file[26:42], sum[:]) {
				t.Errorf("%s, clip %d: wrong MD5", encoding, i)
			}
		}
	}
}

func TestFLACSeeksAndIsSmall(t *testing.T) {
	c, path := hardClips(sound.S16)[0], filepath.Join(t.TempDir(), "a.flac")
	file := encode(t, "flac", c)
	if err := os.WriteFile(path, file, 0o666); err != nil {
		t.Fatal(err)
	}
	oracle.Run(t, nil, "flac", "-t", "-w", path)
	if got := oracle.Run(t, nil, "flac", "-dc", "--skip=500000", "--force-raw-format", "--endian=little", "--sign=signed", path); !bytes.Equal(got, c.data[4*500000:]) {
		t.Error("seeking gives other samples")
	}
	if theirs := oracle.Run(t, encode(t, "wav", c), "flac", "-5", "-c", "-"); len(file) > len(theirs)*103/100 {
		t.Errorf("%d bytes against %d", len(file), len(theirs))
	}
}

func BenchmarkFLACDecode(b *testing.B) {
	file := encode(b, "flac", hardClips(sound.S16)[0])
	b.Run("ours", func(b *testing.B) {
		for b.Loop() {
			_, _, _ = read(media.FromBytes(file), 1<<30)
		}
	})
	b.Run("library", func(b *testing.B) {
		for b.Loop() {
			libraryDecode(b, file)
		}
	})
}

// Each line is the steps that a sample may be off by, a program, a file's name and the flags that make it.
const codings = `0 sox a.wav -e a-law
0 sox a.wav -e u-law
0 sox a.wav -B
0 sox a.wav -e ima-adpcm
0 sox a.aifc
0 ffmpeg a.wav -c:a adpcm_ms
0 ffmpeg a.wav -rf64 always
0 ffmpeg a.aiff -c:a pcm_s16le
0 ffmpeg a.aiff -c:a pcm_alaw
0 ffmpeg a.flac -compression_level 12
4 ffmpeg a.mp3 -ac 1
4 ffmpeg a.mp3 -q:a 2 -ar 22050`

func TestAgreesWithOtherDecoders(t *testing.T) {
	source := encode(t, "wav", music(sound.S16, 2, 7000))
	for line := range strings.SplitSeq(codings, "\n") {
		fields := strings.Fields(line)
		path := filepath.Join(t.TempDir(), fields[2])
		input := []string{"-D", "-t", "wav", "-"}
		toRaw := []string{path, "-L", "-t", "s16", "-"}
		if fields[1] == "ffmpeg" {
			input = []string{"-i", "-"}
			toRaw = []string{"-i", path, "-f", "s16le", "-"}
		}
		oracle.Run(t, source, fields[1], slices.Concat(input, fields[3:], []string{path})...)
		file, _ := os.ReadFile(path)
		got := unpacked(decode(t, file))
		want := unpacked(clip{sound.Header{Encoding: sound.S16}, oracle.Run(t, nil, fields[1], toRaw...), false})
		if strings.Contains(line, "adpcm") && len(got) >= 14000 { // the others keep the last block's padding
			want = want[:len(got)]
		}
		if slack := int32(fields[0][0] - '0'); !slices.EqualFunc(got, want, func(a, b int32) bool { return max(a-b, b-a) <= slack }) {
			t.Errorf("%s: %d samples against %d", line, len(got), len(want))
		}
	}
}

func TestMP3ThatStartsMidFrame(t *testing.T) {
	file := oracle.Run(t, encode(t, "wav", music(sound.S16, 2, 44100)), "ffmpeg", "-i", "-", "-f", "mp3", "-")
	whole, late := decode(t, file), decode(t, file[3001:])
	if !bytes.HasSuffix(whole.data, late.data[len(late.data)/2:]) || len(late.data) < len(whole.data)*3/4 {
		t.Errorf("%d bytes of %d", len(late.data), len(whole.data))
	}
}
