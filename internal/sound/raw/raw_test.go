package raw

import (
	"bytes"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
)

func described(t *testing.T, text string) *sound.Format {
	t.Helper()
	format, err := Described(text)
	if err != nil {
		t.Fatal(err)
	}
	return format
}

func TestEveryStorageIsKeptInPlace(t *testing.T) {
	file := make([]byte, 3*256)
	for i := range file {
		file[i] = byte(i)
	}
	file[0x7F], file[0x17F], file[0x27F] = 0xFF, 0xFF, 0xFF // µ-law's two zeros become one
	for name := range storages() {
		format := described(t, name+":8000:1")
		if got := soundtest.Encode(t, format.InPlace(0), soundtest.Decode(t, format.Open, file)); !bytes.Equal(got, file) {
			t.Errorf("%s: %x", name, got)
		}
	}
}

func TestAnEncodingThatIsAskedForKeepsOnlyTheByteOrder(t *testing.T) {
	c := soundtest.Clip{Header: sound.Header{Channels: 1, Encoding: sound.S16}, Data: media.View[byte]([]int16{0x0102})}
	for name, want := range map[string]string{"s24be": "\x01\x02", "ulaw": "\x02\x01"} {
		if got := soundtest.Encode(t, described(t, name+":8000:1").InPlace(sound.S16), c); string(got) != want {
			t.Errorf("%s: %x", name, got)
		}
	}
}

func TestPartOfAFrameIsACut(t *testing.T) {
	for size, want := range map[int]bool{3: false, 4: true, 5: true, 6: false} {
		if got := soundtest.Decode(t, described(t, "s24le:8000:1").Open, make([]byte, size)); got.Cut != want {
			t.Errorf("%d bytes: cut is %v", size, got.Cut)
		}
	}
}

func TestBadDescriptions(t *testing.T) {
	for _, text := range []string{"", "s16le", "s16le:8000", "s17:8000:1", "s16:0:1", "s16:8000:257", "s16:8000:1:1"} {
		if _, err := Described(text); err == nil {
			t.Errorf("%q passes", text)
		}
	}
}
