package heif

import (
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// Code points of ITU-T H.273.
const (
	unspecified    = 2
	srgbPrimaries  = 1
	srgbTransfer   = 13
	pqTransfer     = 16
	hlgTransfer    = 18
	identityMatrix = 0
)

// codePoints are the container's, or else the coded stream's.
func (m *mainPicture) codePoints() picture.CICP {
	for _, it := range []*item{m.colour, m.coded} {
		fields := &bmff.Fields{Rest: it.colour(codePoints)}
		points := picture.CICP{Primaries: uint8(fields.Number(2)), Transfer: uint8(fields.Number(2)), Matrix: uint8(fields.Number(2))}
		if points.FullRange = fields.Number(1)&fullRangeFlag != 0; !fields.IsShort {
			return points
		}
	}
	return m.stream.points
}

const fullRangeFlag = 0x80

func storedCodePoints(points picture.CICP) []byte {
	stored := []byte{0, points.Primaries, 0, points.Transfer, 0, points.Matrix, 0}
	if points.FullRange {
		stored[len(stored)-1] = fullRangeFlag
	}
	return stored
}

func (it *item) setCodePoints(stored []byte) {
	it.properties = slices.DeleteFunc(it.properties, func(p association) bool { return p.isColour(codePoints) })
	it.describeBy("colr", []byte(codePoints), stored)
}

// describeBy adds a property, which must come before any transform.
func (it *item) describeBy(kind string, parts ...[]byte) {
	at := slices.IndexFunc(it.properties, func(p association) bool { return slices.Contains(transforms, p.kind) })
	if at < 0 {
		at = len(it.properties)
	}
	it.properties = slices.Insert(it.properties, at, association{property: &property{kind, slices.Concat(parts...)}})
}

// readColour states the space of the decoded samples, which are RGB of full range.
func (m *mainPicture) readColour(p *still.Picture) {
	for _, it := range []*item{m.coded, m.colour} {
		if profile := it.colour(anyProfile, restrictedProfile); profile != nil {
			p.Meta.ICC = profile
		}
	}
	if p.Meta.ICC != nil && icc.IsCutShort(p.Meta.ICC) {
		p.Meta.ICC = nil
		p.AddDamaged("the colour profile")
	}
	stated := m.codePoints()
	colour := picture.Colour{CICP: &picture.CICP{Primaries: orUsual(stated.Primaries, srgbPrimaries), Transfer: orUsual(stated.Transfer, srgbTransfer), FullRange: true}}
	// A profile overrules code points, but is only a stand-in for a curve of high dynamic range.
	isHDR := stated.Transfer == pqTransfer || stated.Transfer == hlgTransfer
	if isHDR || p.Meta.ICC == nil && !icc.IsSRGB(colour) {
		p.Meta.Colour = colour
	}
}

func orUsual(code, usual uint8) uint8 {
	const reserved = 0
	if code == unspecified || code == reserved {
		return usual
	}
	return code
}
