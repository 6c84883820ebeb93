package jpeg

import (
	"bytes"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/photoshop"
)

// What the segments that we understand start with.
const (
	jfifPrefix        = "JFIF\x00"
	exifPrefix        = "Exif\x00\x00"
	xmpPrefix         = "http://ns.adobe.com/xap/1.0/\x00"
	extendedXMPPrefix = "http://ns.adobe.com/xmp/extension/\x00"
	iccPrefix         = "ICC_PROFILE\x00"
	photoshopPrefix   = "Photoshop 3.0\x00"
	adobePrefix       = "Adobe"
)

const (
	maxSegment = 65533
	// A part of a profile has its number and the count of parts, in a byte each.
	iccPartHeader = 2
	maxICCParts   = 255
	iccPartRoom   = maxSegment - len(iccPrefix) - iccPartHeader
)

// metadataReader gives each application segment and comment its place.
type metadataReader struct {
	tally *picture.Tally
	meta  picture.Metadata
	late  picture.Late
	// isLate says that the frame has been given out, so that no field of meta can change.
	isLate bool

	iccParts   map[byte][]byte
	iccCount   int
	extensions [][]byte // segments of extended XMP
	photoshop  []byte
	others     classifier
	index      *pictureIndex

	hasJFIF, hasAdobe bool
	adobeTransform    byte
}

// add takes a segment whose data starts at this offset in the file.
func (m *metadataReader) add(marker byte, data []byte, at int64) error {
	if err := m.tally.Grow(int64(len(data))); err != nil {
		return err
	}
	if !isPadding(data) && (m.isLate || !m.addToField(marker, data, at)) {
		m.addPiece(m.others.classify(marker, data))
	}
	return nil
}

func (m *metadataReader) addPiece(piece picture.Piece) {
	if m.isLate {
		m.late.Pieces = append(m.late.Pieces, piece)
	} else {
		m.meta.Pieces = append(m.meta.Pieces, piece)
	}
}

// addToField reports whether the segment is one of those that Metadata has a field for.
func (m *metadataReader) addToField(marker byte, data []byte, at int64) bool {
	var rest []byte
	is := func(wanted byte, prefix string, atLeast int) bool {
		rest = data[min(len(prefix), len(data)):]
		return marker == wanted && bytes.HasPrefix(data, []byte(prefix)) && len(rest) >= atLeast
	}
	switch {
	case is(markerAPP0, jfifPrefix, 7):
		m.addJFIF(rest)
	case isEXIF(marker, data):
		return m.addEXIF(data[len(exifPrefix):])
	case is(markerAPP1, xmpPrefix, 0) && (len(m.meta.XMP) == 0 || bytes.Equal(m.meta.XMP, rest)):
		m.meta.XMP = rest
	case is(markerAPP1, extendedXMPPrefix, extensionHeader):
		m.extensions = append(m.extensions, data)
	case is(markerAPP2, iccPrefix, iccPartHeader):
		m.addICC(rest[0], rest[1], rest[iccPartHeader:])
	case is(markerAPP2, indexPrefix, 0) && m.index == nil:
		m.index = parseIndex(rest, at+int64(len(indexPrefix)))
		m.addPiece(m.index.piece(data))
	case is(markerAPP13, photoshopPrefix, 0):
		m.photoshop = append(m.photoshop, rest...)
	case is(markerAPP14, adobePrefix, 7):
		m.hasAdobe, m.adobeTransform = true, rest[6]
	case marker == markerCOM:
		m.meta.Text = append(m.meta.Text, picture.Text{Key: picture.CommentKey, Value: media.Text(data)})
		m.addPiece(segmentPiece(picture.Twin, "a comment", marker, data))
	default:
		return false
	}
	return true
}

// addJFIF reads a version, a unit and two densities. The thumbnail that may follow is never carried.
func (m *metadataReader) addJFIF(data []byte) {
	m.hasJFIF = true
	x := float64(binary.BigEndian.Uint16(data[3:]))
	y := float64(binary.BigEndian.Uint16(data[5:]))
	if unit := picture.Unit(data[2]); unit <= picture.Centimetre && x*y > 0 && (unit != picture.NoUnit || x != y) {
		m.meta.Resolution = picture.Resolution{X: x, Y: y, Unit: unit}
	}
}

// isEXIF takes any byte for the prefix's last, which only pads. Some cameras write 0xFF.
func isEXIF(marker byte, data []byte) bool {
	return marker == markerAPP1 && len(data) >= len(exifPrefix) && bytes.HasPrefix(data, []byte(exifPrefix[:len(exifPrefix)-1]))
}

func (m *metadataReader) addEXIF(block []byte) bool {
	const nearlyFull = maxSegment - 1024
	switch {
	case len(m.meta.EXIF) == 0:
		m.meta.EXIF = block
	case len(m.meta.EXIF) > nearlyFull && exif.Parse(block).IsUnreadable(): // a few cameras go on in a second segment
		m.meta.EXIF = append(m.meta.EXIF, block...)
	default:
		return bytes.Equal(m.meta.EXIF, block)
	}
	return true
}

func (m *metadataReader) addICC(number, count byte, part []byte) {
	if m.iccParts == nil {
		m.iccParts, m.iccCount = map[byte][]byte{}, int(count)
	}
	if earlier, ok := m.iccParts[number]; !ok {
		m.iccParts[number] = part
	} else if !bytes.Equal(earlier, part) {
		m.addPiece(picture.Piece{Name: "a second colour profile"})
	}
}

// finish joins what came in several segments. Whatever is added afterwards is late.
func (m *metadataReader) finish(env *media.Env) picture.Metadata {
	meta := &m.meta
	for _, number := range slices.Sorted(maps.Keys(m.iccParts)) {
		meta.ICC = append(meta.ICC, m.iccParts[number]...)
	}
	if len(m.iccParts) < m.iccCount && icc.IsCutShort(meta.ICC) {
		meta.ICC = nil
		m.addPiece(picture.Piece{Kind: picture.Damaged, Name: "the colour profile, of which a part is missing"})
	}
	block := exif.Parse(meta.EXIF)
	meta.Orientation = block.Tags().Orientation()
	if meta.Resolution.X == 0 {
		meta.Resolution = block.Resolution()
	}
	m.joinExtendedXMP(env)
	m.extensions, m.iccParts = nil, nil
	if len(meta.XMP) > 0 {
		m.addPiece(picture.Piece{Kind: picture.Index, Name: "what the XMP data says of data after the picture", Home: formatName})
	}
	for i, piece := range meta.Pieces {
		if piece.Kind == picture.GainMapIndex && !m.index.mayListGainMap() { // so that no resize could find the map
			meta.Pieces[i].Kind = picture.Index
		}
	}
	var resources []picture.Piece
	meta.IPTC, resources = photoshop.Read(m.photoshop, formatName)
	meta.Pieces = append(meta.Pieces, resources...)
	meta.Late, m.isLate = &m.late, true
	return *meta
}

// isPadding reports bytes that only fill a gap.
func isPadding(data []byte) bool {
	return !slices.ContainsFunc(data, func(b byte) bool { return b != 0 && b != 0xFF && b != ' ' && b != '\r' && b != '\n' })
}
