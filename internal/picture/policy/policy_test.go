package policy

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/ifd"
)

var (
	roomy = &picture.Format{Name: "home", Holds: picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP | picture.HoldsResolution}
	bare  = &picture.Format{Name: "bare"}

	levels  = picture.Change{Levels: true}
	content = picture.Change{Content: true}
	resized = picture.Change{Size: true}
)

func settle(a Account, model picture.Model, meta picture.Metadata, change picture.Change) (picture.Metadata, string) {
	a.Env = new(media.Env)
	meta = a.Settle(&picture.Frame{Width: 7, Height: 9, Layout: picture.Layout{Model: model}, Meta: meta}, change)
	a.SettleLate()
	var kinds []string
	for _, loss := range a.Env.Notes().Losses {
		kinds = append(kinds, string(loss.Kind))
	}
	return meta, strings.Join(kinds, " ")
}

func TestTheFateOfEachKind(t *testing.T) {
	// Each is kept (k), goes in silence (-) or is lost (L): with no change, other levels,
	// other content, another size, a turn, another format, and --strip.
	fates := map[picture.Kind]string{
		picture.Private: "kkkkkL-", picture.Twin: "kkkkk--", picture.Appearance: "kkkkk-k", picture.Hint: "kkkkk--",
		picture.Placed: "kkkLLL-", picture.Outline: "kkkkLL-", picture.Calibration: "kLLLLL-", picture.Derived: "k------", picture.Seal: "-------",
		picture.OtherPicture: "kkLLLL-", picture.Video: "kkLLLL-", picture.Unexplained: "kkLLLL-", picture.Index: "kk-----",
		picture.GainMap: "kkLkLL-", picture.GainMapIndex: "kk-k---",
		picture.Damaged: "LLLLLL-", picture.Inks: "LLLLLLL", picture.ProfiledInks: "LLLLL-L", picture.Planes: "LLLLLLL",
	}
	for kind := range picture.Kind(len(rules)) {
		pieces := []picture.Piece{{Kind: kind, Home: roomy.Name}}
		for _, source := range []picture.Metadata{{Pieces: pieces}, {Late: &picture.Late{Pieces: pieces}}} {
			got := ""
			for i, change := range []picture.Change{{}, levels, content, resized, turnOrCrop, {}, {}} {
				a := Account{Output: roomy, KeepsFormat: i != 5, Strip: i == 6}
				if i == 5 {
					a.Output = bare
				}
				switch meta, lost := settle(a, picture.RGB, source, change); {
				case lost != "":
					got += "L"
				case len(meta.Pieces)+len(meta.Late.For(roomy.Name)) > 0:
					got += "k"
				default:
					got += "-"
				}
			}
			if got != fates[kind] {
				t.Errorf("kind %d: got %s, want %s", kind, got, fates[kind])
			}
		}
	}
}

