package jpeg

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/xmp"
)

// A part of extended XMP has the packet's name, its whole size, and the part's offset in it.
const (
	guidSize        = 32
	extensionHeader = guidSize + 4 + 4
)

type extension struct {
	size, offset uint32
	data         []byte
}

// joinExtendedXMP puts together the packet that the main one names.
func (m *metadataReader) joinExtendedXMP(env *media.Env) {
	if m.extensions == nil {
		return
	}
	var guid string
	if packet, err := xmp.Parse(m.meta.XMP); err == nil {
		if pointer := packet.Find(xmp.Pointer.Space, xmp.Pointer.Name); pointer != nil {
			guid = packet.Text(pointer)
		}
	}
	var parts []extension
	size := 0
	for _, segment := range m.extensions {
		data := segment[len(extendedXMPPrefix):]
		if string(data[:guidSize]) != guid {
			m.addPiece(segmentPiece(picture.Private, "extended XMP data that nothing refers to", markerAPP1, segment))
			continue
		}
		size += len(data)
		parts = append(parts, extension{binary.BigEndian.Uint32(data[guidSize:]), binary.BigEndian.Uint32(data[guidSize+4:]), data[extensionHeader:]})
	}
	if parts == nil {
		return
	}
	slices.SortStableFunc(parts, func(a, b extension) int { return cmp.Compare(a.offset, b.offset) })
	whole := make([]byte, 0, min(int(parts[0].size), size))
	for _, part := range parts {
		if int(part.offset) == len(whole) {
			whole = append(whole, part.data...)
		}
	}
	if len(whole) != int(parts[0].size) {
		m.addPiece(picture.Piece{Kind: picture.Damaged, Name: "the extended XMP data, of which a part is missing"})
		return
	}
	if !bytes.EqualFold([]byte(xmp.GUID(whole)), []byte(guid)) {
		env.Warn("the extended XMP data does not match its checksum")
	}
	m.meta.ExtendedXMP = xmp.Plain(whole)
}

func appendExtendedXMP(file, packet []byte) []byte {
	if len(packet) == 0 {
		return file
	}
	header := binary.BigEndian.AppendUint32([]byte(extendedXMPPrefix+xmp.GUID(packet)), uint32(len(packet)))
	file = slices.Grow(file, len(packet)+len(packet)/256) // with the headers of its parts
	offset := 0
	for part := range slices.Chunk(packet, maxSegment-len(extendedXMPPrefix)-extensionHeader) {
		file = appendSegment(file, markerAPP1, header, binary.BigEndian.AppendUint32(nil, uint32(offset)), part)
		offset += len(part)
	}
	return file
}
