// Package id3 reads ID3 tags of versions 1 and 2.2 to 2.4, and writes 2.4 or 2.3.
// MP3, WAV and AIFF files carry them.
package id3

import (
	"bytes"
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/sound"
)

// HeaderSize is how much of a tag Size needs, and the length of a footer.
const HeaderSize = 10

const (
	tagUnsynchronised = 0x80
	tagExtended       = 0x40 // in version 2.2, compressed in a way that was never defined
	tagHasFooter      = 0x10

	footerMark = "3DI"
)

var be = binary.BigEndian

func syncsafe(data []byte) int {
	return int(data[0]&0x7F)<<21 | int(data[1]&0x7F)<<14 | int(data[2]&0x7F)<<7 | int(data[3]&0x7F)
}

func appendSyncsafe(data []byte, n int) []byte {
	return append(data, byte(n>>21&0x7F), byte(n>>14&0x7F), byte(n>>7&0x7F), byte(n&0x7F))
}

// Size is the whole length of the version 2 tag that starts head, or 0 if none does.
func Size(head []byte) int {
	if len(head) < HeaderSize || string(head[:3]) != "ID3" || head[3] < 2 || head[3] > 4 {
		return 0
	}
	if head[3] == 4 && head[5]&tagHasFooter != 0 {
		return 2*HeaderSize + syncsafe(head[6:])
	}
	return HeaderSize + syncsafe(head[6:])
}

// SizeByFooter is the whole length of the tag that ends with this footer, or 0 if it is none.
func SizeByFooter(footer []byte) int {
	if len(footer) != HeaderSize || !bytes.HasPrefix(footer, []byte(footerMark)) {
		return 0
	}
	return 2*HeaderSize + syncsafe(footer[6:])
}

func resynchronise(data []byte) []byte { return bytes.ReplaceAll(data, []byte{0xFF, 0}, []byte{0xFF}) }

// contents is a version 2 tag taken apart.
type contents struct {
	version   byte
	hasFooter bool
	frames    []frame
	rest      []byte // padding, or what follows the last frame that makes sense
}

func (c contents) isDamaged() bool { return !isPadding(c.rest) }

func isPadding(data []byte) bool { return len(bytes.TrimLeft(data, "\x00")) == 0 }

// split takes a tag apart, as far as the Tally allows.
func split(tag []byte, tally *sound.Tally) contents {
	if Size(tag) == 0 {
		return contents{rest: tag}
	}
	version, flags := tag[3], tag[5]
	body := tag[HeaderSize:min(len(tag), HeaderSize+syncsafe(tag[6:]))]
	if flags&tagUnsynchronised != 0 && version < 4 {
		body = resynchronise(body)
	}
	switch {
	case flags&tagExtended == 0:
	case version == 2:
		return contents{version: version, rest: body}
	case len(body) < 4 || isFrameID(body[:4]): // some taggers set the flag and write no such header
	case version == 3:
		body = body[min(int64(len(body)), 4+int64(be.Uint32(body))):]
	default:
		body = body[min(len(body), syncsafe(body)):]
	}
	c := splitFrames(body, version, flags&tagUnsynchronised != 0, tally)
	c.hasFooter = version == 4 && flags&tagHasFooter != 0
	return c
}

// size leaves out any footer.
func (c contents) size() int {
	size := HeaderSize + len(c.rest)
	for _, f := range c.frames {
		size += frameHeaderSize(c.version) + len(f.stored)
	}
	return size
}

// pack puts a tag together. It has no extended header, whose sum would be untrue.
func (c contents) pack() []byte {
	size := c.size()
	tag := append(make([]byte, 0, size+HeaderSize), 'I', 'D', '3', c.version, 0, 0)
	tag = appendSyncsafe(tag, size-HeaderSize)
	for _, f := range c.frames {
		tag = f.appendTo(tag, c.version)
	}
	tag = append(tag, c.rest...)
	if c.hasFooter {
		tag[5] = tagHasFooter
		tag = append(append(tag, footerMark...), tag[len(footerMark):HeaderSize]...)
	}
	return tag
}