const packet = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:xmp="http://ns.adobe.com/xap/1.0/"
 xmlns:t="http://ns.adobe.com/tiff/1.0/" xmlns:c="http://ns.google.com/photos/1.0/camera/" xmlns:d="http://ns.google.com/photos/1.0/depthmap/"
 xmlns:crs="http://ns.adobe.com/camera-raw-settings/1.0/" xmlns:n="http://ns.adobe.com/xmp/note/"
 xmp:Rating="5" xmp:Thumbnails="" c:MotionPhoto="1" d:Data="" crs:CropTop="0" t:ImageWidth="40" t:Orientation="6" n:HasExtendedXMP="0"/></rdf:RDF>`

func TestAnotherColourSpaceEndsAGainMapAndExcusesInks(t *testing.T) {
	for kind, want := range map[picture.Kind]string{picture.GainMap: "frames", picture.ProfiledInks: "", picture.Inks: "colour_space"} {
		source := picture.Metadata{Pieces: []picture.Piece{{Kind: kind, Home: roomy.Name}}}
		meta, lost := settle(Account{Output: roomy, KeepsFormat: true}, picture.RGB, source, levels.With(picture.Change{ColourSpace: true}))
		if len(meta.Pieces) > 0 || lost != want {
			t.Errorf("kind %d: lost %q", kind, lost)
		}
	}
}

func TestStaleXMP(t *testing.T) {
	all := []string{"Rating", "Thumbnails", "MotionPhoto", "d:Data", "CropTop", `Width="40"`, `Width="7"`, `Orientation="1"`, "HasExtendedXMP"}
	for change, want := range map[picture.Change]string{
		{}:         `Rating Thumbnails MotionPhoto d:Data CropTop Width="40"; `,
		levels:     `Rating MotionPhoto d:Data CropTop Width="40"; `,
		content:    `Rating CropTop Width="40"; frames`,
		resized:    `Rating CropTop Width="7" Orientation="1"; frames`,
		turnOrCrop: `Rating Width="7" Orientation="1"; frames`,
	} {
		source := picture.Metadata{XMP: []byte(packet + "\x00"), Orientation: 1, Pieces: []picture.Piece{{Kind: picture.Index, Home: roomy.Name}}}
		meta, lost := settle(Account{Output: roomy}, picture.RGB, source, change)
		found := slices.DeleteFunc(slices.Clone(all), func(name string) bool { return !bytes.Contains(meta.XMP, []byte(name)) })
		if got := strings.Join(found, " ") + "; " + lost; got != want || bytes.Contains(meta.XMP, []byte{0}) {
			t.Errorf("%+v: got %s", change, got)
		}
	}
	if meta, lost := settle(Account{Output: roomy}, picture.RGB, picture.Metadata{XMP: []byte(packet[:len(packet)-9])}, levels); meta.XMP != nil || lost != "damaged_bytes" {
		t.Errorf("a packet that cannot be corrected: got %s, and lost %q", meta.XMP, lost)
	}
}

const (
	smallJPEG = "\xFF\xD8\xFF\xDB\x00\x03x\xFF\xDA"
	inBase64  = "/9j/4AAQSkZJRgAB"
)

func TestNoPictureHidesInUnknownPieces(t *testing.T) {
	for data, isPicture := range map[string]bool{
		"header" + smallJPEG: true, "header\x89PNG\r\n\x1a\n": true, `<a b="` + inBase64: true, "<a>iVBORw0KGgoAAAA": true,
		strings.Repeat("\x00", 5000) + smallJPEG: true,
		"header\xFF\xD8\xFF\xDB\x00\x03xyz":      false, "AAAA" + inBase64: false, "\xFF\xD8\xFF": false,
	} {
		piece := func(kind picture.Kind, name, data string) picture.Piece {
			return picture.Piece{Kind: kind, Name: name, Home: roomy.Name, Data: []byte(data)}
		}
		source := picture.Metadata{Pieces: []picture.Piece{
			piece(picture.Private, "a", data), piece(picture.Private, "a", "its rest"), piece(picture.Hint, "b", data), piece(picture.Private, "c", "other"),
		}}
		if meta, lost := settle(Account{Output: roomy}, picture.RGB, source, levels); len(meta.Pieces) != 4 || lost != "" {
			t.Errorf("%.40q: a tone step keeps %d, and loses %q", data, len(meta.Pieces), lost)
		}
		wantKept, wantLost := 4, ""
		if isPicture {
			wantKept, wantLost = 1, "frames"
		}
		if meta, lost := settle(Account{Output: roomy}, picture.RGB, source, content); len(meta.Pieces) != wantKept || lost != wantLost {
			t.Errorf("%.40q: an overlay keeps %d, and loses %q", data, len(meta.Pieces), lost)
		}
	}
}

func TestNoPictureHidesInTheXMPOfEXIF(t *testing.T) {
	block := ifd.Block(ifd.Directory{700: {Type: ifd.Byte, Data: []byte("<a>" + inBase64)}, ifd.TagOrientation: ifd.Ints(ifd.Short, 3)})
	meta, lost := settle(Account{Output: roomy}, picture.RGB, picture.Metadata{EXIF: block, Orientation: 3}, content)
	if got := exif.Parse(meta.EXIF); bytes.Contains(meta.EXIF, []byte(inBase64)) || len(got.Tags()) != 1 || got.IsDamaged() || lost != "tags" {
		t.Errorf("got %q, and lost %q", meta.EXIF, lost)
	}
}

func TestXMPThatIsLost(t *testing.T) {
	for _, c := range []struct {
		property string
		change   picture.Change
		isKept   bool
		lost     string
	}{
		{"<u:Any>" + inBase64 + "</u:Any>", levels, true, ""},
		{"<u:Any>" + inBase64 + "</u:Any>", content, false, "frames"},
		{"<u:Any>" + inBase64, content, false, "damaged_bytes"},
		{`<r:Regions><li r:Name="Ann"/></r:Regions>`, content, true, ""},
		{`<r:Regions><li r:Name="Ann"/></r:Regions>`, resized, true, ""},
		{`<i:ImageRegion><li i:rbUnit="relative" i:Name="Ann"/></i:ImageRegion>`, resized, true, ""},
		{`<i:ImageRegion><li i:rbUnit="pixel" i:Name="Ann"/></i:ImageRegion>`, resized, false, "tags"},
		{`<r:Regions><li r:Name="Ann"/></r:Regions>`, turnOrCrop, false, "tags"},
		{`<r:Regions><r:Name>Ann</r:Name></r:Regions>`, turnOrCrop, false, "tags"},
		{`<r:Regions><li r:Type="Focus" r:Name=""/></r:Regions>`, turnOrCrop, false, ""},
	} {
		data := `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:u="urn:unknown" xmlns:i="` + iptcExtension + `"
 xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/">` + c.property + `</rdf:Description></rdf:RDF>`
		meta, lost := settle(Account{Output: roomy}, picture.RGB, picture.Metadata{XMP: []byte(data)}, c.change)
		if bytes.Contains(meta.XMP, []byte(c.property)) != c.isKept || lost != c.lost {
			t.Errorf("%s, %+v: got %s, and lost %q", c.property, c.change, meta.XMP, lost)
		}
	}
}

