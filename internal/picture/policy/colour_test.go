package policy

import (
	"bytes"
	"testing"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
)

func TestNothingNamesTheOldSpace(t *testing.T) {
	const artist, whitePoint, profile, colourSpace, gamma = 315, 318, 34675, 40961, 42240
	ascii := func(text string) ifd.Field { return ifd.Field{Type: ifd.ASCII, Data: []byte(text + "\x00")} }
	interop := ifd.Field{Type: ifd.Long, Inner: ifd.Directory{1: ascii("R03")}}
	source := picture.Metadata{
		EXIF: ifd.Block(ifd.Directory{
			artist: ascii("Ada Lovelace"), whitePoint: ifd.Ratio(0.3127), profile: ascii("Old profile"),
			ifd.TagExif: {Type: ifd.Long, Inner: ifd.Directory{colourSpace: ifd.Ints(ifd.Short, 0xFFFF), gamma: ifd.Ratio(2.2), ifd.TagInterop: interop}},
		}),
		XMP: []byte(`<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:p="http://ns.adobe.com/photoshop/1.0/"
 xmlns:e="http://ns.adobe.com/exif/1.0/" p:ICCProfile="Old" p:ColorMode="4" p:City="Oslo" e:ColorSpace="65535" e:Gamma="Old"/></rdf:RDF>`),
		Text: []picture.Text{{Key: "icc:description", Value: "Old"}},
		Pieces: []picture.Piece{
			{Kind: picture.Appearance, Home: roomy.Name},
			{Kind: picture.Twin, Home: roomy.Name, Data: []byte("icc:description\x00Old")},
			{Home: roomy.Name, ID: photoshop.PieceID, Data: []byte("8BIM\x04\x0F\x00\x00\x00\x00\x00\x00")},
		},
	}
	converted := picture.Change{Levels: true, ColourSpace: true}
	if meta, _ := settle(Account{Output: roomy}, picture.RGB, source, converted); !exif.Parse(meta.EXIF).IsAdobeRGB() || len(meta.Pieces) != 3 {
		t.Errorf("a page that was not converted: %+v", meta)
	}
	source.BecomeSRGB()
	meta, lost := settle(Account{Output: roomy}, picture.RGB, source, converted)
	if lost != "" || meta.ICC != nil || len(meta.Pieces)+len(meta.Text) > 0 || bytes.Contains(meta.EXIF, []byte("Old")) || bytes.Contains(meta.XMP, []byte("Old")) {
		t.Errorf("lost %q, and kept %+v", lost, meta)
	}
	tags := exif.Parse(meta.EXIF).Tags()
	details := tags[ifd.TagExif].Inner
	if !tags.Has(artist) || tags.Has(whitePoint) || details.Has(gamma) || details.Int(colourSpace, 0) != 1 || string(details[ifd.TagInterop].Inner[1].Data) != "R98\x00" {
		t.Errorf("the EXIF data has %v", tags)
	}
	for _, want := range []string{`ICCProfile="sRGB IEC61966-2.1"`, `ColorMode="3"`, `ColorSpace="1"`, "Oslo"} {
		if !bytes.Contains(meta.XMP, []byte(want)) {
			t.Errorf("no %s in %s", want, meta.XMP)
		}
	}
}
