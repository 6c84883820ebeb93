package jxl

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/andybalholm/brotli"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
	"github.com/satkit-go/satkit/internal/picture/vips/still/stilltest"
)

// plain is the headers of 8x8 pixels with every default, and a section of no bytes.
const plain = codestreamMark + "\x41\x06\x01\x00\x00"

func boxed(boxes ...[]byte) []byte {
	return slices.Concat([]byte(containerMark), bmff.Box("jxlp", []byte("\x00\x00\x00\x00"+plain[:3])), slices.Concat(boxes...), bmff.Box("jxlp", []byte("\x80\x00\x00\x01"+plain[3:])))
}

func packed(kind string, data []byte) []byte {
	var body bytes.Buffer
	w := brotli.NewWriter(&body)
	_, _ = w.Write(data)
	_ = w.Close()
	return bmff.Box("brob", []byte(kind), body.Bytes())
}

func readFile(file []byte) (*still.Picture, error) {
	return Read(new(media.Env), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), picture.ReadOptions{})
}

// coded is what cjxl makes of a picture in another format.
func coded(tb testing.TB, format *picture.Format, meta picture.Metadata, flags ...string) []byte {
	tb.Helper()
	img := picturetest.Scene(16, 8)
	img.Meta = meta
	in, out := filepath.Join(tb.TempDir(), "in."+format.Name), filepath.Join(tb.TempDir(), "out.jxl")
	if err := os.WriteFile(in, picturetest.Encode(tb, format, picture.Info{}, picture.WriteOptions{}, img), 0o666); err != nil {
		tb.Fatal(err)
	}
	oracle.Run(tb, nil, "cjxl", append([]string{in, out}, flags...)...)
	file, err := os.ReadFile(out)
	if err != nil {
		tb.Fatal(err)
	}
	return file
}

func TestBoxesAreReadOrNamed(t *testing.T) {
	block := exif.WithOrientation(nil, 6)
	found, err := readFile(boxed(packed("Exif", still.StoredEXIF("", block)), packed("xml ", []byte("<mine/>"))))
	if err != nil || !bytes.Equal(found.Meta.EXIF, exif.WithOrientation(block, 1)) || string(found.Meta.XMP) != "<mine/>" || found.Meta.Pieces != nil {
		t.Errorf("got %+v; error %v", found, err)
	}
	for want, box := range map[picture.Kind][]byte{
		picture.OtherPicture: bmff.Box("jhgm"), picture.Seal: packed("jumb", nil), picture.Private: bmff.Box("odds"), picture.Damaged: bmff.Box("brob", []byte("xml junk")),
	} {
		if found, err := readFile(boxed(box)); err != nil || len(found.Meta.Pieces) != 1 || found.Meta.Pieces[0].Kind != want {
			t.Errorf("%q gives %+v; error %v", box, found, err)
		}
	}
}

func TestWhatOnlyTheRecordOfAJPEGHoldsIsContent(t *testing.T) {
	for want, meta := range map[picture.Kind]picture.Metadata{
		picture.Derived: {EXIF: exif.WithOrientation(nil, 6), ICC: icc.FromColour(icc.AdobeRGB, icc.RGB)},
		picture.Private: {Text: []picture.Text{{Key: picture.CommentKey, Value: "mine"}}},
	} {
		found, err := readFile(coded(t, jpeg.Format, meta))
		if err != nil || found.Lossless || len(found.Meta.Pieces) != 1 || found.Meta.Pieces[0].Kind != want || found.Meta.Orientation != exif.Orientation(meta.EXIF) {
			t.Errorf("got %+v; error %v", found, err)
		}
	}
}

// withTable is a profile whose curves are a table, which an encoder stores as predictions.
func withTable(entries int, toLinear func(float64) float64) []byte {
	curve := []byte{'c', 'u', 'r', 'v', 0, 0, 0, 0, 0, 0, byte(entries >> 8), byte(entries)}
	for i := range entries {
		level := int(math.Round(65535 * toLinear(float64(i)/float64(entries-1))))
		curve = append(curve, byte(level>>8), byte(level))
	}
	gray := slices.Concat(icc.FromColour(icc.AdobeRGB, icc.Gray)[:profileHeaderSize], []byte("\x00\x00\x00\x01kTRC\x00\x00\x00\x90\x00\x00"), []byte{byte(len(curve) >> 8), byte(len(curve))}, curve)
	return icc.ForSpace(gray, icc.RGB)
}

func bent(x float64) float64 { return (x + x*x*x) / 2 }

func TestAProfileComesBackByteForByte(t *testing.T) {
	for _, profile := range [][]byte{icc.FromColour(icc.AdobeRGB, icc.RGB), withTable(26, bent), withTable(4096, bent)} {
		for _, effort := range []string{"1", "7"} {
			if found, err := readFile(coded(t, png.Format, picture.Metadata{ICC: profile}, "-d", "0", "-e", effort)); err != nil || !bytes.Equal(found.Meta.ICC, profile) {
				t.Errorf("one of %d bytes, at effort %s: error %v", len(profile), effort, err)
			}
		}
	}
}

func TestLossyPixelsAreNotSaidToHaveACurveThatTheyLack(t *testing.T) {
	found, err := readFile(coded(t, png.Format, picture.Metadata{ICC: withTable(256, bent)}))
	if err != nil || found.Meta.ICC != nil || found.Meta.Colour.Gamma != 0 || found.Meta.Colour.Chromaticities == nil {
		t.Errorf("got %+v; error %v", found, err)
	}
}

func TestAHeaderIsJudgedBeforeAnythingElse(t *testing.T) {
	if _, err := readFile([]byte(codestreamMark + "\xFE\xFF\xFF\xFF\x33")); !errors.Is(err, media.ErrLimit) {
		t.Errorf("a side of 2^30 gives %v", err)
	}
}

func FuzzJXL(f *testing.F) {
	f.Add(boxed(packed("xml ", []byte("<mine/>")), bmff.Box("Exif", still.StoredEXIF("", exif.WithOrientation(nil, 6)))))
	if _, err := exec.LookPath("cjxl"); err == nil {
		f.Add(coded(f, png.Format, picture.Metadata{ICC: withTable(64, bent)}, "-p", "--group_order=1"))
		f.Add(coded(f, jpeg.Format, picture.Metadata{EXIF: exif.WithOrientation(nil, 6), ICC: icc.FromColour(icc.AdobeRGB, icc.RGB)}))
	}
	f.Fuzz(func(t *testing.T, file []byte) { stilltest.Fuzz(t, Read, file) })
}
