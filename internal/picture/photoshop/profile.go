package photoshop

import (
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/picture"
)

// IsProfile reports whether a piece is Photoshop's own copy of the colour profile.
func IsProfile(piece picture.Piece) bool {
	return piece.ID == PieceID && len(piece.Data) >= leastSize && binary.BigEndian.Uint16(piece.Data[4:]) == idProfile
}
