package heif

import (
	"fmt"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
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
	ycgcoMatrix    = 8
	bt2020Matrix   = 9
	derivedMatrix  = 12 // from the primaries
)

// codePoints are those that are stated, but for the slips that cameras make in HEIC.
func (m *mainPicture) codePoints() picture.CICP {
	points := m.statedPoints()
	if m.coded.kind != hevcItem {
		return points
	}
	if points.Matrix == unspecified {
		points.Matrix = m.stream.points.Matrix
	}
	// All zeros were never filled in: the first two are reserved, and the last would mean RGB.
	if points.Primaries == 0 && points.Transfer == 0 && points.Matrix == 0 {
		points.Matrix = unspecified
	}
	// No stream has the full range by default, and some of Sony's containers wrongly deny it.
	points.FullRange = points.FullRange || m.stream.points.FullRange
	return points
}

// statedPoints are the container's, or else the coded stream's.
func (m *mainPicture) statedPoints() picture.CICP {
	for _, it := range []*item{m.colour, m.coded} {
		fields := &bmff.Fields{Rest: it.colour(codePoints)}
		points := picture.CICP{Primaries: uint8(fields.Number(2)), Transfer: uint8(fields.Number(2)), Matrix: uint8(fields.Number(2))}
		if points.FullRange = fields.Number(1)&fullRangeFlag != 0; !fields.IsShort {
			return points
		}
	}
	return m.stream.points
}

// checkMatrix refuses those that libheif takes for plain YCbCr, which gives wrong colours.
func (m *mainPicture) checkMatrix() error {
	switch matrix := m.codePoints().Matrix; {
	case m.stream.isGray, matrix == derivedMatrix:
	case matrix > bt2020Matrix, matrix == ycgcoMatrix && m.stream.bits > 8:
		return media.Unsupported(formatName, fmt.Sprintf("colour matrix %d of H.273 at %d bits", matrix, m.stream.bits))
	}
	return nil
}

// keepsNarrowRange finds samples that go through no matrix, whose range libheif does not widen.
// Since another version may, the decoder is told that their range is full.
func (m *mainPicture) keepsNarrowRange() bool {
	points := m.codePoints()
	return !points.FullRange && (m.stream.isGray || points.Matrix == identityMatrix)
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
