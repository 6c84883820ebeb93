package wav

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	goaudio "github.com/go-audio/wav"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func sampled() []byte {
	bext := make([]byte, 602)
	copy(bext, "a take")
	bext[339], bext[346] = 1, 2
	return soundtest.RIFF("bext", string(bext), "fmt ", soundtest.MonoFormat, "iXML", "<a><LOUDNESS>1</LOUDNESS><FILE_SAMPLE_RATE>44100</FILE_SAMPLE_RATE></a>", "PEAK", soundtest.LE(1, 2, 3, 4), "data", "abcdefgh",
		"cue ", soundtest.LE(1, 7, 100)+"data"+soundtest.LE(0, 0, 100), "smpl", soundtest.LE(0, 0, 22676, 60, 0, 0, 0, 1, 0, 7, 0, 100, 199, 0, 0))
}

func TestChunksAreKeptWhole(t *testing.T) {
	file := sampled()
	got := soundtest.Encode(t, Format, soundtest.Decode(t, open, file))
	if at := bytes.Index(file, []byte("iXML")); len(got) != len(file) || !bytes.HasSuffix(got, file[at:]) || !bytes.Contains(got, file[12:622]) {
		t.Errorf("got %q", got)
	}
	// Through pipes, the header must promise room for chunks that have not yet come.
	c, _ := soundtest.ReadPipe(open, file)
	var pipe bytes.Buffer
	if err := soundtest.Write(new(media.Env), Format, c, sound.Change{}, &pipe); err != nil || !bytes.Equal(pipe.Bytes(), got) {
		t.Errorf("through pipes: %q", pipe.Bytes())
	}
}

func TestChunksAreCorrected(t *testing.T) {
	c := soundtest.Decode(t, open, sampled())
	file, _ := soundtest.Convert(t, Format, c, sound.Change{Level: true, FromRate: 44100, ToRate: 88200})
	second := goaudio.NewDecoder(bytes.NewReader(file))
	second.ReadMetadata()
	loop := second.Metadata.SamplerInfo.Loops[0]
	bext := file[bytes.Index(file, []byte("a take")):]
	if loop.Start != 200 || loop.End != 399 || second.Metadata.CuePoints[0].SampleOffset != 200 || le.Uint64(bext[338:]) != 512 || le.Uint16(bext[412:]) != 0x7FFF {
		t.Errorf("loop %+v, cue %+v", loop, second.Metadata.CuePoints[0])
	}
	if bytes.Contains(file, []byte("PEAK")) || !bytes.Contains(file, []byte("<a><FILE_SAMPLE_RATE>88200<")) {
		t.Errorf("got %q", file)
	}
}

func TestDataSizes(t *testing.T) {
	for _, riffSize := range []uint32{0, 36, 0x7FFFF024, 0xFFFFFFFF} {
		for size, want := range map[uint32]string{0: "abcdefgh", 0x7FFFF000: "abcdefgh", 0x7FFFFFFF: "abcdefgh", 0x80000000: "abcdefgh", 0xFFFFFFFF: "abcdefgh", 4: "abcd"} {
			file := soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "abcdefgh")
			le.PutUint32(file[4:], riffSize)
			le.PutUint32(file[40:], size)
			if got := soundtest.Decode(t, open, file); string(got.Data) != want || got.Cut {
				t.Errorf("sizes %#x and %#x: %q, cut %v", riffSize, size, got.Data, got.Cut)
			}
		}
	}
	if got := soundtest.Decode(t, open, soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "", "LIST", "INFOINAM\x02\x00\x00\x00a\x00")); len(got.Data) != 0 || len(got.Meta().Tags) != 1 {
		t.Errorf("an empty sound before a list: %+v", got)
	}
}

func TestMissingPadding(t *testing.T) {
	if got := soundtest.Decode(t, open, bytes.Replace(soundtest.RIFF("fmt ", soundtest.MonoFormat, "note", "odd", "data", "ab"), []byte("odd\x00"), []byte("odd"), 1)); string(got.Data) != "ab" {
		t.Errorf("got %q", got.Data)
	}
}

