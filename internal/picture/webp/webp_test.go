package webp

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

var (
	lossless = picture.WriteOptions{Lossless: true}
	rgba     = picture.Layout{Model: picture.RGBA, Depth: 8}
)

func saved(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// checkWithDwebp compares our reading of a file with alpha to libwebp's.
func checkWithDwebp(t *testing.T, name string, file []byte) {
	_, got := picturetest.Decode(t, Format, file)
	_, want, _ := bytes.Cut(oracle.Run(t, nil, "dwebp", "-quiet", "-pam", saved(t, "a.webp", file), "-o", "-"), []byte("ENDHDR\n"))
	if quality := picturetest.PSNR(got[0].Pixels, want); quality < 45 {
		t.Errorf("%s: %.1f dB", name, quality)
	}
}

func TestAgreesWithLibwebp(t *testing.T) {
	img := picturetest.Noise(21, 13, rgba)
	pam := saved(t, "a.pam", append([]byte("P7\nWIDTH 21\nHEIGHT 13\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"), img.Pixels...))
	for _, flags := range []string{"-q 20", "-q 95 -alpha_method 0", "-alpha_filter best", "-lossless", "-lossless -z 0 -exact", "-near_lossless 40"} {
		checkWithDwebp(t, flags, oracle.Run(t, nil, "cwebp", append(strings.Fields(flags), "-quiet", pam, "-o", "-")...))
	}
	img.Meta = picture.Metadata{ICC: []byte("odd"), XMP: []byte("<x/>")}
	for _, options := range []picture.WriteOptions{{}, {Quality: 10, Compression: picture.CompressionFast}, lossless} {
		file := picturetest.Encode(t, Format, picture.Info{}, options, img)
		checkWithDwebp(t, fmt.Sprint(options), file)
		oracle.Run(t, nil, "webpinfo", "-quiet", saved(t, "a.webp", file))
	}
	picturetest.AgreesWithMagick(t, Format, picturetest.Scene(69, 53), "webp", "-quality 95")
}

func TestAlphaOutlivesAHintThatThereIsNone(t *testing.T) {
	const hintAt, hint = fileHeaderBytes + chunkHeaderBytes + 4, 0x10
	img := picturetest.Noise(5, 4, rgba)
	file := picturetest.Encode(t, Format, picture.Info{}, lossless, img)
	file[hintAt] &^= hint
	if _, got := picturetest.Decode(t, Format, file); got[0].Layout != rgba || !bytes.Equal(got[0].Pixels, img.Pixels) {
		t.Errorf("got %v: %v", got[0].Layout, got[0].Pixels)
	}
}

func TestLossyKeepsBlackAndWhite(t *testing.T) {
	img := picturetest.Scene(32, 16)
	for i := range img.Pixels {
		img.Pixels[i] = byte(i / 3 % 32 / 16 * 255)
	}
	_, got := picturetest.Decode(t, Format, picturetest.Encode(t, Format, picture.Info{}, picture.WriteOptions{}, img))
	if row := got[0].Pixels[:32*3]; fmt.Sprint(row[:3], row[93:]) != "[0 0 0] [255 255 255]" {
		t.Errorf("got %v", row)
	}
}

func animation(tb testing.TB, meta picture.Metadata) []byte {
	frame := picturetest.Scene(5, 4)
	frame.Delay, frame.Meta = time.Second/30, meta
	return picturetest.Encode(tb, Format, picture.Info{Animated: true, Plays: 2}, lossless, frame, frame, frame)
}

func TestDelaysKeepTheAnimationsLength(t *testing.T) {
	file := animation(t, picture.Metadata{})
	if _, got := picturetest.Decode(t, Format, file); got[0].Delay+got[1].Delay+got[2].Delay != 100*time.Millisecond {
		t.Errorf("got %v, %v and %v", got[0].Delay, got[1].Delay, got[2].Delay)
	}
	oracle.Run(t, nil, "webpinfo", "-quiet", saved(t, "a.webp", file))
}

// sized is the file with another size in its header.
func sized(file []byte, size int) []byte {
	file = slices.Clone(file)
	binary.LittleEndian.PutUint32(file[4:], uint32(size))
	return file
}

func TestDamageThatCostsNoPixel(t *testing.T) {
	still := picturetest.Encode(t, Format, picture.Info{}, lossless, picturetest.Scene(5, 4))
	moving, tagged := animation(t, picture.Metadata{}), animation(t, picture.Metadata{XMP: []byte("<x></x>!")})
	for name, c := range map[string]struct {
		file, whole []byte
		isLost      bool
	}{
		"a size of 0":             {sized(still, 0), still, false},
		"a size too large":        {sized(still, 5000), still, false},
		"a size with the header":  {sized(moving, len(moving)), moving, false},
		"a size left open":        {sized(moving, -1), moving, false},
		"a size without a frame":  {sized(moving, bytes.LastIndex(moving, []byte("ANMF"))-8), moving, false},
		"cut metadata":            {tagged[:len(tagged)-3], tagged, true},
		"metadata cut off wholly": {tagged[:len(tagged)-16], tagged, true},
	} {
		if got := picturetest.Try(Format, c.file); !got.HasPixelsOf(picturetest.Try(Format, c.whole)) || !got.Complains() || got.Has(picture.Damaged) != c.isLost {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestEveryCutOfAnAnimationFails(t *testing.T) {
	file := animation(t, picture.Metadata{})
	for size := range len(file) {
		if got := picturetest.Try(Format, file[:size]); !errors.Is(got.Err, media.ErrDamaged) {
			t.Errorf("cut to %d of %d bytes: %v", size, len(file), got)
		}
	}
}

func TestEachChunkHasItsKind(t *testing.T) {
	img := picturetest.Scene(5, 4)
	img.Meta.XMP = []byte("<x/>")
	plain := picturetest.Encode(t, Format, picture.Info{}, lossless, img)
	for _, c := range []struct {
		name      string
		kind      picture.Kind
		isCarried bool
	}{{"abcd", picture.Private, true}, {"C2PA", picture.Seal, true}, {"XMP ", picture.Private, false}, {"VP8L", picture.OtherPicture, false}} {
		extra := appendChunk(nil, c.name, []byte("other"))
		got := picturetest.MustRead(t, Format, sized(slices.Concat(plain, extra), len(plain)+len(extra)-chunkHeaderBytes))
		if len(got.Pieces) != 1 || got.Pieces[0].Kind != c.kind || bytes.Contains(got.Rewrite(t, Format), extra) != c.isCarried {
			t.Errorf("%s: %v", c.name, got)
		}
	}
}

func TestBackgroundAndTrailingBytesComeBack(t *testing.T) {
	file := append(animation(t, picture.Metadata{}), "trailing"...)
	copy(file[bytes.Index(file, []byte("ANIM"))+chunkHeaderBytes:], "BGRA")
	if out := picturetest.MustRead(t, Format, file).Rewrite(t, Format); !bytes.Equal(out, file) {
		t.Errorf("%q became %q", file, out)
	}
}

func TestEveryEncoderAtWorkIsCounted(t *testing.T) {
	frame := picturetest.Scene(5, 4)
	frame.Patch = true
	for threads, encoders := range map[int]int64{1: 1, 2: 3} {
		var meter picturetest.Meter
		env := &media.Env{Threads: threads, Budget: &meter}
		err := picturetest.Write(env, Format, io.Discard, picture.Info{Animated: true}, lossless, 4, slices.Repeat([]picturetest.Image{frame}, 5)...)
		if got := meter.Peak() / encodeBytes(&frame.Frame, true); err != nil || got != encoders {
			t.Errorf("%d threads hold room for %d; error %v", threads, got, err)
		}
	}
}

func FuzzWebP(f *testing.F) {
	img := picturetest.Noise(9, 7, rgba)
	img.Meta = picture.Metadata{ICC: []byte("icc"), EXIF: []byte("MM"), XMP: []byte("xmp")}
	f.Add(picturetest.Encode(f, Format, picture.Info{}, picture.WriteOptions{}, img))
	f.Add(picturetest.Encode(f, Format, picture.Info{}, lossless, img))
	f.Add(picturetest.Encode(f, Format, picture.Info{}, picture.WriteOptions{}, picturetest.Scene(20, 9)))
	f.Add(animation(f, img.Meta))
	f.Fuzz(func(t *testing.T, file []byte) { picturetest.Fuzz(t, Format, file) })
}
