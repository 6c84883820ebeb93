package png

import (
	"bytes"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

func TestEachChunkHasItsKind(t *testing.T) {
	for _, c := range []struct {
		name, data string
		kind       picture.Kind
		isCarried  bool
	}{
		{"gAMA", "\x00\x00\xb1\x8f", picture.Appearance, true},
		{"gAMA", "x", picture.Damaged, false},
		{"sBIT", "\x05", picture.Derived, true},
		{"bKGD", "\x00\x09", picture.Hint, true},
		{"tIME", "\x07\xe8\x01\x01\x00\x00\x00", picture.Hint, true},
		{"oFFs", "\x00\x00\x00\x01\x00\x00\x00\x00\x00", picture.Placed, true},
		{"oFFs", "\x00\x00\x00\x00\x00\x00\x00\x00\x00", picture.Hint, true},
		{"orNT", "\x01", picture.Derived, true},
		{"orNT", "\x06", picture.Placed, true},
		{"caBX", "jumb", picture.Seal, true}, // which the policy never passes on
		{"iDOT", "offsets", picture.Seal, true},
		{"tEXt", "Title\x00caf\xe9", picture.Twin, true},
		{"tEXt", "Raw profile type app12\x00\nx\n1\n00", picture.Private, true},
		{"tEXt", "Raw profile type exif\x00\nx\n9\n00", picture.Damaged, false},
		{"zTXt", "Title\x00\x00not zlib", picture.Damaged, false},
		{"iCCP", "p\x00\x00" + string(packed([]byte("cut"))[:6]), picture.Damaged, false},
		{"tRNS", "x", picture.Damaged, false},
		{"prVt", "safe to copy", picture.Private, true},
		{"prVT", "unsafe", picture.Private, false},
	} {
		got := picturetest.MustRead(t, Format, grey([]chunk{{c.name, []byte(c.data)}}, nil))
		isCarried := bytes.Contains(got.Rewrite(t, Format), appendChunk(nil, c.name, []byte(c.data)))
		if len(got.Pieces) != 1 || got.Pieces[0].Kind != c.kind || isCarried != c.isCarried {
			t.Errorf("%s %q: %v; carried: %v", c.name, c.data, got, isCarried)
		}
	}
}

func TestChunksKeepTheirSideOfThePixels(t *testing.T) {
	file := append(grey([]chunk{{"prVt", nil}}, []chunk{{"laTe", nil}}), "trailing"...)
	out := picturetest.MustRead(t, Format, file).Rewrite(t, Format)
	var places []int
	for _, mark := range []string{"IHDR", "prVt", "IDAT", "laTe", "IEND", "trailing"} {
		places = append(places, bytes.Index(out, []byte(mark)))
	}
	if !slices.IsSorted(places) {
		t.Errorf("got %q", out)
	}
}

func TestAPipeHasLateMetadataInTime(t *testing.T) {
	file := grey(nil, []chunk{{"eXIf", exif.WithOrientation(nil, 6)}})
	_, got, err := picturetest.Read(new(media.Env), Format, media.FromPipe(bytes.NewReader(file)), picture.ReadOptions{SameFormat: true}, 1)
	if err != nil || got[0].Meta.Orientation != 6 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestRawProfilesFillTheirFields(t *testing.T) {
	block, iptc := exif.WithOrientation(nil, 8), []byte("\x1c\x02\x74\x00\x03Ann")
	const path = "8BIM\x07\xd0\x00\x00\x00\x00\x00\x02xy"
	source := picturetest.MustRead(t, Format, grey([]chunk{
		rawProfileChunk("APP1", append([]byte(exifPrefix), block...)), {"eXIf", block}, rawProfileChunk("icc", []byte("profile")),
		rawProfileChunk("xmp", []byte("<x/>")), rawProfileChunk("iptc", iptc), rawProfileChunk("8bim", append(photoshop.Write(iptc, nil), path...)),
	}, nil))
	for _, got := range []picturetest.Outcome{source, picturetest.MustRead(t, Format, source.Rewrite(t, Format))} {
		meta := got.Images[0].Meta
		if meta.Orientation != 8 || string(meta.ICC) != "profile" || string(meta.XMP) != "<x/>" || !bytes.Equal(meta.IPTC, iptc) || meta.Text != nil {
			t.Errorf("got %+v", meta)
		}
		if !got.Has(picture.Outline) || got.Has(picture.Private) {
			t.Errorf("got %v", got)
		}
	}
	if got := oracle.Run(t, source.Rewrite(t, Format), "exiftool", "-s3", "-CopyrightNotice", "-"); string(got) != "Ann\n" {
		t.Errorf("ExifTool finds %q", got)
	}
}

func TestOtherFormatsMetadataMakesValidChunks(t *testing.T) {
	img := picturetest.Scene(3, 3)
	img.Meta.Colour = picture.Colour{Gamma: 0.5, Chromaticities: &picture.Chromaticities{{0.3127, 0.329}, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}}
	img.Meta.Resolution = picture.Resolution{X: 1.25, Y: 1}
	forbidden := []string{" space", "two  spaces", "名前", strings.Repeat("k", 80), "line\nfeed", xmpKeyword, rawProfileKeyword + "exif"}
	var want []picture.Text
	for _, key := range forbidden {
		img.Meta.Text = append(img.Meta.Text, picture.Text{Key: key, Value: "v\x00"})
		want = append(want, picture.Text{Key: picture.CommentKey, Value: key + ": v"})
	}
	allowed := picture.Text{Key: "Légende", Value: "日暮れ"}
	img.Meta.Text, want = append(img.Meta.Text, allowed), append(want, allowed)
	file := encode(t, img)
	got := picturetest.MustRead(t, Format, file).Images[0].Meta
	if !slices.Equal(got.Text, want) || !reflect.DeepEqual(got.Colour, img.Meta.Colour) || got.Resolution.X/got.Resolution.Y != 1.25 {
		t.Errorf("got %q, %+v and %+v", got.Text, got.Colour, got.Resolution)
	}
	oracle.Run(t, file, "pngcheck", "-q")
}

func TestChunksOfOneStorageAreConvertedOrLeftOut(t *testing.T) {
	source := picturetest.MustRead(t, Format, grey([]chunk{{"sBIT", []byte{5}}, {"bKGD", []byte{0, 9}}}, nil))
	deep := picturetest.Noise(2, 1, picture.Layout{Model: picture.RGB, Depth: 16})
	deep.Meta = source.Images[0].Meta
	if file := encode(t, deep); bytes.Contains(file, []byte("sBIT")) || !bytes.Contains(file, []byte("bKGD\x09\x09\x09\x09\x09\x09")) {
		t.Errorf("got %q", file)
	}
}

func TestMetadataIsBoundedAndCounted(t *testing.T) {
	text := append([]byte("\nx\n1\n"), bytes.Repeat([]byte("0 "), 4<<20)...)
	large := compressedChunk("zTXt", []byte(rawProfileKeyword+"exif"), text)
	file := grey([]chunk{large}, nil)
	var got picturetest.Outcome
	if allocated := picturetest.Allocated(func() { got = picturetest.MustRead(t, Format, file) }); allocated > got.Held {
		t.Errorf("held %d and allocated %d", got.Held, allocated)
	}
	for name, chunks := range map[string][]chunk{"bytes": slices.Repeat([]chunk{large}, 8), "chunks": slices.Repeat([]chunk{{"prVt", nil}}, picture.MaxPieces)} {
		if got := picturetest.Try(Format, grey(chunks, nil)); !errors.Is(got.Err, media.ErrLimit) {
			t.Errorf("too many %s: %v", name, got.Err)
		}
	}
}
