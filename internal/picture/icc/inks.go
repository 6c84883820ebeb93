package icc

import (
	"bytes"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Inks is how a reader makes RGB of CMYK frames. The zero value is ready for Settle.
type Inks struct {
	env        *media.Env
	depth      int
	profile    *Profile // nil for the plain formula
	conversion Conversion
}

// Settle starts a frame, and makes its metadata describe the RGB: that is sRGB if
// it has a usable profile, and else has lost its colour space.
func (k *Inks) Settle(env *media.Env, meta *picture.Metadata, depth int) {
	k.env, k.depth, k.conversion = env, depth, nil
	var err error
	switch {
	case len(meta.ICC) == 0:
		k.profile = nil
	case k.profile != nil && bytes.Equal(k.profile.data, meta.ICC):
	case SpaceOf(meta.ICC) == RGB || SpaceOf(meta.ICC) == Gray:
		k.profile = nil
		env.Warn("the colour profile is not for CMYK, which the picture is")
	default:
		if k.profile, err = Parse(meta.ICC); err != nil {
			env.Warn(err.Error())
		}
	}
	inks := picture.Piece{Kind: picture.Inks, Name: "the inks"}
	if k.profile != nil {
		meta.BecomeSRGB()
		inks.Kind = picture.ProfiledInks
	}
	meta.ICC, meta.Pieces = nil, append(slices.Clip(meta.Pieces), inks)
}

// Conversion is nil for the plain formula. It costs tables, so a reader asks only when it has pixels.
func (k *Inks) Conversion() Conversion {
	if k.conversion == nil && k.profile != nil {
		var err error
		if k.conversion, err = k.profile.To(SRGB(), k.depth); err != nil {
			k.profile = nil
			k.env.Warn(err.Error())
			k.env.Lose(media.LostColourSpace, picture.CMYKWarning)
		}
	}
	return k.conversion
}
