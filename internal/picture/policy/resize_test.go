package policy

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

func TestXMPAfterAResize(t *testing.T) {
	const (
		start = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:g="http://ns.adobe.com/hdr-gain-map/1.0/"
 xmlns:c="http://ns.google.com/photos/1.0/container/" xmlns:m="http://ns.google.com/photos/1.0/camera/" xmlns:p="http://ns.google.com/photos/1.0/panorama/"
 xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/" xmlns:e="http://ns.adobe.com/exif/1.0/"><rdf:Description>`
		end = `</rdf:Description></rdf:RDF>`

		version = `<g:Version>1.0</g:Version>`
		primary = `<rdf:li><c:Item i:Semantic="Primary" i:Padding="0"/></rdf:li>`
		padded  = `<rdf:li><c:Item i:Semantic="Primary" i:Padding="8"/></rdf:li>`
		gainMap = `<rdf:li><c:Item><i:Semantic>GainMap</i:Semantic><i:Length>9</i:Length></c:Item></rdf:li>`
		video   = `<rdf:li><c:Item i:Semantic="MotionPhoto"/></rdf:li>`
	)
	directory := func(items string) string { return `<c:Directory><rdf:Seq>` + items + `</rdf:Seq></c:Directory>` }
	regions := func(size string) string {
		return `<r:Regions><r:AppliedToDimensions` + size + `<li a:w="0.5"/></r:Regions>`
	}
	element := func(name, value string) string { return "<p:" + name + ">" + value + "</p:" + name + ">" }
	sphere := func(width, fullWidth, height, top string) string {
		return element("CroppedAreaImageWidthPixels", width) + element("FullPanoWidthPixels", fullWidth) +
			element("CroppedAreaImageHeightPixels", height) + element("CroppedAreaTopPixels", top)
	}
	for name, c := range map[string]struct {
		index        picture.Kind
		source, want string // at 7 by 9 pixels
	}{
		"a gain map and a video": {picture.GainMapIndex, version + `<m:MotionPhoto>1</m:MotionPhoto>` + directory(padded+gainMap+video), version + directory(primary+gainMap)},
		"a video":                {picture.GainMapIndex, directory(padded + video), ""},
		"an unlisted gain map":   {picture.Index, version + directory(primary+gainMap), ""},
		"regions":                {source: regions(` d:w="70" d:h="90"/>`), want: regions(` d:w="7" d:h="9"/>`)},
		"upright regions":        {source: regions(`><d:h>70</d:h><d:w>90</d:w></r:AppliedToDimensions>`), want: regions(`><d:h>7</d:h><d:w>9</d:w></r:AppliedToDimensions>`)},
		"a photo sphere":         {source: sphere("70", "400", "90", "52"), want: sphere("7", "40", "9", "5")},
		"half a photo sphere":    {source: element("FullPanoWidthPixels", "400")},
		"pixels":                 {source: `<e:SubjectArea>1</e:SubjectArea><e:FocalPlaneXResolution>1/2</e:FocalPlaneXResolution>`},
	} {
		source := picture.Metadata{XMP: []byte(start + c.source + end), Pieces: []picture.Piece{{Kind: c.index, Home: roomy.Name}}}
		if meta, lost := settle(Account{Output: roomy}, picture.RGB, source, resized); string(meta.XMP) != start+c.want+end || lost != "" {
			t.Errorf("%s: got %s, and lost %q", name, meta.XMP[len(start):], lost)
		}
	}
}

func TestEXIFAfterAResize(t *testing.T) {
	const subjectArea, wide, high, perInchAcross, perInchDown = 37396, 40962, 40963, 41486, 41487
	perInch := ifd.Field{Type: ifd.Rational, Data: ifd.Ints(ifd.Long, 6000000, 921).Data}
	source := picture.Metadata{EXIF: ifd.Block(ifd.Directory{ifd.TagExif: {Inner: ifd.Directory{
		subjectArea: ifd.Ints(ifd.Short, 1, 2), wide: ifd.Ints(ifd.Short, 700), high: ifd.Ints(ifd.Short, 900), perInchAcross: perInch, perInchDown: perInch,
	}}})}
	meta, lost := settle(Account{Output: roomy}, picture.RGB, source, resized)
	got := exif.Parse(meta.EXIF).Tags()[ifd.TagExif].Inner
	if len(got) != 4 || got.Int(wide, 0) != 7 || got.Int(high, 0) != 9 || lost != "" {
		t.Fatalf("got %v, and lost %q", got, lost)
	}
	for _, tag := range []uint16{perInchAcross, perInchDown} {
		parts := got[tag].Data
		if value := float64(binary.LittleEndian.Uint32(parts)) / float64(binary.LittleEndian.Uint32(parts[4:])); math.Abs(value-60000.0/921) > 1e-6 {
			t.Errorf("tag %d is %v", tag, value)
		}
	}
	meta, _ = settle(Account{Output: roomy}, picture.RGB, source, anyMove)
	if got := exif.Parse(meta.EXIF).Tags()[ifd.TagExif].Inner; len(got) != 2 {
		t.Errorf("after a crop: %v", got)
	}
}

func TestXMPKeepsNoOldSizeOfAPart(t *testing.T) {
	packet := func(length, padding, video string) string {
		return `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:c="http://ns.google.com/photos/1.0/container/"><rdf:Description><c:Directory><rdf:Seq>` +
			`<rdf:li><c:Item i:Semantic="Primary" i:Length="` + length + `"/></rdf:li>` +
			`<rdf:li><c:Item i:Semantic="GainMap" i:Length="9" i:Padding="` + padding + `"/></rdf:li>` + video +
			`</rdf:Seq></c:Directory></rdf:Description></rdf:RDF>`
	}
	const video = `<rdf:li><c:Item i:Semantic="MotionPhoto" i:Length="7"/></rdf:li>`
	source := picture.Metadata{
		XMP:    []byte(packet("5000", "24", video)),
		Pieces: []picture.Piece{{Kind: picture.Index, Home: roomy.Name}, {Kind: picture.GainMapIndex, Home: roomy.Name}},
	}
	for change, want := range map[picture.Change]string{{}: packet("0", "24", video), resized: packet("0", "0", "")} {
		if meta, _ := settle(Account{Output: roomy}, picture.RGB, source, change); string(meta.XMP) != want {
			t.Errorf("%+v: got %s", change, meta.XMP)
		}
	}
}
