// Package id3 reads ID3 tags of versions 1 and 2.2 to 2.4, and writes 2.4.
// MP3, WAV and AIFF files carry them.
package id3

import (
	"bytes"
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/sound"
)

// HeaderSize is how much of a tag Size needs.
const HeaderSize = 10

const (
	tagUnsynchronised = 0x80
	tagExtended       = 0x40
	tagHasFooter      = 0x10
)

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

type frame struct {
	id   string
	body []byte // nil if it is compressed or encrypted
	raw  []byte // with its header
}

func resynchronise(data []byte) []byte { return bytes.ReplaceAll(data, []byte{0xFF, 0}, []byte{0xFF}) }

// frames splits a tag, as far as the Tally allows. Unread is what follows the last frame
// that makes sense, unless that is padding.
func frames(tag []byte, tally *sound.Tally) (found []frame, unread []byte) {
	if Size(tag) == 0 {
		return nil, tag
	}
	version := tag[3]
	flags := tag[5]
	rest := tag[HeaderSize:min(len(tag), HeaderSize+syncsafe(tag[6:]))]
	if flags&tagUnsynchronised != 0 && version < 4 {
		rest = resynchronise(rest)
	}
	if flags&tagExtended != 0 && len(rest) >= 4 {
		rest = rest[min(len(rest), syncsafe(rest)+int(4-version)*4):]
	}
	idSize, headSize := 4, 10
	if version == 2 {
		idSize, headSize = 3, 6
	}
	for len(rest) >= headSize && rest[0] != 0 {
		var size int
		switch version {
		case 2:
			size = int(binary.BigEndian.Uint32(rest[2:]) & 0xFFFFFF)
		case 3:
			size = int(binary.BigEndian.Uint32(rest[4:]))
		default:
			size = syncsafe(rest[4:])
		}
		if size > len(rest)-headSize {
			break
		}
		textBytes := 0
		if first := rest[0]; first == 'T' || first == 'C' || first == 'U' { // text, comments and lyrics
			textBytes = size
		}
		if !tally.Admit(sound.TagItem, textBytes) {
			break
		}
		f := frame{string(rest[:idSize]), rest[headSize : headSize+size], rest[:headSize+size]}
		switch {
		case version == 3 && rest[9] != 0, version == 4 && rest[9]&^3 != 0:
			f.body = nil
		case version == 4:
			f.body = f.body[min(size, int(rest[9]&1)*4):]
			if rest[9]&2 != 0 || flags&tagUnsynchronised != 0 {
				f.body = resynchronise(f.body)
			}
		}
		found, rest = append(found, f), rest[len(f.raw):]
	}
	if len(bytes.TrimLeft(rest, "\x00")) == 0 {
		rest = nil
	}
	return found, rest
}

func wrap(version, flags byte, body []byte) []byte {
	return append(appendSyncsafe([]byte{'I', 'D', '3', version, 0, flags}, len(body)), body...)
}
