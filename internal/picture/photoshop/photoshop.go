// Package photoshop reads and writes Photoshop's image resources, which JPEG, TIFF and
// PNG's raw profiles carry. It says what each is, and decides nothing.
package photoshop

import (
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

// PieceID is the ID of the pieces that Read gives. The Data of each is one whole resource.
const PieceID = "8BIM"

// Resource numbers, from "Image Resource IDs" in the Photoshop File Formats Specification.
const (
	idCaption      = 1008
	idIPTC         = 1028
	idOldThumbnail = 1033
	idCopyrighted  = 1034
	idURL          = 1035
	idThumbnail    = 1036
	idProfile      = 1039
	idEXIF1        = 1058
	idEXIF3        = 1059
	idXMP          = 1060
	idFirstPath    = 2000
	idClippingPath = 2999
)

// A resource is a signature, a number, a name padded to an even size, a size, and padded data.
const (
	nameAt    = 6
	sizeBytes = 4
	leastSize = nameAt + 2 + sizeBytes
)

// maxResources is far above the 1,000 paths and 200 settings that Photoshop can store.
const maxResources = 1 << 16

var signatures = []string{"8BIM", "PHUT", "AgHg", "DCSR", "MeSa"}

// Read returns the IPTC records, and a piece with this Home for every other resource.
func Read(resources []byte, home string) (iptc []byte, pieces []picture.Piece) {
	for slices.ContainsFunc(resources, func(b byte) bool { return b != 0 }) {
		whole, data, ok := first(resources)
		if !ok || len(pieces) == maxResources {
			return iptc, append(pieces, picture.Piece{Kind: picture.Damaged, Name: "some of Photoshop's resources"})
		}
		resources = resources[len(whole):]
		id := binary.BigEndian.Uint16(whole[4:])
		if id == idIPTC && iptc == nil {
			iptc = data
			continue
		}
		kind, name := describe(id, data)
		pieces = append(pieces, picture.Piece{Kind: kind, Name: name, Home: home, ID: PieceID, Data: whole})
	}
	return iptc, pieces
}

func first(resources []byte) (whole, data []byte, ok bool) {
	if len(resources) < leastSize || !slices.Contains(signatures, string(resources[:4])) {
		return nil, nil, false
	}
	start := nameAt + even(1+int(resources[nameAt])) + sizeBytes
	if start > len(resources) {
		return nil, nil, false
	}
	size := int64(binary.BigEndian.Uint32(resources[start-sizeBytes:]))
	if size > int64(len(resources)-start) {
		return nil, nil, false
	}
	end := start + int(size)
	return resources[:min(even(end), len(resources))], resources[start:end], true
}

func even(n int) int { return n + n%2 }

func describe(id uint16, data []byte) (picture.Kind, string) {
	switch {
	case id == idThumbnail || id == idOldThumbnail:
		return picture.Derived, "Photoshop's thumbnail"
	case id == idEXIF1 || id == idEXIF3 || id == idXMP: // which may hide thumbnails and sizes
		return picture.Derived, "Photoshop's copy of the metadata"
	case id >= idFirstPath && id <= idClippingPath:
		return picture.Outline, "Photoshop's paths"
	case id == idCopyrighted && slices.Equal(data, []byte{0}):
	case id == idIPTC || id == idCaption || id == idCopyrighted || id == idURL || id == idProfile:
		return picture.Private, "Photoshop's resources"
	}
	return picture.Hint, "Photoshop's settings"
}

// Write joins IPTC records and the pieces that Read gave into resources. It passes over other pieces.
func Write(iptc []byte, pieces []picture.Piece) (resources []byte) {
	if len(iptc) > 0 {
		resources = binary.BigEndian.AppendUint16([]byte(signatures[0]), idIPTC)
		resources = binary.BigEndian.AppendUint32(append(resources, 0, 0), uint32(len(iptc)))
		resources = padded(append(resources, iptc...))
	}
	for _, piece := range pieces {
		if piece.ID == PieceID {
			resources = padded(append(resources, piece.Data...))
		}
	}
	return resources
}

func padded(data []byte) []byte { return append(data, make([]byte, len(data)%2)...) }