// hollow is a file that keeps only its start, and is zeros after that.
type hollow struct {
	head [128]byte
	size int64
}

func (h *hollow) Write(data []byte) (int, error) {
	h.size += int64(len(data))
	return h.WriteAt(data, h.size-int64(len(data)))
}

func (h *hollow) WriteAt(data []byte, at int64) (int, error) {
	copy(h.head[min(at, 128):], data)
	return len(data), nil
}

func (h *hollow) ReadAt(data []byte, at int64) (int, error) {
	clear(data[copy(data, h.head[min(at, 128):]):])
	return len(data), nil
}

func TestPastFourGiBIsRF64(t *testing.T) {
	const size = 5 << 30
	for _, forecast := range []int64{size / 4, sound.UnknownLength} {
		file, block := new(hollow), make([]byte, 1<<20)
		w, err := Format.Create(new(media.Env), file, sound.Header{Rate: 48000, Channels: 2, Encoding: sound.S16, Frames: forecast})
		for i := 0; i < size>>20 && err == nil; i++ {
			err = w.Write(block)
		}
		if err != nil || w.Close(sound.Metadata{}) != nil {
			t.Fatal(err)
		}
		r, err := open(new(media.Env), media.FromFile(io.NewSectionReader(file, 0, file.size), file.size))
		if err != nil || string(file.head[:4]) != "RF64" || r.Header().Frames != size/4 || int64(le.Uint64(file.head[20:])) != file.size-8 {
			t.Errorf("%v: %q", err, file.head)
		}
	}
}

func lostInCopy(t *testing.T, c soundtest.Clip) string {
	t.Helper()
	_, notes := soundtest.Convert(t, Format, c, sound.Change{Level: true})
	return fmt.Sprint(soundtest.Lost(notes))
}

func TestWhatFollowsTheData(t *testing.T) {
	file := soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "abcd")
	for tail, want := range map[string]string{
		"":                                  "[]",
		strings.Repeat("\x00", 512):         "[]",
		"cart" + soundtest.LE(2) + "ab":     "[]", // past the RIFF size
		soundtest.ID3v1("Old", ""):          "[]",
		strings.Repeat("\x00", 5000):        "[unexplained_bytes]",
		"\x01\x02\x03":                      "[unexplained_bytes]",
		"text that is no chunk":             "[unexplained_bytes]",
		"LIST" + soundtest.LE(100) + "INFO": "[damaged_bytes]",
		"data" + soundtest.LE(2) + "ef":     "[sound]",
		string(file):                        "[sound]",
	} {
		got := soundtest.Decode(t, open, append(slices.Clone(file), tail...))
		if lost := lostInCopy(t, got); lost != want || string(got.Data) != "abcd" || got.Cut {
			t.Errorf("%.20q: %s", tail, lost)
		}
	}
}

func TestPartOfAFrameIsDamage(t *testing.T) {
	if got := soundtest.Decode(t, open, soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "abc")); lostInCopy(t, got) != "[damaged_bytes]" || got.Cut {
		t.Errorf("got %+v", got)
	}
}

func TestAWrongSizeDoesNotHideTheSound(t *testing.T) {
	for _, size := range []uint32{2, 26, 1 << 20} {
		file := soundtest.RIFF("fmt ", soundtest.MonoFormat, "LIST", soundtest.List("INFO", "INAM", "metadata"), "data", "abcd\x00\x01\x02\x03")
		le.PutUint32(file[40:], size)
		if got, err := soundtest.ReadFile(open, file); err != nil || len(got.Data) != 8 || !strings.Contains(lostInCopy(t, got), "damaged_bytes") {
			t.Errorf("a size of %d: %v, %+v", size, err, got)
		}
	}
}

