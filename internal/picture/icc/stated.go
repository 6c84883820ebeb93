package icc

import (
	"bytes"
	"errors"
	"reflect"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

var errHDR = errors.New("the picture has a high dynamic range (PQ or HLG), which needs tone mapping")

// Statement is all that a picture says of its colour space.
type Statement struct {
	ICC    []byte
	Colour picture.Colour
}

// StatementOf spells out a camera's mark for Adobe RGB.
func StatementOf(meta *picture.Metadata) Statement {
	if len(meta.ICC) == 0 && meta.Colour == (picture.Colour{}) && exif.Parse(meta.EXIF).IsAdobeRGB() {
		return Statement{Colour: AdobeRGB}
	}
	return Statement{meta.ICC, meta.Colour}
}

// Equal reports whether two pictures say the same, in the same way.
func (s Statement) Equal(other Statement) bool {
	return bytes.Equal(s.ICC, other.ICC) && reflect.DeepEqual(s.Colour, other.Colour)
}

// Profile is that of a grey or RGB picture, which is SRGB if it states nothing. It fails with a
// line that says why the picture cannot be converted.
func (s Statement) Profile() (*Profile, error) {
	data, code := s.ICC, s.Colour.CICP
	switch {
	case code != nil && isHDRCurve(code.Transfer):
		return nil, errHDR
	case (code != nil || len(data) == 0) && IsSRGB(s.Colour):
		return SRGB(), nil
	case code != nil || len(data) == 0:
		if made := FromColour(s.Colour, RGB); made != nil {
			data = made
		}
	}
	if len(data) == 0 {
		return nil, errors.New("the picture's colour space is unknown or impossible")
	}
	if SpaceOf(data) == CMYK {
		return nil, errors.New("the colour profile is for CMYK, which the picture is not")
	}
	return Parse(data)
}

// IsSRGB reports whether converting to sRGB would change nothing that shows.
func (s Statement) IsSRGB() bool {
	return len(s.ICC) == 0 && IsSRGB(s.Colour) || s.Matches(Statement{})
}

// Matches reports whether samples mean the same in two pictures.
func (s Statement) Matches(other Statement) bool {
	if s.Equal(other) {
		return true
	}
	ours, ourErr := s.Profile()
	theirs, theirErr := other.Profile()
	return ourErr == nil && theirErr == nil && ours.Matches(theirs)
}
