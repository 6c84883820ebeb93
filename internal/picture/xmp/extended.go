package xmp

import (
	"crypto/md5" //nolint:gosec // the format names its packets by it
	"fmt"
	"slices"
)

// A JPEG segment is too small for some packets. The rest goes in an extended packet, which
// the main one names by its digest (XMP Specification, part 3, section 1.1.3.1).

// Pointer is the property that names the extended packet.
var Pointer = Target{Space: Namespace{"xmpNote", "http://ns.adobe.com/xmp/note/"}, Name: "HasExtendedXMP"}

// GUID is the name of an extended packet.
func GUID(extended []byte) string {
	return fmt.Sprintf("%X", md5.Sum(extended)) //nolint:gosec // as above
}

// Merge adds the properties of another packet, as it was parsed.
func (p *Packet) Merge(other *Packet) {
	for _, d := range other.descriptions {
		p.added = append(p.added, other.data[d.start:d.nameEnd]...)
		for _, b := range d.inherited {
			p.added = append(p.added, b.of(other.data)...)
		}
		p.added = append(p.added, other.data[d.nameEnd:d.end]...)
	}
}

// Split fits a packet with no Pointer in so many bytes. If dropping its padding is not
// enough, its largest properties go to an extended packet.
func Split(data []byte, room int) (main, extended []byte, err error) {
	whole, err := Parse(data)
	if err != nil {
		return nil, nil, err
	}
	bare := &Packet{}
	bare.Merge(whole)
	if data = bare.Bytes(); len(data) <= room {
		return data, nil, nil
	}
	first, _ := Parse(data) // which was made of parts that parsed
	second, _ := Parse(data)
	bySize := make([]int, len(first.Properties))
	for i := range bySize {
		bySize[i] = i
	}
	size := func(i int) int { return len(first.Properties[i].whole.of(data)) }
	slices.SortStableFunc(bySize, func(a, b int) int { return size(b) - size(a) })
	const pointerRoom = 512
	excess := len(data) + pointerRoom - room
	for _, i := range bySize {
		if excess > 0 {
			first.Remove(first.Properties[i])
			excess -= size(i)
		} else {
			second.Remove(second.Properties[i])
		}
	}
	if excess > 0 { // its empty descriptions alone are too large
		first = &Packet{}
	}
	extended = second.Bytes()
	extended = extended[len(packetStart) : len(extended)-len(packetEnd)]
	first.Add(Pointer, GUID(extended))
	return first.Bytes(), extended, nil
}
