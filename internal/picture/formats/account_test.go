package formats

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
	"github.com/satkit-go/satkit/internal/picture/policy"
)

// marks are the words that stand for each piece of content, with the loss that must tell of its absence.
var marks = map[string]media.LossKind{
	"Gamma 2.20": media.LostColourSpace, "exif-make": media.LostTags, "exif-description": media.LostTags, "2020:01:02": media.LostTags,
	"xmp-rights": media.LostTags, "xmp-long": media.LostTags, "iptc-city": media.LostTags, "iptc-status": media.LostTags,
	"text-comment": media.LostTags, "text-title": media.LostTags, "own-piece": media.LostTags, "300x150": media.LostTags,
}

// staleMarks stand for previews, which no change may leave.
var staleMarks = []string{"exif-preview", "xmp-preview", "iptc-preview"}

// ownPieces is something private for each format that carries such things.
var ownPieces = []picture.Piece{
	{Home: "jpeg", ID: "segment", Data: []byte("\xE5own-piece")},
	{Home: "png", ID: "prVt", Data: []byte("own-piece")},
	{Home: "webp", ID: "PRIV", Data: []byte("own-piece")},
	{Home: "tiff", ID: "65000/2", Data: []byte("own-piece\x00")},
}

func everyKindOfMetadata() picture.Metadata {
	text := func(value string) ifd.Field { return ifd.Field{Type: ifd.ASCII, Data: []byte(value + "\x00")} }
	const thumbnail = "\xFF\xD8\xFF\xDA\x00\x02exif-preview\xFF\xD9"
	block := func(thumbnailAt int) []byte {
		e := ifd.NewEncoder(ifd.Classic, 8)
		e.Add(ifd.Directory{271: text("exif-make"), ifd.TagDescription: text("exif-description"), ifd.TagExif: {Inner: ifd.Directory{36867: text("2020:01:02 03:04:05")}}})
		e.Add(ifd.Directory{513: ifd.Ints(ifd.Long, thumbnailAt), 514: ifd.Ints(ifd.Long, len(thumbnail))})
		return append(e.Header(), e.Bytes()...)
	}
	return picture.Metadata{
		ICC: icc.FromColour(icc.AdobeRGB, icc.RGB), EXIF: append(block(len(block(0))), thumbnail...),
		XMP: []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
			`<rdf:Description rdf:about="" xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmp:Label="xmp-rights" xmp:Thumbnails="xmp-preview">` +
			`<xmp:Nickname>` + strings.Repeat("x", 70_000) + `xmp-long</xmp:Nickname></rdf:Description></rdf:RDF></x:xmpmeta>`),
		IPTC:       []byte("\x1c\x02\x07\x00\x0biptc-status\x1c\x02\x5a\x00\x09iptc-city\x1c\x02\xca\x00\x0ciptc-preview"),
		Text:       []picture.Text{{Key: picture.CommentKey, Value: "text-comment"}, {Key: "Title", Value: "text-title"}},
		Resolution: picture.Resolution{X: 300, Y: 150, Unit: picture.Inch}, Pieces: ownPieces,
	}
}

// accountFor writes a picture through the policy, and reads it back.
func accountFor(t *testing.T, img picturetest.Image, account policy.Account, change picture.Change) (file []byte, back picturetest.Image, losses []media.Loss) {
	t.Helper()
	account.Env = new(media.Env)
	meta := account.Settle(&img.Frame, change)
	account.SettleLate()
	img = picturetest.Scene(9, 7)
	img.Meta = meta
	var out media.Buffer
	if err := picturetest.Write(account.Env, account.Output, &out, picture.Info{}, picture.WriteOptions{}, 7, img); err != nil {
		t.Fatal(err)
	}
	_, images := picturetest.Decode(t, account.Output, out.Bytes)
	return out.Bytes, images[0], account.Env.Notes().Losses
}

// contents is all of a picture's metadata, as text to look for marks in.
func contents(meta picture.Metadata) string {
	all := fmt.Sprintf("%s %s %s %s %s %v", bytes.ReplaceAll(meta.ICC, []byte{0}, nil), meta.EXIF, meta.XMP, meta.ExtendedXMP, meta.IPTC, meta.Text)
	for _, piece := range meta.Pieces {
		all += string(piece.Data)
	}
	for _, resolution := range []picture.Resolution{meta.Resolution, exif.Parse(meta.EXIF).Resolution()} {
		x, y := resolution.PerInch()
		all += fmt.Sprintf(" %vx%v", math.Round(x), math.Round(y))
	}
	return all
}

