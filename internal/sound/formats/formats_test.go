package formats

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
)

// clip is a whole sound.
type clip struct {
	sound.Header
	data []byte
	cut  bool
}

// music is a chord with a little noise, alike in every channel.
func music(encoding sound.Encoding, channels, frames int) clip {
	c := clip{Header: sound.Header{Rate: 44100, Channels: channels, Encoding: encoding, Frames: int64(frames), Certain: true}}
	samples := make([]int32, frames*channels)
	random := rand.New(rand.NewPCG(6, 6))
	c.data = media.Sized(c.data, frames*c.FrameBytes())
	for i := range samples {
		at := float64(i / channels)
		v := 0.5*math.Sin(at/20) + 0.3*math.Sin(at/7+float64(i%channels)) + 0.01*random.Float64()
		switch encoding {
		case sound.F32:
			media.View[float32](c.data)[i] = float32(v)
		case sound.F64:
			media.View[float64](c.data)[i] = v
		default:
			samples[i] = int32(math.Ldexp(v, encoding.Bits()-1))
		}
	}
	if !encoding.IsFloat() {
		pcm.Pack(c.data, samples, encoding)
	}
	return c
}

func write(tb testing.TB, name string, c clip, out io.Writer, threads int, late sound.Metadata) {
	tb.Helper()
	env := &media.Env{Threads: threads}
	defer env.Close()
	w, err := Find(name).Create(env, out, c.Header)
	for part := range slices.Chunk(c.data, 1000*threads*c.FrameBytes()) {
		err = errors.Join(err, w.Write(part))
	}
	if err = errors.Join(err, w.Close(late)); err != nil {
		tb.Fatal(err)
	}
}

func encode(tb testing.TB, name string, c clip) []byte {
	tb.Helper()
	var alone, shared media.Buffer
	write(tb, name, c, &alone, 1, sound.Metadata{})
	write(tb, name, c, &shared, 3, sound.Metadata{})
	if !bytes.Equal(alone.Bytes, shared.Bytes) {
		tb.Fatalf("%s: the bytes depend on the workers", name)
	}
	return alone.Bytes
}

func read(src *media.Source, most int) (c clip, late sound.Metadata, _ error) {
	_, r, err := Open(new(media.Env), src)
	if err != nil {
		return c, late, err
	}
	c.Header = r.Header()
	for block := media.Sized([]byte(nil), 100*c.FrameBytes()); err == nil && len(c.data) < most; {
		var n int
		n, err = r.Read(block)
		c.data = append(c.data, block[:n]...)
	}
	c.cut = r.CutShort()
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return c, r.LateMetadata(), err
}

// trickle gives 7 bytes at a time.
type trickle struct{ io.Reader }

func (t trickle) Read(data []byte) (int, error) { return t.Reader.Read(data[:min(len(data), 7)]) }

// decode checks that a slow pipe gives what a file gives.
func decode(tb testing.TB, file []byte) clip {
	tb.Helper()
	c, _, err := read(media.FromBytes(file), math.MaxInt)
	piped, late, pipeErr := read(media.FromPipe(iotest.DataErrReader(trickle{bytes.NewReader(file)})), math.MaxInt)
	if err != nil || pipeErr != nil || !bytes.Equal(c.data, piped.data) || c.cut != piped.cut || len(piped.Meta.Merge(late).Tags) != len(c.Meta.Tags) {
		tb.Fatalf("a file gives %d bytes and %v, a pipe %d and %v", len(c.data), err, len(piped.data), pipeErr)
	}
	if c.Certain && c.Frames*int64(c.FrameBytes()) != int64(len(c.data)) {
		tb.Fatalf("%d frames were certain, and %d bytes came", c.Frames, len(c.data))
	}
	return c
}

var containers = []string{"wav", "aiff", "flac"}

func TestRoundTrips(t *testing.T) {
	for _, name := range containers {
		for _, encoding := range Find(name).Encodings {
			for _, shape := range [][2]int{{1, 0}, {1, 1}, {1, 4097}, {2, 9001}, {6, 33}} {
				c := music(encoding, shape[0], shape[1])
				if c.Channels == 6 {
					c.Mask = 0x3F
				}
				var pipe bytes.Buffer
				unknown := c
				unknown.Frames, unknown.Certain = sound.UnknownLength, false
				write(t, name, unknown, &pipe, 1, sound.Metadata{})
				for _, file := range [][]byte{encode(t, name, c), encode(t, name, unknown), pipe.Bytes()} {
					if got := decode(t, file); !bytes.Equal(got.data, c.data) || got.cut || got.Encoding != encoding || got.Mask != c.Mask || got.Rate != c.Rate {
						t.Fatalf("%s %s %v: got %+v", name, encoding, shape, got.Header)
					}
				}
			}
		}
	}
}

