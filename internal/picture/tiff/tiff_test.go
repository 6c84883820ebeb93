package tiff

import (
	"bufio"
	"bytes"
	"io"
	"testing"

	xtiff "golang.org/x/image/tiff"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestBigTIFF(t *testing.T) {
	defer func(size int64) { largestClassic = size }(largestClassic)
	largestClassic = 100
	img := picturetest.Scene(20, 20)
	file := picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img, img)
	if _, got := picturetest.Decode(t, Format, file); file[2] != '+' || len(got) != 2 || !bytes.Equal(got[1].Pixels, img.Pixels) {
		t.Errorf("%d pages", len(got))
	}
}

func TestUncompressedStaysSo(t *testing.T) {
	img := picturetest.Scene(20, 20)
	for _, uncompressed := range []bool{false, true} {
		img.Meta.Native = &native{uncompressed: uncompressed}
		file := picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img)
		if _, err := xtiff.Decode(bytes.NewReader(file)); err != nil || bytes.Contains(file, img.Pixels) != uncompressed {
			t.Errorf("uncompressed %v: %v", uncompressed, err)
		}
	}
}

// Two rows of 3 white, 2 black and 3 white, each padded to a byte: 1000 11 1000.
func TestFaxWithoutLineEnds(t *testing.T) {
	fax := &faxReader{src: bufio.NewReader(bytes.NewReader([]byte{0x8E, 0, 0x8E, 0})), width: 8, compression: compressionHuffman}
	rows := make([]byte, 2)
	_, first := fax.Read(rows[:1])
	if _, second := fax.Read(rows[1:]); first != nil || second != nil || !bytes.Equal(rows, []byte{0x18, 0x18}) {
		t.Errorf("got %08b, %v, %v", rows, first, second)
	}
}

func FuzzFax(f *testing.F) {
	f.Add([]byte{0x8E, 0, 0x8E, 0x2F, 0xFF}, uint8(8), uint8(2))
	f.Fuzz(func(t *testing.T, data []byte, width, kind uint8) {
		fax := &faxReader{src: bufio.NewReader(bytes.NewReader(data)), width: int(width) + 1, compression: compressionHuffman + int(kind%3), twoWay: kind&4 != 0}
		for rows, row := 0, make([]byte, width/8+1); ; rows++ {
			if _, err := io.ReadFull(fax, row); err != nil {
				return
			} else if rows > 8*len(data) {
				t.Fatal("more rows than bits")
			}
		}
	})
}
