package jpeg

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// What the segments that we understand start with.
const (
	jfifPrefix      = "JFIF\x00"
	exifPrefix      = "Exif\x00\x00"
	xmpPrefix       = "http://ns.adobe.com/xap/1.0/\x00"
	iccPrefix       = "ICC_PROFILE\x00"
	photoshopPrefix = "Photoshop 3.0\x00"
	iptcResource    = "8BIM\x04\x04"

	maxSegment = 65533
)

type segment struct {
	marker byte
	data   []byte
}

// native is how a source was coded, and the segments that only JPEG can hold.
type native struct {
	quant       [3]quantTable
	subsampling int
	segments    []segment // comments and Photoshop's resources too, byte for byte
}

func (n *native) Stripped() picture.Native {
	return &native{quant: n.quant, subsampling: n.subsampling}
}

type metadataReader struct {
	env       *media.Env
	meta      picture.Metadata
	segments  []segment
	icc       map[byte][]byte
	photoshop []byte
	size      int64

	hasJFIF, hasAdobe, hasMPF bool
	adobeTransform            byte
}

func (m *metadataReader) add(marker byte, data []byte) error {
	m.size += int64(len(data)) + 32
	var rest []byte
	is := func(wanted byte, prefix string, atLeast int) bool {
		rest = data[min(len(prefix), len(data)):]
		return marker == wanted && bytes.HasPrefix(data, []byte(prefix)) && len(rest) >= atLeast
	}
	switch {
	case is(markerAPP0, jfifPrefix, 7):
		m.hasJFIF = true
		x := float64(binary.BigEndian.Uint16(rest[3:]))
		y := float64(binary.BigEndian.Uint16(rest[5:]))
		if unit := picture.Unit(rest[2]); unit <= picture.Centimetre && x*y > 0 && (unit != picture.NoUnit || x != y) {
			m.meta.Resolution = picture.Resolution{X: x, Y: y, Unit: unit}
		}
	case is(markerAPP1, exifPrefix, 1) && m.meta.EXIF == nil:
		m.meta.EXIF, m.meta.Orientation = rest, exif.Orientation(rest)
	case is(markerAPP1, xmpPrefix, 1) && m.meta.XMP == nil:
		m.meta.XMP = rest
	case is(markerAPP2, iccPrefix, 2):
		if m.icc == nil {
			m.icc = map[byte][]byte{}
		}
		m.icc[rest[0]] = rest[2:]
	case is(markerAPP14, "Adobe", 7):
		m.hasAdobe, m.adobeTransform = true, rest[6]
	case is(markerAPP2, "MPF\x00", 0):
		m.hasMPF = true
		m.env.Warn("only the first picture of a multi-picture file is kept; its index (MPF) is dropped")
	case is(markerAPP11, "JP", 0) && bytes.Contains(data[:min(len(data), 32)], []byte("jumb")):
		m.env.Warn("content credentials (JUMBF) are dropped, because they vouch for the old bytes")
	case is(markerAPP0, "JFXX\x00", 0), is(markerAPP0, "AVI1", 0): // an old thumbnail; a video frame's mark
	default:
		if is(markerAPP13, photoshopPrefix, 0) {
			m.photoshop = append(m.photoshop, rest...)
		} else if marker == markerCOM {
			m.meta.Text = append(m.meta.Text, picture.Text{Key: picture.CommentKey, Value: media.Text(data)})
		}
		m.segments = append(m.segments, segment{marker, data})
	}
	return media.CheckMetadata(m.size)
}

func (m *metadataReader) finish(coding *native) picture.Metadata {
	meta := m.meta
	for _, number := range slices.Sorted(maps.Keys(m.icc)) {
		meta.ICC = append(meta.ICC, m.icc[number]...)
	}
	coding.segments, meta.Native, meta.IPTC = m.segments, coding, findIPTC(m.photoshop)
	return meta
}

// findIPTC walks Photoshop's resources: a signature, an id, a padded name, a size, padded data.
func findIPTC(resources []byte) []byte {
	for len(resources) >= 12 {
		start := 6 + (int(resources[6])+2)&^1 + 4
		if start > len(resources) {
			break
		}
		end := int64(start) + int64(binary.BigEndian.Uint32(resources[start-4:]))
		if end > int64(len(resources)) {
			break
		}
		if bytes.HasPrefix(resources, []byte(iptcResource)) {
			return resources[start:end]
		}
		resources = resources[min(int(end+end%2), len(resources)):]
	}
	return nil
}

func appendSegment(file []byte, marker byte, parts ...[]byte) []byte {
	data := slices.Concat(parts...)
	return append(binary.BigEndian.AppendUint16(append(file, 0xFF, marker), uint16(len(data)+2)), data...)
}

func appendMetadata(env *media.Env, file []byte, meta picture.Metadata) []byte {
	if meta.EXIF == nil || meta.Resolution.X > 0 {
		jfif := []byte{1, 1, byte(meta.Resolution.Unit)}
		x, y := meta.Resolution.X, meta.Resolution.Y
		if meta.Resolution.Unit == picture.Centimetre && (x != math.Trunc(x) || y != math.Trunc(y)) {
			jfif[2] = byte(picture.Inch) // whole numbers of these are finer
			x, y = meta.Resolution.PerInch()
		}
		for _, density := range []float64{x, y} {
			jfif = binary.BigEndian.AppendUint16(jfif, uint16(min(max(math.Round(density), 1), 65535)))
		}
		file = appendSegment(file, markerAPP0, []byte(jfifPrefix), jfif, []byte{0, 0})
	}
	if len(exifPrefix)+len(meta.EXIF) > maxSegment {
		env.Warn("the EXIF data is too large for JPEG, and is dropped but for the orientation")
		meta.EXIF = exif.WithOrientation(nil, meta.Orientation)
	}
	if len(meta.EXIF) > 0 {
		file = appendSegment(file, markerAPP1, []byte(exifPrefix), meta.EXIF)
	}
	if len(xmpPrefix)+len(meta.XMP) > maxSegment {
		env.Warn("the XMP data is too large for JPEG, and is dropped")
	} else if len(meta.XMP) > 0 {
		file = appendSegment(file, markerAPP1, []byte(xmpPrefix), meta.XMP)
	}
	if parts := slices.Collect(slices.Chunk(meta.ICC, maxSegment-len(iccPrefix)-2)); len(parts) > 255 {
		env.Warn("the colour profile is too large for JPEG, and is dropped")
	} else {
		for i, part := range parts {
			file = appendSegment(file, markerAPP2, []byte(iccPrefix), []byte{byte(i + 1), byte(len(parts))}, part)
		}
	}
	for _, s := range otherSegments(meta) {
		file = appendSegment(file, s.marker, s.data)
	}
	return file
}

func otherSegments(meta picture.Metadata) (segments []segment) {
	if own, ok := meta.Native.(*native); ok {
		return own.segments
	}
	if len(meta.IPTC) > 0 {
		header := binary.BigEndian.AppendUint32([]byte(iptcResource+"\x00\x00"), uint32(len(meta.IPTC)))
		for part := range slices.Chunk(slices.Concat(header, meta.IPTC, make([]byte, len(meta.IPTC)%2)), maxSegment-len(photoshopPrefix)) {
			segments = append(segments, segment{markerAPP13, append([]byte(photoshopPrefix), part...)})
		}
	}
	for _, text := range meta.Text {
		for part := range slices.Chunk([]byte(text.AsComment()), maxSegment) {
			segments = append(segments, segment{markerCOM, part})
		}
	}
	return segments
}
