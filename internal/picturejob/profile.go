package picturejob

import (
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// hadInks reports whether the reader made RGB of CMYK by the plain formula.
func hadInks(meta *picture.Metadata) bool {
	return slices.ContainsFunc(meta.Pieces, func(piece picture.Piece) bool { return piece.Kind == picture.Inks })
}

// sameColours reports whether samples mean the same in two pictures. One that states
// no colour space is taken to be sRGB, as viewers do.
func sameColours(a, b *picture.Metadata) bool { return icc.StatementOf(a).Matches(icc.StatementOf(b)) }

// profileOf is nil for a picture that states nothing, or only that it is sRGB.
func profileOf(meta *picture.Metadata) []byte {
	stated := icc.StatementOf(meta)
	if len(stated.ICC) > 0 || icc.IsSRGB(stated.Colour) {
		return stated.ICC
	}
	return icc.FromColour(stated.Colour, icc.RGB)
}
