package heif

import (
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/bmff"
)

// av1Sequence finds the sequence header among the first units (AV1, section 5.3).
func av1Sequence(data []byte) []byte {
	const sequenceHeader, hasExtension, hasSize = 1, 4, 2
	for len(data) > 0 {
		header := data[0]
		data = data[1:]
		if header&hasExtension != 0 {
			data = bmff.From(data, 1)
		}
		size := len(data)
		if header&hasSize != 0 {
			stated, n := binary.Uvarint(data)
			if n <= 0 {
				return nil
			}
			data = data[n:]
			size = int(min(stated, uint64(len(data))))
		}
		if header>>3&15 == sequenceHeader {
			return data[:size]
		}
		data = data[size:]
	}
	return nil
}

// readAV1 follows section 5.5.
func (s *stream) readAV1(r *bitReader) {
	profile := r.read(3)
	r.skip(1)
	isReduced := r.flag()
	if isReduced {
		r.skip(5)
	} else {
		skipOperatingPoints(r)
	}
	widthBits, heightBits := r.read(4)+1, r.read(4)+1
	s.width, s.height = r.read(widthBits)+1, r.read(heightBits)+1
	if isReduced {
		r.skip(3)
	} else {
		skipVideoTools(r)
	}
	r.skip(3)
	s.readAV1Colour(r, profile)
}

func skipOperatingPoints(r *bitReader) {
	const lastLevelWithoutTier = 7
	delayBits := 0
	if hasTiming := r.flag(); hasTiming {
		r.skip(64)
		if isRegular := r.flag(); isRegular {
			r.golomb()
		}
		if hasModel := r.flag(); hasModel {
			delayBits = r.read(5) + 1
			r.skip(42)
		}
	}
	hasDisplayDelay := r.flag()
	for range r.read(5) + 1 {
		r.skip(12)
		if r.read(5) > lastLevelWithoutTier {
			r.skip(1)
		}
		if delayBits > 0 {
			r.skipIf(2*delayBits + 1)
		}
		if hasDisplayDelay {
			r.skipIf(4)
		}
	}
}

func skipVideoTools(r *bitReader) {
	r.skipIf(7) // frames' numbers
	r.skip(7)
	hasOrder := r.flag()
	if hasOrder {
		r.skip(2)
	}
	if choosesScreenTools := r.flag(); choosesScreenTools || r.flag() {
		if choosesVectors := r.flag(); !choosesVectors {
			r.skip(1)
		}
	}
	if hasOrder {
		r.skip(3)
	}
}

func (s *stream) readAV1Colour(r *bitReader, profile int) {
	const high, professional = 1, 2
	s.bits = 8
	if r.flag() {
		s.bits = 10
		if profile == professional && r.flag() {
			s.bits = 12
		}
	}
	s.isGray = profile != high && r.flag()
	if r.flag() {
		s.readCodePoints(r)
	}
	isPlainRGB := !s.isGray && s.points.Primaries == srgbPrimaries && s.points.Transfer == srgbTransfer && s.points.Matrix == identityMatrix
	s.points.FullRange = isPlainRGB || r.flag()
}
