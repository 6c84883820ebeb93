package formats

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"testing"

	goaudio "github.com/go-audio/wav"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

const monoFormat = "\x01\x00\x01\x00\x44\xAC\x00\x00\x88\x58\x01\x00\x02\x00\x10\x00"

var le = binary.LittleEndian

// riff takes names and contents in turn.
func riff(parts ...string) []byte {
	body := []byte("WAVE")
	for pair := range slices.Chunk(parts, 2) {
		body = iff.Append(body, le, iff.Chunk{ID: pair[0], Data: []byte(pair[1])})
	}
	return iff.Append(nil, le, iff.Chunk{ID: "RIFF", Data: body})
}

func words(values ...uint32) string {
	data, _ := binary.Append(nil, le, values)
	return string(data)
}

func sampler() []byte {
	bext := make([]byte, 602)
	copy(bext, "a take")
	bext[339], bext[346] = 1, 2
	return riff("bext", string(bext), "fmt ", monoFormat, "iXML", "<a><LOUDNESS>1</LOUDNESS><FILE_SAMPLE_RATE>44100</FILE_SAMPLE_RATE></a>", "PEAK", words(1, 2, 3, 4), "data", "abcdefgh",
		"cue ", words(1, 7, 100)+"data"+words(0, 0, 100), "smpl", words(0, 0, 22676, 60, 0, 0, 0, 1, 0, 7, 0, 100, 199, 0, 0))
}

func TestChunksAreKeptWhole(t *testing.T) {
	file := sampler()
	got := encode(t, "wav", decode(t, file))
	if at := bytes.Index(file, []byte("iXML")); len(got) != len(file) || !bytes.HasSuffix(got, file[at:]) || !bytes.Contains(got, file[12:622]) {
		t.Errorf("got %q", got)
	}
	// Through pipes, the header must promise room for chunks that have not yet come.
	c, late, _ := read(media.FromPipe(bytes.NewReader(file)), math.MaxInt)
	var pipe bytes.Buffer
	write(t, "wav", c, &pipe, 1, late)
	if !bytes.Equal(pipe.Bytes(), got) {
		t.Errorf("through pipes: %q", pipe.Bytes())
	}
}

func TestChunksAreCorrected(t *testing.T) {
	c := decode(t, sampler())
	c.Meta = sound.Carry(new(media.Env), c.Meta, sound.Change{Level: true, FromRate: 44100, ToRate: 88200}, Find("wav"))
	c.Rate = 88200
	file := encode(t, "wav", c)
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
		for size, want := range map[uint32]string{0: "abcdefgh", 0x7FFFF000: "abcdefgh", 0xFFFFFFFF: "abcdefgh", 4: "abcd"} {
			file := riff("fmt ", monoFormat, "data", "abcdefgh")
			le.PutUint32(file[4:], riffSize)
			le.PutUint32(file[40:], size)
			if got := decode(t, file); string(got.data) != want || got.cut {
				t.Errorf("sizes %#x and %#x: %q, cut %v", riffSize, size, got.data, got.cut)
			}
		}
	}
	if got := decode(t, riff("fmt ", monoFormat, "data", "", "LIST", "INFOINAM\x02\x00\x00\x00a\x00")); len(got.data) != 0 || len(got.Meta.Tags) != 1 {
		t.Errorf("an empty sound before a list: %+v", got)
	}
}

func TestMissingPadding(t *testing.T) {
	if got := decode(t, bytes.Replace(riff("fmt ", monoFormat, "note", "odd", "data", "ab"), []byte("odd\x00"), []byte("odd"), 1)); string(got.data) != "ab" {
		t.Errorf("got %q", got.data)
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
		w, err := Find("wav").Create(new(media.Env), file, sound.Header{Rate: 48000, Channels: 2, Encoding: sound.S16, Frames: forecast})
		for i := 0; i < size>>20 && err == nil; i++ {
			err = w.Write(block)
		}
		if err != nil || w.Close(sound.Metadata{}) != nil {
			t.Fatal(err)
		}
		_, r, err := Open(new(media.Env), media.FromFile(io.NewSectionReader(file, 0, file.size), file.size))
		if err != nil || string(file.head[:4]) != "RF64" || r.Header().Frames != size/4 || int64(le.Uint64(file.head[20:])) != file.size-8 {
			t.Errorf("%v: %q", err, file.head)
		}
	}
}