func checkAccount(t *testing.T, name, before, after string, losses []media.Loss) {
	t.Helper()
	missing := map[media.LossKind]bool{}
	for mark, kind := range marks {
		if strings.Contains(before, mark) && !strings.Contains(after, mark) {
			missing[kind] = true
			if !slices.ContainsFunc(losses, func(loss media.Loss) bool { return loss.Kind == kind }) {
				t.Errorf("%s: %s went in silence", name, mark)
			}
		}
	}
	for _, loss := range losses {
		if !missing[loss.Kind] {
			t.Errorf("%s: nothing is missing, but %s", name, loss.Message)
		}
	}
}

func TestEachPieceIsKeptStaleOrLost(t *testing.T) {
	whole := picturetest.Image{Frame: picture.Frame{Layout: picture.Layout{Model: picture.RGB}, Meta: everyKindOfMetadata()}}
	for _, from := range All {
		_, source, _ := accountFor(t, whole, policy.Account{Output: from}, picture.Change{})
		for _, to := range All {
			for _, change := range []picture.Change{{}, {Levels: true}, {Content: true, Geometry: true}} {
				name := fmt.Sprintf("%s to %s, %+v", from.Name, to.Name, change)
				file, got, losses := accountFor(t, source, policy.Account{Output: to, KeepsFormat: from == to}, change)
				checkAccount(t, name, contents(source.Meta), contents(got.Meta), losses)
				if from == to && losses != nil {
					t.Errorf("%s: lost %v", name, losses)
				}
				for _, mark := range staleMarks {
					if change != (picture.Change{}) && strings.Contains(string(file)+contents(got.Meta), mark) {
						t.Errorf("%s: %s is still there", name, mark)
					}
				}
			}
		}
	}
}

// One loss of tags could hide the silent loss of another, so here each field goes alone.
func TestEachFieldAlone(t *testing.T) {
	all := everyKindOfMetadata()
	for i, meta := range []picture.Metadata{{ICC: all.ICC}, {EXIF: all.EXIF}, {XMP: all.XMP}, {IPTC: all.IPTC}, {Text: all.Text}, {Resolution: all.Resolution}} {
		for _, to := range All {
			img := picturetest.Image{Frame: picture.Frame{Layout: picture.Layout{Model: picture.RGB}, Meta: meta}}
			_, got, losses := accountFor(t, img, policy.Account{Output: to}, picture.Change{})
			checkAccount(t, fmt.Sprintf("field %d to %s", i, to.Name), contents(meta), contents(got.Meta), losses)
		}
	}
}

func TestStripLeavesOnlyTheLook(t *testing.T) {
	whole := picturetest.Image{Frame: picture.Frame{Layout: picture.Layout{Model: picture.RGB}, Meta: everyKindOfMetadata()}}
	for _, to := range All {
		file, _, _ := accountFor(t, whole, policy.Account{Output: to, Strip: true}, picture.Change{})
		for _, start := range []string{"exif-", "xmp-", "iptc-", "text-", "own-"} {
			if bytes.Contains(file, []byte(start)) {
				t.Errorf("%s keeps %s", to.Name, start)
			}
		}
	}
}

func TestExifToolFindsWhatIsKept(t *testing.T) {
	whole := picturetest.Image{Frame: picture.Frame{Layout: picture.Layout{Model: picture.RGB}, Meta: everyKindOfMetadata()}}
	for _, to := range All {
		if !to.Holds.Has(picture.HoldsEXIF) {
			continue
		}
		file, _, _ := accountFor(t, whole, policy.Account{Output: to}, picture.Change{Levels: true})
		found := string(oracle.Run(t, file, "exiftool", "-a", "-"))
		for mark := range marks {
			if mark != "own-piece" && mark != "300x150" && !strings.Contains(found, mark) {
				t.Errorf("%s: no %s", to.Name, mark)
			}
		}
	}
}
