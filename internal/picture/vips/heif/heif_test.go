package heif

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
	"github.com/satkit-go/satkit/internal/picture/vips/still/stilltest"
)

// sequence is the header of 64x64 pixels of AV1, at 8 bits.
const sequence = "\x0A\x06\x18\x15\x7F\xFD\xB0\x08"

func holding(kind, data string) *item {
	return &item{kind: kind, extents: []*io.SectionReader{sectionOf([]byte(data))}}
}

func (it *item) with(kind string, parts ...[]byte) *item {
	it.properties = append(it.properties, association{property: &property{kind, slices.Concat(parts...)}})
	return it
}

func (it *item) sized(width, height int64) *item {
	return it.with("ispe", long(0), long(width), long(height))
}

func (it *item) referring(kind string, to ...*item) *item {
	it.references = append(it.references, reference{kind, to})
	return it
}

func tile() *item { return holding(av1Item, sequence).sized(64, 64) }

func auxiliary(role string, to *item) *item {
	return tile().with("auxC", long(0), []byte(role+"\x00")).referring(auxiliaryTo, to)
}

func mime(contentType, data string) *item {
	it := holding("mime", data)
	it.contentType = contentType
	return it
}

// fileOf makes the first item the primary one.
func fileOf(tb testing.TB, items ...*item) []byte {
	tb.Helper()
	built, err := build([]byte("heic\x00\x00\x00\x00mif1"), items, items[0], maxDataBytes)
	if err != nil {
		tb.Fatal(err)
	}
	file, _ := io.ReadAll(built)
	return file
}

// accountOf is what Read finds, as the names of its pieces and then its warnings.
func accountOf(file []byte) (*still.Picture, string, error) {
	env := new(media.Env)
	found, err := Read(env, sectionOf(file), picture.ReadOptions{MaxPixels: 1 << 20})
	if err != nil {
		return nil, "", err
	}
	var names []string
	for _, piece := range found.Meta.Pieces {
		names = append(names, piece.Name)
	}
	return found, strings.Join(append(names, env.Warnings()...), "; "), nil
}

const packet = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
	`<rdf:Description rdf:about="" xmlns:tiff="http://ns.adobe.com/tiff/1.0/" tiff:Orientation="3"/></rdf:RDF></x:xmpmeta>`

// phonePhoto is laid out as an iPhone's.
func phonePhoto(tb testing.TB) []byte {
	tiles := []*item{tile(), tile()}
	main := holding("grid", "\x00\x00\x00\x01\x00\x78\x00\x3C").sized(120, 60).referring(derivedFrom, tiles...)
	main.with("colr", []byte(anyProfile), icc.FromColour(icc.AdobeRGB, icc.RGB)).with("irot", []byte{3})
	gainTile := tile()
	gain := auxiliary("urn:com:apple:photo:2020:aux:hdrgainmap", main).referring(derivedFrom, gainTile)
	return fileOf(tb, main, tiles[0], tiles[1], tile().referring(thumbnailOf, main), gain, gainTile,
		mime(xmpType, "<of the gain map/>").referring(describes, gain), mime(xmpType, packet).referring(describes, main),
		holding(toneMap, "x").sized(120, 60).referring(derivedFrom, main, gain), auxiliary("urn:mpeg:hevc:2015:auxid:2", main),
		holding("Exif", string(still.StoredEXIF(still.JPEGMark, exif.WithOrientation(nil, 8)))).referring(describes, main))
}

func TestAPhonesPhoto(t *testing.T) {
	found, names, err := accountOf(phonePhoto(t))
	if err != nil || names != "the thumbnail; the HDR gain map; the HDR gain map; the depth map" {
		t.Fatalf("it has %q; error %v", names, err)
	}
	meta := found.Meta
	if found.Shown != image.Rect(0, 0, 120, 60) || meta.Orientation != 6 || exif.Orientation(meta.EXIF) != 6 || meta.ICC == nil ||
		string(meta.XMP) != strings.Replace(packet, `"3"`, `"6"`, 1) {
		t.Errorf("got %+v", found)
	}
	bare, _ := io.ReadAll(found.Bare)
	if again, names, err := accountOf(bare); err != nil || names != "" || again.Size != found.Size || !again.Meta.Same(&picture.Metadata{}) {
		t.Errorf("the bare file has %q and %+v; error %v", names, again, err)
	}
}

