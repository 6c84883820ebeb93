package id3

import (
	"bytes"
	"compress/zlib"
	"io"
	"math"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

type frame struct {
	id             string
	status, format byte   // its flags
	stored         []byte // as in the tag
	body           []byte // nil if it is encrypted, or cannot be unpacked
}

func newFrame(id string, body []byte) frame { return frame{id: id, stored: body, body: body} }

// name is the ID without the padding that some taggers give one of version 2.2 in a later tag.
func (f frame) name() string { return strings.TrimRight(f.id, " \x00") }

// The format flags of versions 2.3 and 2.4.
const (
	v3Compressed, v3Encrypted, v3Grouped = 0x80, 0x40, 0x20

	v4Grouped, v4Compressed, v4Encrypted = 0x40, 0x08, 0x04
	v4Unsynchronised, v4HasLength        = 0x02, 0x01
)

func frameHeaderSize(version byte) int {
	if version == 2 {
		return 6
	}
	return 10
}

func isFrameID(id []byte) bool {
	for i, b := range id {
		isFiller := i == 3 && (b == ' ' || b == 0)
		if !isFiller && (b < 'A' || b > 'Z') && (b < 'a' || b > 'z') && (b < '0' || b > '9') {
			return false
		}
	}
	return true
}

// cutFrame takes the frame that starts data, if one does.
func cutFrame(data []byte, version byte, plainSize bool) (f frame, rest []byte, ok bool) {
	start := frameHeaderSize(version)
	if len(data) < start {
		return frame{}, data, false
	}
	id, size := data[:4], int64(be.Uint32(data[start-6:]))
	switch {
	case version == 2:
		id, size = data[:3], int64(be.Uint32(data[2:])&0xFFFFFF)
	case plainSize:
	case size&0x80808080 != 0:
		size = math.MaxInt64
	default:
		size = int64(syncsafe(data[4:]))
	}
	if !isFrameID(id) || size > int64(len(data)-start) {
		return frame{}, data, false
	}
	f = frame{id: string(id), stored: data[start:][:size]}
	if version > 2 {
		f.status, f.format = data[8], data[9]
	}
	return f, data[start:][size:], true
}

// hasPlainSizes tells the tags of version 2.4 whose sizes are written as in 2.3, as iTunes
// once did, by which reading leads further.
func hasPlainSizes(data []byte) bool {
	reach := func(plainSize bool) (frames int) {
		_, rest, ok := cutFrame(data, 4, plainSize)
		for ; ok; frames++ {
			_, rest, ok = cutFrame(rest, 4, plainSize)
		}
		if isPadding(rest) {
			return math.MaxInt
		}
		return frames
	}
	return reach(true) > reach(false)
}

// splitFrames reads the frames of a tag, or those inside a chapter.
func splitFrames(data []byte, version byte, unsynchronised bool, tally *sound.Tally) contents {
	c := contents{version: version, rest: data}
	plainSizes := version < 4 || hasPlainSizes(data)
	for {
		f, rest, ok := cutFrame(c.rest, version, plainSizes)
		if !ok {
			return c
		}
		if version == 4 && unsynchronised {
			f.format |= v4Unsynchronised
		}
		data, inflatedSize := f.unwrap(version)
		textBytes := inflatedSize
		if f.isText() {
			textBytes = max(textBytes, len(data))
		}
		if !tally.Admit(sound.TagItem, textBytes) {
			return c
		}
		if f.body = data; inflatedSize > 0 {
			f.body = inflate(data, inflatedSize)
		}
		c.frames, c.rest = append(c.frames, f), rest
	}
}

// isText holds for text, links, comments, lyrics, people and the like.
func (f frame) isText() bool {
	const initials = "TWCUIM"
	return f.id != "CHAP" && strings.IndexByte(initials, f.id[0]) >= 0 || f.id == "GRP1"
}

// unwrap returns what follows the fields that the flags add, or nil if that cannot be read.
// The size is 0 unless it is compressed.
func (f frame) unwrap(version byte) (data []byte, inflatedSize int) {
	const bestRatio = 1032 // of deflate
	data = f.stored
	take := func(flag byte, n int) (field [4]byte) {
		if f.format&flag != 0 {
			data = data[copy(field[:n], data):]
		}
		return field
	}
	var size int64
	var isCompressed, isEncrypted bool
	if version == 3 {
		isCompressed, isEncrypted = f.format&v3Compressed != 0, f.format&v3Encrypted != 0
		field := take(v3Compressed, 4)
		size = int64(be.Uint32(field[:]))
		take(v3Grouped, 1)
	} else {
		isCompressed, isEncrypted = f.format&v4Compressed != 0, f.format&v4Encrypted != 0
		if f.format&v4Unsynchronised != 0 && len(data) > 0 {
			data = resynchronise(data)
		}
		take(v4Grouped, 1)
		field := take(v4HasLength, 4)
		size = int64(syncsafe(field[:]))
	}
	switch {
	case isEncrypted, isCompressed && (size == 0 || size > min(bestRatio*int64(len(data)), media.MaxMetadata)):
		return nil, 0
	case isCompressed:
		return data, int(size)
	}
	return data, 0
}

// inflate returns nil unless the data is whole, and no longer than stated.
func inflate(data []byte, size int) []byte {
	stream, err := zlib.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil
	}
	body := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := body.ReadFrom(io.LimitReader(stream, int64(size)+1)); err != nil || body.Len() > size {
		return nil
	}
	return body.Bytes()
}

func (f frame) appendTo(tag []byte, version byte) []byte {
	tag = append(tag, f.id...)
	switch size := len(f.stored); version {
	case 2:
		tag = append(tag, byte(size>>16), byte(size>>8), byte(size))
	case 3:
		tag = append(be.AppendUint32(tag, uint32(size)), f.status, f.format)
	default:
		tag = append(appendSyncsafe(tag, size), f.status, f.format)
	}
	return append(tag, f.stored...)
}
