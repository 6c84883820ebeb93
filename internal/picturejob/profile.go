package picturejob

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// From ICC.1:2022, sections 7.2 and 7.3.
const (
	profileHeaderBytes = 128
	profileEntryBytes  = 12
)

// hadInks reports whether the reader made RGB of CMYK.
func hadInks(meta *picture.Metadata) bool {
	return slices.ContainsFunc(meta.Pieces, func(piece picture.Piece) bool { return piece.Kind == picture.Inks })
}

// sameColours reports whether samples mean the same in two pictures. One that states
// no colour space is taken to be sRGB, as viewers do.
func sameColours(a, b *picture.Metadata) bool {
	first, second := profileOf(a), profileOf(b)
	return bytes.Equal(first, second) || isSRGB(first) && isSRGB(second)
}

// profileOf is nil for a picture that states nothing, or only that it is sRGB.
func profileOf(meta *picture.Metadata) []byte {
	if len(meta.ICC) > 0 || icc.IsSRGB(meta.Colour) {
		return meta.ICC
	}
	return icc.FromColour(meta.Colour, icc.RGB)
}

// isSRGB knows the many profiles of sRGB by their red and green, and by a curve
// that is not a straight line.
func isSRGB(profile []byte) bool {
	if len(profile) == 0 {
		return true
	}
	// The X of a primary is at byte 8 of its tag, with 16 fraction bits (section 10.31).
	hasX := func(name string, x float64) bool {
		tag := profileTag(profile, name)
		if len(tag) < 12 {
			return false
		}
		found := float64(binary.BigEndian.Uint32(tag[8:])) / (1 << 16)
		return max(found-x, x-found) < 0.002
	}
	return hasX("rXYZ", 0.4361) && hasX("gXYZ", 0.3851) && !isPlainPower(profileTag(profile, "gTRC"))
}

// isPlainPower finds a curve that is one exponent, or none (sections 10.6 and 10.18).
// That of sRGB has a straight part too.
func isPlainPower(curve []byte) bool {
	if len(curve) < 12 {
		return true
	}
	if bytes.HasPrefix(curve, []byte("para")) {
		return binary.BigEndian.Uint16(curve[8:]) == 0 // the type of function
	}
	return binary.BigEndian.Uint32(curve[8:]) <= 2 // the number of points
}

// profileTag returns the bytes from a tag's start on, or nil.
func profileTag(profile []byte, name string) []byte {
	if len(profile) < profileHeaderBytes+4 {
		return nil
	}
	table := profile[profileHeaderBytes+4:]
	count := min(int64(binary.BigEndian.Uint32(profile[profileHeaderBytes:])), int64(len(table)/profileEntryBytes))
	for entry := range slices.Chunk(table[:count*profileEntryBytes], profileEntryBytes) {
		if at := int64(binary.BigEndian.Uint32(entry[4:])); string(entry[:4]) == name && at < int64(len(profile)) {
			return profile[at:]
		}
	}
	return nil
}
