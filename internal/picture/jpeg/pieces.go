package jpeg

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// The IDs of JPEG's pieces, beside photoshop.PieceID.
const (
	segmentID = "segment" // Data is its marker, and then its data
	indexID   = "MPF"     // Data is as for a segment, and the writer corrects it
	trailerID = "trailer" // Stream goes after EOI; Data is its entry in the index, if it has one
)

const (
	thumbnailPrefix  = "JFXX\x00"
	isoGainMapPrefix = "urn:iso:std:iso:ts:21496:-1\x00"
)

// knownSegments are those that no field of Metadata holds, and that are not simply Private.
var knownSegments = []struct {
	marker byte
	prefix string
	kind   picture.Kind
	name   string
}{
	{markerAPP0, thumbnailPrefix, picture.Derived, "a thumbnail"},
	{markerAPP0, jfifPrefix, picture.Seal, "a second JFIF header"},
	{markerAPP0, "AVI1", picture.Seal, "the sizes of a video's frame"},
	{markerAPP2, indexPrefix, picture.Seal, "a second index of pictures"},
	{markerAPP2, isoGainMapPrefix, picture.GainMapIndex, "the mark of a gain map"},
	{markerAPP0 + 8, "SPIFF\x00", picture.Seal, "a SPIFF header"},
	{markerAPP0 + 10, "AROT\x00", picture.GainMapIndex, "a gain map's curve"},
	{markerAPP0 + 12, "Ducky\x00\x01\x00\x04", picture.Hint, "Photoshop's quality"},
	{markerAPP13, "Adobe_CM", picture.Hint, "Photoshop's settings"},
	{markerAPP14, adobePrefix, picture.Seal, "Adobe's note of the coding"},
}

// maxHintSize is a segment with one setting. A larger one has text too.
const maxHintSize = 24

// classifier says what segments are. Some only go on from the one before.
type classifier struct {
	inPreview    bool
	flashPixKind picture.Kind
	boxKinds     map[uint16]picture.Kind // by the number that the segments of one box share
}

func segmentPiece(kind picture.Kind, name string, marker byte, data []byte) picture.Piece {
	return picture.Piece{Kind: kind, Name: name, Home: formatName, ID: segmentID, Data: append([]byte{marker}, data...)}
}

func (c *classifier) classify(marker byte, data []byte) picture.Piece {
	has := func(wanted byte, prefix string) bool {
		return marker == wanted && bytes.HasPrefix(data, []byte(prefix))
	}
	for _, known := range knownSegments {
		if has(known.marker, known.prefix) && (known.kind != picture.Hint || len(data) <= maxHintSize) {
			return segmentPiece(known.kind, known.name, marker, data)
		}
	}
	switch {
	case marker == markerCOM:
		return segmentPiece(picture.Private, "a comment after the pixels", marker, data)
	case isEXIF(marker, data):
		block := exif.Parse(data[len(exifPrefix):])
		block.RemovePreviews()
		return segmentPiece(picture.Private, "EXIF data that comes second or late", marker, append([]byte(exifPrefix), block.Bytes()...))
	case has(markerAPP1, xmpPrefix):
		return segmentPiece(picture.Private, "XMP data that comes second or late", marker, data)
	case has(markerAPP2, "FPXR\x00"):
		return segmentPiece(c.flashPix(data), "the FlashPix data", marker, data)
	case has(markerAPP11, "JP") && len(data) >= boxContentAt:
		return c.box(data)
	case c.isPreview(data):
		return segmentPiece(picture.Derived, "a preview", marker, data)
	}
	return segmentPiece(picture.Private, fmt.Sprintf("the APP%d segment", marker-markerAPP0), marker, data)
}

// isPreview finds the JPEG picture that some cameras spread over segments, after a short name.
func (c *classifier) isPreview(data []byte) bool {
	const longestName, nearlyFull = 16, 60_000
	isPreview := c.inPreview || bytes.Contains(data[:min(len(data), longestName)], []byte(startOfPicture))
	c.inPreview = isPreview && len(data) > nearlyFull && !bytes.HasSuffix(data, []byte{0xFF, markerEOI})
	return isPreview
}

// flashPix goes by the list of contents, which comes first (Exif 2.32, section 4.7.3).
// Cameras keep previews there, and a few a spoken note.
func (c *classifier) flashPix(data []byte) picture.Kind {
	const typeAt, contentsList = 6, 1
	if len(data) > typeAt && data[typeAt] == contentsList {
		names := bytes.ReplaceAll(data, []byte{0}, nil) // which are in UTF-16
		c.flashPixKind = picture.Private
		if !bytes.Contains(names, []byte("Audio")) && (bytes.Contains(names, []byte("Preview")) || bytes.Contains(names, []byte("Screen Nail"))) {
			c.flashPixKind = picture.Derived
		}
	}
	return c.flashPixKind
}

// A part of a box has "JP", the box's number, the part's, and the box's size and type (ISO/IEC 18477-3).
const (
	boxNumberAt  = 2
	boxTypeAt    = 12
	boxContentAt = 16
	boxLabelEnd  = 64
)

func (c *classifier) box(data []byte) picture.Piece {
	if string(data[boxTypeAt:boxContentAt]) != "jumb" { // its layers refine the old coefficients
		return picture.Piece{Kind: picture.OtherPicture, Name: "the layers of JPEG XT"}
	}
	number := binary.BigEndian.Uint16(data[boxNumberAt:])
	if bytes.Contains(data[:min(len(data), boxLabelEnd)], []byte("c2pa")) {
		if c.boxKinds == nil {
			c.boxKinds = map[uint16]picture.Kind{}
		}
		c.boxKinds[number] = picture.Seal
	}
	return segmentPiece(c.boxKinds[number], "the JUMBF data", markerAPP11, data)
}