func TestColour(t *testing.T) {
	rgb := icc.FromColour(icc.AdobeRGB, icc.RGB)
	pq := picture.Colour{CICP: &picture.CICP{Primaries: 9, Transfer: 16, FullRange: true}}
	adobeMark := ifd.Block(ifd.Directory{ifd.TagExif: {Inner: ifd.Directory{
		40961: ifd.Ints(ifd.Short, 0xFFFF), ifd.TagInterop: {Inner: ifd.Directory{1: {Type: ifd.ASCII, Data: []byte("R03\x00")}}},
	}}})
	for name, c := range map[string]struct {
		account Account
		model   picture.Model
		meta    picture.Metadata
		space   icc.Space
		lost    string
	}{
		"RGB profile on grey":  {Account{Output: roomy}, picture.Gray, picture.Metadata{ICC: rgb}, icc.Gray, ""},
		"grey profile on RGB":  {Account{Output: roomy, KeepsFormat: true}, picture.RGB, picture.Metadata{ICC: icc.ForSpace(rgb, icc.Gray)}, icc.RGB, ""},
		"a profile, no curves": {Account{Output: roomy}, picture.Gray, picture.Metadata{ICC: rgb[:128]}, "", "colour_space"},
		"linear":               {Account{Output: roomy}, picture.RGB, picture.Metadata{Colour: picture.Colour{Gamma: 1}}, icc.RGB, ""},
		"linear, no place":     {Account{Output: bare}, picture.RGB, picture.Metadata{Colour: picture.Colour{Gamma: 1}}, "", "colour_space"},
		"the usual gamma":      {Account{Output: bare}, picture.RGB, picture.Metadata{Colour: picture.Colour{Gamma: 0.45455}}, "", ""},
		"PQ":                   {Account{Output: roomy}, picture.RGB, picture.Metadata{Colour: pq}, "", "colour_space"},
		"a camera's Adobe RGB": {Account{Output: roomy, Strip: true}, picture.RGB, picture.Metadata{EXIF: adobeMark}, icc.RGB, ""},
	} {
		if meta, lost := settle(c.account, c.model, c.meta, picture.Change{}); icc.SpaceOf(meta.ICC) != c.space || lost != c.lost {
			t.Errorf("%s: got a profile for %q, and lost %q", name, icc.SpaceOf(meta.ICC), lost)
		}
	}
}

func TestResolutionTurnsWithThePicture(t *testing.T) {
	block := exif.WithOrientation(ifd.Block(ifd.ResolutionTags(picture.Resolution{X: 300, Y: 150, Unit: picture.Inch})), 6)
	meta, _ := settle(Account{Output: roomy}, picture.RGB, picture.Metadata{EXIF: block, Orientation: 1}, turnOrCrop)
	want := picture.Resolution{X: 150, Y: 300, Unit: picture.Inch}
	if got := exif.Parse(meta.EXIF); meta.Resolution != want || got.Resolution() != want || exif.Orientation(meta.EXIF) != 1 {
		t.Errorf("got %v, and %v in EXIF", meta.Resolution, got.Resolution())
	}
}

func TestFramesAreSettledOnce(t *testing.T) {
	a := Account{Env: new(media.Env), Output: &picture.Format{Holds: picture.HoldsPages | picture.HoldsXMP}}
	frame := &picture.Frame{Meta: picture.Metadata{XMP: []byte(packet), Pieces: make([]picture.Piece, 1000)}}
	if allocations := testing.AllocsPerRun(100, func() { a.Settle(frame, levels) }); allocations > 2 {
		t.Errorf("%.0f allocations a frame", allocations)
	}
}

func TestALaterPageLosesItsOwnMetadata(t *testing.T) {
	a := Account{Env: new(media.Env), Output: roomy}
	a.Settle(&picture.Frame{}, levels)
	a.Settle(&picture.Frame{Meta: picture.Metadata{XMP: []byte(packet)}}, levels)
	if losses := a.Env.Notes().Losses; len(losses) != 1 || losses[0].Kind != media.LostTags {
		t.Errorf("got %v", losses)
	}
}