func TestEverythingElseIsNamed(t *testing.T) {
	plain := fileOf(t, tile())
	open := bytes.Replace(plain, slices.Concat(long(int64(bmff.HeaderSize+len(sequence))), []byte("mdat")), []byte("\x00\x00\x00\x00mdat"), 1)
	turned := holding("Exif", string(still.StoredEXIF("", exif.WithOrientation(nil, 6))))
	for _, c := range []struct {
		file []byte
		want string
	}{
		{fileOf(t, tile(), tile()), "only the primary one"},
		{fileOf(t, tile(), holding("uri ", "x")), `the "uri " item`},
		{fileOf(t, tile(), mime("video/mp4", "x")), "motion video"},
		{fileOf(t, tile(), holding("Exif", "junk")), "the EXIF data"},
		{fileOf(t, tile(), turned), "orientation 6 is not applied"},
		{fileOf(t, tile().with("clli", long(1))), "HDR light levels"},
		{fileOf(t, tile().with("odds")), `the "odds" property`},
		{fileOf(t, tile().with("clap", long(0))), "the crop"},
		{fileOf(t, tile().with("colr", []byte("profshort"))), "the colour profile"},
		{slices.Concat(plain, bmff.Box("mpvd", []byte("video"))), "motion video"},
		{slices.Concat(plain, bmff.Box("sefd", []byte("..MotionPhoto_Data.."))), "motion video"},
		{slices.Concat(plain, bmff.Box("ftyp", []byte("mp42")), bmff.Box("moov")), "motion video"},
		{slices.Concat(plain, bmff.Box("moov")), "sequence"},
		{slices.Concat(plain, bmff.Box("uuid", []byte(credentialsID))), "credentials"},
		{slices.Concat(plain, bmff.Box("uuid", []byte("another"))), `the "uuid" box`},
		{slices.Concat(open, []byte("a secret")), "belongs to no item"},
	} {
		if _, names, err := accountOf(c.file); !strings.Contains(names, c.want) || strings.Contains(names, ";") {
			t.Errorf("for %q there is %q; error %v", c.want, names, err)
		}
	}
}

func TestCompressedXMPIsUnpacked(t *testing.T) {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write([]byte("<mine/>"))
	_ = w.Close()
	if found, _, err := accountOf(fileOf(t, tile(), mime(xmpType+"\x00deflate", packed.String()))); err != nil || string(found.Meta.XMP) != "<mine/>" {
		t.Errorf("got %+v; error %v", found, err)
	}
}

func TestWhatCannotBeReadIsRefused(t *testing.T) {
	circle, part, essential := holding("iden", "").sized(9, 9), tile(), tile().with("odds")
	essential.properties[1].isEssential = true
	for i, c := range []struct {
		file []byte
		want error
	}{
		{fileOf(t, circle.referring(derivedFrom, circle)), media.ErrDamaged},
		{fileOf(t, holding("grid", "\x00\x00\x00\x00\xFF\xFF\xFF\xFF").sized(9, 9).referring(derivedFrom, part), part), media.ErrDamaged},
		{fileOf(t, holding(av1Item, sequence).sized(1<<31, 1<<31)), media.ErrLimit},
		{fileOf(t, holding(av1Item, "\x0A\x08\x18\x3F\xFF\xFF\xFF\xFF\x00\x00").sized(9, 9)), media.ErrLimit}, // the stream is larger than it is said to be
		{fileOf(t, essential), media.ErrUnsupported},
		{fileOf(t, tile().with("colr", []byte(codePoints), storedCodePoints(picture.CICP{Matrix: 14}))), media.ErrUnsupported},
		{slices.Concat(bmff.Box("ftyp", []byte("msf1")), bmff.Box("moov")), media.ErrUnsupported},
	} {
		if _, _, err := accountOf(c.file); !errors.Is(err, c.want) {
			t.Errorf("file %d: %v", i, err)
		}
	}
}

func TestACropFollowsATurn(t *testing.T) {
	fraction := func(numerator int64) []byte { return append(long(numerator), long(1)...) }
	topLeft := slices.Concat(fraction(10), fraction(20), fraction(-25), fraction(-50))
	v, _ := viewOf(new(item).sized(120, 60).with("irot", []byte{1}).with("clap", topLeft))
	if v.stored() != image.Rect(100, 0, 120, 10) || v.orientation() != 8 {
		t.Errorf("got %v in orientation %d", v.stored(), v.orientation())
	}
}

func TestOnlyPicturesAreSniffed(t *testing.T) {
	for types, want := range map[string]string{
		"heic....mif1": "true false", "mif1....heic": "true false", "avif....mif1": "false true", "mif1....avif": "false true", "avis....msf1": "false true",
		"mp42....isom": "false false", "M4A ....mp42": "false false", "isom....av01": "false false", "qt  ....qt  ": "false false", "crx ....isom": "false false", "isom....mif1": "false false",
	} {
		if head := bmff.Box("ftyp", []byte(types)); fmt.Sprint(IsHEIC(head), IsAVIF(head)) != want {
			t.Errorf("%s is not %s", types, want)
		}
	}
}

func FuzzHEIF(f *testing.F) {
	f.Add(phonePhoto(f))
	config := "\x01\x03\x70\x00\x00\x00\x00\x00\x00\x00\x00\x00\xFF\xF0\x00\xFC\xFD\xF8\xF8\x00\x00\x0F\x01\x21\x00\x01\x00\x20" + strings.Repeat("\xA5", 32)
	main := holding(hevcItem, "x").sized(64, 64).with("hvcC", []byte(config)).with("clap", bytes.Repeat(long(1), 8)).with("imir", []byte{1})
	f.Add(fileOf(f, main, auxiliary("urn:mpeg:hevc:2015:auxid:1", main)))
	f.Fuzz(func(t *testing.T, file []byte) {
		stilltest.Fuzz(t, Read, file)
	})
}