func TestTheMD5ChunkIsChecked(t *testing.T) {
	sum := md5.Sum([]byte("abcd"))
	for data, want := range map[string]string{"abcd": "[]", "abce": "[damaged_bytes]"} {
		for _, file := range [][]byte{
			soundtest.RIFF("fmt ", soundtest.MonoFormat, "MD5 ", string(sum[:]), "data", data),
			soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", data, "MD5 ", string(sum[:])),
		} {
			got := soundtest.Decode(t, open, file)
			wider, _ := soundtest.Convert(t, Format, got, sound.Change{Bits: 24})
			if lost := lostInCopy(t, got); lost != want || bytes.Contains(wider, sum[:]) || !bytes.Contains(soundtest.Encode(t, Format, got), sum[:]) {
				t.Errorf("%q: %s", file, lost)
			}
		}
	}
}

func TestBextFromFFmpegSurvivesAsTags(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.wav")
	fields := []string{"description=a take", "originator=me", "origination_date=2020-01-02", "time_reference=5000000000", "coding_history=A=PCM"}
	args := []string{"-i", "-", "-bitexact", "-write_bext", "1"}
	for _, field := range fields {
		args = append(args, "-metadata", field)
	}
	oracle.Run(t, soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", "abcd"), "ffmpeg", append(args, path)...)
	file, _ := os.ReadFile(path)
	c := soundtest.Decode(t, open, file)
	c.Header.Meta = sound.Metadata{Tags: c.Meta().Tags} // as another format would hold it
	theirs := bytes.TrimRight(file[bytes.Index(file, []byte("a take")):][:bextHistory+len("A=PCM")], "\x00")
	if got := soundtest.Encode(t, Format, c); len(c.Header.Meta.Tags) != len(fields) || !bytes.Contains(got, theirs) {
		t.Errorf("%v gives %q", c.Header.Meta.Tags, got)
	}
}

func TestRIFXKeepsWhatIsRead(t *testing.T) {
	format := "\x00\x01\x00\x01" + soundtest.BE(8000, 16000) + "\x00\x02\x00\x10"
	c := soundtest.Decode(t, open, soundtest.RIFX("fmt ", format, "cue ", soundtest.BE(1, 7, 0, 0, 0, 0, 100), "acid", "abcd", "data", "ab"))
	got := soundtest.Decode(t, open, soundtest.Encode(t, Format, c))
	if string(got.Data) != "ba" || !slices.Equal(got.Meta().Cues, []sound.Cue{{Start: 100}}) || lostInCopy(t, c) != "[chapters]" {
		t.Errorf("got %+v", got)
	}
}

func FuzzWAV(f *testing.F) {
	adpcm := func(format string) []byte {
		return soundtest.RIFF("fmt ", format, "fact", "\x03\x00\x00\x00", "data", "0123456789abcdef")
	}
	soundtest.Fuzz(f, Format, []*sound.Format{Format},
		soundtest.Encode(f, Format, soundtest.Tagged()), soundtest.Encode(f, Format, soundtest.Music(sound.F32, 3, 2)), sampled(),
		append(sampled(), soundtest.APE("Title", "a")+soundtest.ID3v1("b", "c")...),
		adpcm("\x11\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x08\x00\x04\x00"),
		adpcm("\x02\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x08\x00\x04\x00\x08\x00\x04\x00\x01\x00\x00\x01\x00\x00"))
}

func TestMetadataBehindOpenEndedSamplesIsNoSound(t *testing.T) {
	list := string(soundtest.RIFF("LIST", soundtest.List("INFO", "INAM", "last\x00"))[12:])
	for _, tail := range []string{list, soundtest.ID3v1("last", ""), list + soundtest.APE("Title", "last")} {
		for _, frames := range []int{1, 490, 2040, 5000, 70_000} {
			samples := strings.Repeat("LI", frames)
			file := append(soundtest.RIFF("fmt ", soundtest.MonoFormat, "data", samples), tail...)
			le.PutUint32(file[40:], sizeOfGStreamer)
			got := soundtest.Decode(t, open, file)
			if string(got.Data) != samples || got.Cut || !slices.Equal(got.Tag("TITLE"), []string{"last"}) || got.Notes.Losses != nil {
				t.Errorf("%d frames before %.4q: %d bytes, %v, %v", frames, tail, len(got.Data), got.Meta().Tags, got.Notes)
			}
		}
	}
}
