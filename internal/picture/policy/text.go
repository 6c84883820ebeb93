package policy

import (
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/iptc"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// textPlaces are where PNG's keywords go in XMP. Other text is a line of commentPlace.
var textPlaces = map[string]xmp.Target{
	"Title":       {Space: xmp.DublinCore, Name: "title", Form: xmp.Alternatives},
	"Author":      {Space: xmp.DublinCore, Name: "creator", Form: xmp.Ordered},
	"Description": {Space: xmp.DublinCore, Name: "description", Form: xmp.Alternatives},
	"Copyright":   {Space: xmp.DublinCore, Name: "rights", Form: xmp.Alternatives},
	"Software":    {Space: xmp.Basic, Name: "CreatorTool"},
}

// commentPlaces are tried in turn.
var commentPlaces = []xmp.Target{
	{Space: xmp.EXIF, Name: "UserComment", Form: xmp.Alternatives},
	{Space: xmp.Namespace{Prefix: "xmpDM", URI: "http://ns.adobe.com/xmp/1.0/DynamicMedia/"}, Name: "comment"},
}

// placeText finds other places for IPTC and text, in a format that has none of their own.
func (a *Account) placeText(s *settlement, block *exif.Block) {
	meta := &s.meta
	if s.change.Overlaps(rules[picture.Derived].endedBy) {
		meta.IPTC = iptc.WithoutPreview(meta.IPTC)
	}
	if !a.holds(picture.HoldsIPTC) && len(meta.IPTC) > 0 {
		a.moveIPTC(meta, block)
	}
	isTaken := a.Output.EXIFAsTags && !block.Tags()[ifd.TagDescription].IsBlank()
	if len(meta.Text) > 0 && (isTaken || !a.holds(picture.HoldsText) && !hasKind(meta.Pieces, picture.Twin)) {
		if !a.addToXMP(meta, func(packet *xmp.Packet) bool { return addText(packet, meta.Text) }) {
			a.loseTags("the text and comments")
		}
		meta.Text = nil
	}
}

// moveIPTC puts the records in XMP, where programs look, and whole in EXIF, where TIFF has them.
func (a *Account) moveIPTC(meta *picture.Metadata, block *exif.Block) {
	records := iptc.WithoutPreview(meta.IPTC) // which no later change would find
	meta.IPTC = nil
	if !iptc.HasContent(records) {
		return
	}
	isWhole := a.addToXMP(meta, func(packet *xmp.Packet) bool { return iptc.AddTo(packet, records) })
	if a.holds(picture.HoldsEXIF) {
		block.Set(ifd.Directory{ifd.TagIPTC: ifd.IPTC(records)})
	} else if !isWhole {
		a.loseTags("some or all of the IPTC data")
	}
}

func (a *Account) addToXMP(meta *picture.Metadata, add func(*xmp.Packet) (isWhole bool)) (isWhole bool) {
	packet, err := xmp.Parse(meta.XMP)
	if err != nil || !a.holds(picture.HoldsXMP) {
		return false
	}
	isWhole = add(packet)
	meta.XMP = packet.Bytes()
	return isWhole
}

func addText(packet *xmp.Packet, texts []picture.Text) (isWhole bool) {
	var comments, placed []string
	for _, text := range texts {
		place, hasPlace := textPlaces[text.Key]
		if hasPlace = hasPlace && !slices.Contains(placed, text.Key); hasPlace {
			placed = append(placed, text.Key)
		}
		if text.Value != "" && (!hasPlace || !packet.Add(place, text.Value)) {
			comments = append(comments, text.AsComment())
		}
	}
	return comments == nil || slices.ContainsFunc(commentPlaces, func(place xmp.Target) bool { return packet.Add(place, comments...) })
}
