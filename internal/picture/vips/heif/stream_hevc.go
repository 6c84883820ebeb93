package heif

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/bmff"
)

// hevcParameters finds the sequence parameter set in "hvcC" (ISO/IEC 14496-15, section 8.3.3.1).
func hevcParameters(config []byte) []byte {
	const listsAt, sequenceSet, unitHeaderSize = 22, 33, 2
	fields := &bmff.Fields{Rest: bmff.From(config, listsAt)}
	for range fields.Number(1) {
		kind := fields.Number(1) & 0x3F
		for count := fields.Number(2); count > 0 && !fields.IsShort; count-- {
			if unit := fields.Bytes(int(fields.Number(2))); kind == sequenceSet {
				return bytes.ReplaceAll(bmff.From(unit, unitHeaderSize), []byte{0, 0, 3}, []byte{0, 0})
			}
		}
	}
	return nil
}

// readHEVC follows ITU-T H.265, section 7.3.2.2.
func (s *stream) readHEVC(r *bitReader) {
	const monochrome, fullChroma = 0, 3
	r.skip(4)
	moreLayers := r.read(3)
	r.skip(1)
	skipProfiles(r, moreLayers)
	r.golomb() // its number
	chroma := r.golomb()
	if chroma == fullChroma {
		r.skip(1)
	}
	s.isGray, s.width, s.height = chroma == monochrome, r.golomb(), r.golomb()
	if hasWindow := r.flag(); hasWindow {
		r.skipGolombs(4)
	}
	s.bits = 8 + r.golomb()
	r.golomb() // chroma's bits
	orderBits := 4 + r.golomb()
	if eachHasOrdering := r.flag(); eachHasOrdering {
		r.skipGolombs(3 * moreLayers)
	}
	r.skipGolombs(3 + 6) // the last layer's ordering, and the sizes of blocks
	if scales := r.flag(); scales && r.flag() {
		skipScalingLists(r)
	}
	r.skip(2)
	if hasPCM := r.flag(); hasPCM {
		r.skip(8)
		r.skipGolombs(2)
		r.skip(1)
	}
	skipReferenceSets(r)
	if hasLongTerm := r.flag(); hasLongTerm {
		r.skip(min(r.golomb(), 32) * (orderBits + 1))
	}
	r.skip(2)
	if hasUsability := r.flag(); hasUsability {
		s.readUsability(r)
	}
}

// skipProfiles follows section 7.3.3.
func skipProfiles(r *bitReader, moreLayers int) {
	const profileBits, levelBits, mostLayers = 88, 8, 8
	r.skip(profileBits + levelBits)
	present := 0
	for range moreLayers {
		present += r.read(1)*profileBits + r.read(1)*levelBits
	}
	if moreLayers > 0 {
		r.skip(2*(mostLayers-moreLayers) + present)
	}
}

// skipScalingLists follows section 7.3.4.
func skipScalingLists(r *bitReader) {
	for _, size := range []struct{ lists, numbers int }{{6, 16}, {6, 64}, {6, 65}, {2, 65}} {
		for range size.lists {
			if isExplicit := r.flag(); isExplicit {
				r.skipGolombs(size.numbers)
			} else {
				r.golomb()
			}
		}
	}
}

// skipReferenceSets follows section 7.3.7.
func skipReferenceSets(r *bitReader) {
	const mostSets, mostPictures = 64, 32
	pictures := 0
	for set := range min(r.golomb(), mostSets) {
		if isPredicted := set > 0 && r.flag(); !isPredicted {
			pictures = min(r.golomb()+r.golomb(), mostPictures)
			for range pictures {
				r.golomb()
				r.skip(1)
			}
			continue
		}
		r.skip(1)
		r.golomb()
		candidates := pictures + 1
		pictures = 0
		for range candidates {
			if isUsed := r.flag(); isUsed || r.flag() {
				pictures++
			}
		}
	}
}

// readUsability follows section E.2.1.
func (s *stream) readUsability(r *bitReader) {
	const statedAspect = 255
	if hasAspect := r.flag(); hasAspect && r.read(8) == statedAspect {
		r.skip(32)
	}
	r.skipIf(1) // overscan
	if hasSignal := r.flag(); !hasSignal {
		return
	}
	r.skip(3)
	s.points.FullRange = r.flag()
	if r.flag() {
		s.readCodePoints(r)
	}
}