func tagged() clip {
	c := music(sound.S16, 2, 60)
	c.Meta = sound.Metadata{
		Tags:   []sound.Tag{{Key: "TITLE", Value: "Café ☕"}, {Key: "ARTIST", Value: "A"}, {Key: "ARTIST", Value: "B"}, {Key: "COMMENT", Value: "odd"}, {Key: "REPLAYGAIN_TRACK_GAIN", Value: "-3 dB"}},
		Covers: []sound.Cover{{Kind: 3, MIME: "image/png", Description: "front", Data: []byte("\x89PNG\x00\xFF")}},
	}
	return c
}

func TestTagsCrossEveryPair(t *testing.T) {
	want := tagged().Meta
	for _, from := range containers {
		for _, to := range containers {
			c := decode(t, encode(t, from, tagged()))
			c.Meta = sound.Carry(new(media.Env), c.Meta, sound.Change{Level: true}, Find(to))
			if got := decode(t, encode(t, to, c)).Meta; !slices.Equal(got.Tags, want.Tags[:4]) || !reflect.DeepEqual(got.Covers, want.Covers) {
				t.Errorf("%s to %s: %+v", from, to, got)
			}
		}
	}
}

func TestEveryCutIsAnErrorOrIsFlagged(t *testing.T) {
	c := music(sound.S24, 2, 50)
	for _, name := range containers {
		file := encode(t, name, c)
		for size := range len(file) {
			if got, _, err := read(media.FromBytes(file[:size]), math.MaxInt); err == nil && (!got.cut || !bytes.HasPrefix(c.data, got.data)) {
				t.Fatalf("%s cut to %d of %d bytes passes", name, size, len(file))
			}
		}
	}
}

func fuzz(f *testing.F, files ...[]byte) {
	for _, file := range files {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		c, _, err := read(media.FromBytes(file), 1<<20)
		_, _, pipeErr := read(media.FromPipe(bytes.NewReader(file)), 1<<20)
		for _, err := range []error{err, pipeErr} {
			if err != nil && !errors.Is(err, media.ErrDamaged) && !errors.Is(err, media.ErrUnsupported) && !errors.Is(err, media.ErrLimit) {
				t.Fatalf("an error of no known kind: %v", err)
			}
		}
		if err != nil {
			return
		}
		if len(c.data)%c.FrameBytes() != 0 || c.Certain && len(c.data) < 1<<20 && c.Frames*int64(c.FrameBytes()) != int64(len(c.data)) {
			t.Fatalf("%d bytes from %+v", len(c.data), c.Header)
		}
		c.Meta = sound.Metadata{}
		c.Frames, c.Certain = sound.UnknownLength, false
		encode(t, "wav", c)
		encode(t, "aiff", c)
	})
}

func FuzzWAV(f *testing.F) {
	adpcm := func(format string) []byte {
		return riff("fmt ", format, "fact", "\x03\x00\x00\x00", "data", "0123456789abcdef")
	}
	fuzz(f, encode(f, "wav", tagged()), encode(f, "wav", music(sound.F32, 3, 2)), sampler(),
		adpcm("\x11\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x08\x00\x04\x00"),
		adpcm("\x02\x00\x01\x00\x40\x1F\x00\x00\x00\x00\x00\x00\x08\x00\x04\x00\x08\x00\x04\x00\x01\x00\x00\x01\x00\x00"))
}

func FuzzAIFF(f *testing.F) {
	fuzz(f, encode(f, "aiff", tagged()), encode(f, "aiff", music(sound.F32, 1, 2)))
}

func FuzzFLAC(f *testing.F) {
	fuzz(f, encode(f, "flac", tagged()), encode(f, "flac", music(sound.S24, 1, 90)))
}

func FuzzMP3(f *testing.F) {
	silent := append([]byte("\xFF\xFB\x10\xC0"), make([]byte, 100)...)
	xing := slices.Concat(silent[:21], []byte("Info\x00\x00\x00\x01\x00\x00\x00\x02LAME"), silent[37:])
	fuzz(f, slices.Concat([]byte("ID3\x03\x00\x00\x00\x00\x00\x0DTIT2\x00\x00\x00\x03\x00\x00\x00hi"), xing, silent, silent))
}
