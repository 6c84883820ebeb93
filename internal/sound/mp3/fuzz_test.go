package mp3

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

// noisyFrames have random main data, behind side information that makes some sense of it.
func noisyFrames(header string, seed uint64) (file []byte) {
	h, random := layer3.HeaderAt([]byte(header)), rand.New(rand.NewPCG(seed, 1))
	var reservoir layer3.Reservoir
	var coded layer3.Frame
	for len(file) < 3*h.Size() {
		frame := append([]byte(header), make([]byte, h.Size()-len(header))...)
		for i := len(header) + 1; i < len(frame); i++ {
			frame[i] = byte(random.Uint32() & random.Uint32())
		}
		reservoir.Break()
		if reservoir.Unpack(&coded, frame); coded.Fault == layer3.Sound {
			file = append(file, frame...)
		}
	}
	return file
}

func FuzzMP3(f *testing.F) {
	silent := soundtest.SilentMP3(1)
	xing := slices.Concat(silent[:21], []byte("Info\x00\x00\x00\x01\x00\x00\x00\x02LAME"), silent[37:])
	f.Add(slices.Concat(xing, silent, silent, []byte(soundtest.ID3("TIT2", "\x00hi")+soundtest.APE("Title", "a")+soundtest.ID3v1("b", "c"))))
	f.Add(slices.Repeat([]byte(soundtest.Padded("\xFF\xFB\x00\xC0", 60)), 4))
	for seed, header := range []string{"\xFF\xFB\x70\xC0", "\xFF\xFB\xB4\x70", "\xFF\xF3\x88\x50", "\xFF\xE3\x48\x70"} {
		f.Add(noisyFrames(header, uint64(seed)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		for _, src := range []*media.Source{media.FromBytes(file), media.FromPipe(bytes.NewReader(file))} {
			var c soundtest.Clip
			var err error
			allocated := soundtest.Allocated(func() { c, err = soundtest.Read(new(media.Env), open, src, math.MaxInt) })
			if !soundtest.IsOfAKnownKind(err) || allocated > 64<<20+20_000*uint64(len(file)) {
				t.Fatalf("it allocates %d bytes: %v", allocated, err)
			}
			if h := c.Header; err == nil && h.Certain && h.Frames*int64(h.FrameBytes()) != int64(len(c.Data)) {
				t.Fatalf("%d bytes from %+v", len(c.Data), h)
			}
			if slices.ContainsFunc(floats(c), func(v float32) bool { return !(math.Abs(float64(v)) < 1e12) }) {
				t.Fatal("a sample is wild")
			}
		}
		var copied media.Buffer
		if err := Regain(new(media.Env), &copied, media.FromBytes(file), 0, true); !soundtest.IsOfAKnownKind(err) || len(copied.Bytes) > len(file) {
			t.Fatalf("%d bytes became %d: %v", len(file), len(copied.Bytes), err)
		}
		if err := Regain(new(media.Env), &copied, media.FromBytes(file), 3, false); !soundtest.IsOfAKnownKind(err) {
			t.Fatal(err)
		}
	})
}
