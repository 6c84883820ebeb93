package policy

import (
	"bytes"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// settleColour states the picture's colour space in a form that the output holds.
func (a *Account) settleColour(s *settlement, block *exif.Block) {
	space := icc.RGB
	if s.isGray {
		space = icc.Gray
	}
	meta := &s.meta
	if meta.Recoloured {
		a.forgetOldSpace(meta, block)
	}
	hasCurve := meta.Colour.CICP != nil || meta.Colour.SRGB || meta.Colour.Gamma != 0 // which primaries alone lack
	if !hasKind(meta.Pieces, picture.Appearance) && (!a.holds(picture.HoldsColour) || !hasCurve) {
		losesEXIF := a.Strip || !a.holds(picture.HoldsEXIF)
		if losesEXIF && block.IsAdobeRGB() && meta.Colour == (picture.Colour{}) {
			meta.Colour = icc.AdobeRGB
		}
		a.profileColour(meta, space)
	}
	// A grey picture that came with an RGB profile goes back into its own format as it was.
	if from := icc.SpaceOf(meta.ICC); from != "" && from != space && (!a.KeepsFormat || from != icc.RGB) {
		if meta.ICC = icc.ForSpace(meta.ICC, space); meta.ICC == nil {
			a.loseColour("the colour profile is for other samples than the output's, so it is dropped")
		}
	}
	switch {
	case len(meta.ICC) > 0 && !a.holds(picture.HoldsICC):
		a.loseColour(a.name() + " holds no colour profile, so it is dropped")
		meta.ICC = nil
	case exceeds(meta.ICC, a.Output.MaxICC):
		a.loseColour("the colour profile is too large for " + a.name() + ", so it is dropped")
		meta.ICC = nil
	}
}

// profileTextPrefix starts the keys under which ImageMagick repeats a profile's name and maker.
const profileTextPrefix = "icc:"

// forgetOldSpace removes or corrects all that names the space which the samples were converted from.
func (a *Account) forgetOldSpace(meta *picture.Metadata, block *exif.Block) {
	meta.Pieces = slices.DeleteFunc(meta.Pieces, func(piece picture.Piece) bool { // which are the settlement's own
		return piece.Kind == picture.Appearance || photoshop.IsProfile(piece) ||
			piece.Kind == picture.Twin && bytes.HasPrefix(piece.Data, []byte(profileTextPrefix))
	})
	meta.Text = slices.DeleteFunc(slices.Clone(meta.Text), func(text picture.Text) bool { return strings.HasPrefix(text.Key, profileTextPrefix) })
	block.SetSRGB()
	// Pages share the result. No other key has this change, which always comes with Levels.
	key := packetKey{main: start(meta.XMP), size: len(meta.XMP), circumstances: circumstances{change: picture.Change{ColourSpace: true}}}
	if _, isDone := a.packets[key]; !isDone {
		if a.packets == nil {
			a.packets = map[packetKey]packets{}
		}
		a.packets[key] = packets{main: xmpOfSRGB(meta.XMP)}
	}
	meta.XMP = a.packets[key].main
}

// oldSpaceProperties describe a colour space in numbers.
var oldSpaceProperties = []xmp.Target{
	{Space: xmp.TIFF, Name: "WhitePoint"}, {Space: xmp.TIFF, Name: "PrimaryChromaticities"}, {Space: xmp.TIFF, Name: "TransferFunction"},
	{Space: xmp.EXIF, Name: "Gamma"}, {Space: laterEXIF, Name: "Gamma"},
}

var laterEXIF = xmp.Namespace{Prefix: "exifEX", URI: "http://cipa.jp/exif/1.0/"}

func xmpOfSRGB(data []byte) []byte {
	packet, err := xmp.Parse(xmp.Plain(data))
	if err != nil || len(data) == 0 {
		return data
	}
	replace := func(space xmp.Namespace, name, old, value string) {
		if property := packet.Find(space, name); property != nil && packet.Text(property) == old {
			packet.Correct(space, name, value)
		}
	}
	packet.Correct(xmp.Photoshop, "ICCProfile", "sRGB IEC61966-2.1")
	packet.Correct(xmp.EXIF, "ColorSpace", "1")
	replace(laterEXIF, "InteroperabilityIndex", "R03", "R98")
	replace(xmp.Photoshop, "ColorMode", "4", "3") // from CMYK to RGB, as is the next
	replace(xmp.TIFF, "PhotometricInterpretation", "5", "2")
	for _, stale := range oldSpaceProperties {
		if property := packet.Find(stale.Space, stale.Name); property != nil {
			packet.Remove(property)
		}
	}
	return packet.Bytes()
}

// profileColour makes a profile of a Colour, unless the source has its own.
func (a *Account) profileColour(meta *picture.Metadata, space icc.Space) {
	colour, hasProfile := meta.Colour, len(meta.ICC) > 0
	meta.Colour = picture.Colour{}
	if icc.IsSRGB(colour) || hasProfile && colour.CICP == nil {
		return
	}
	switch profile := icc.FromColour(colour, space); {
	case profile == nil || !a.holds(picture.HoldsICC):
		a.loseColour(a.name() + " cannot state the picture's colour space, so it is dropped")
	case !hasProfile:
		meta.ICC = profile
	}
}

func (a *Account) loseColour(why string) {
	a.Env.Lose(media.LostColourSpace, why+" and colours may shift")
}
