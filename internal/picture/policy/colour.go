package policy

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// settleColour states the picture's colour space in a form that the output holds.
func (a *Account) settleColour(s *settlement, block *exif.Block) {
	space := icc.RGB
	if s.isGray {
		space = icc.Gray
	}
	meta := &s.meta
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
