package jpeg

import (
	"bufio"
	"bytes"
	"encoding/binary"

	"github.com/satkit-go/satkit/internal/media"
)

const (
	windowBytes = 32 << 10
	// reach is more than any block can take: 64 codes of 16 bits, each with 15 more.
	reach = 512
)

// bitReader holds a window of entropy-coded data with its stuffing taken out, so
// that decoding a block needs no check. A block may run past the data's end into
// stale bytes; overrun tells afterwards.
type bitReader struct {
	src    *bufio.Reader
	at     uint // in bits
	end    int
	marker byte  // that ended the data; 0 until then
	err    error // that ended the data
	// sawFill says that the window lacks fill bytes that the file has.
	sawFill bool
	window  [windowBytes + 2*reach]byte
}

// peek returns at least 57 bits, at the top.
func (b *bitReader) peek(at uint) uint64 {
	return binary.BigEndian.Uint64(b.window[at>>3&(windowBytes-1):]) << (at & 7)
}

func (b *bitReader) take(n uint) uint {
	bits := b.peek(b.at) >> 1 >> (63 - n&63)
	b.at += n
	return uint(bits)
}

func (b *bitReader) restart() { b.at, b.end, b.marker = 0, 0, 0 }

// ready comes before each block.
func (b *bitReader) ready() bool { return b.end-int(b.at>>3) >= reach || b.refill() }

func (b *bitReader) overrun() bool { return b.at > uint(b.end)*8 }

func (b *bitReader) refill() bool {
	if b.marker != 0 || b.err != nil || b.overrun() {
		return !b.overrun()
	}
	b.end, b.at = copy(b.window[:], b.window[b.at>>3:b.end]), b.at&7
	const full = windowBytes - 2*reach
	for b.end < full && b.marker == 0 {
		var last []byte
		if last, b.err = b.src.Peek(2); b.err != nil {
			if len(last) == 1 && last[0] != 0xFF { // the file ends with no marker
				b.end += copy(b.window[b.end:], last)
				_, _ = b.src.Discard(1)
			}
			break
		}
		data, _ := b.src.Peek(min(b.src.Buffered(), full-b.end+1))
		_, _ = b.src.Discard(b.unstuff(data))
	}
	return true
}

// unstuff takes at least two bytes, and returns how many it used.
func (b *bitReader) unstuff(data []byte) (used int) {
	for last := len(data) - 1; used < last; {
		plain := bytes.IndexByte(data[used:last], 0xFF)
		if plain < 0 {
			b.end += copy(b.window[b.end:], data[used:last])
			return last
		}
		b.end += copy(b.window[b.end:], data[used:used+plain+1])
		used += plain + 2
		switch data[used-1] {
		case 0:
		case 0xFF: // a fill byte (section B.1.1.2)
			b.end, used, b.sawFill = b.end-1, used-1, true
		default:
			b.end, b.marker = b.end-1, data[used-1]
			return used
		}
	}
	return used
}

// failure explains why a block could not be decoded.
func (b *bitReader) failure() error {
	switch nearEnd := b.at+16 > uint(b.end)*8; {
	case nearEnd && b.err != nil:
		return media.CutShort("JPEG", b.err)
	case nearEnd:
		return damaged("a scan's data is cut short")
	}
	return damaged("a scan has a code that makes no sense")
}

// finish passes over any spare bytes, and returns the marker after the data.
func (b *bitReader) finish() (byte, error) {
	if b.overrun() {
		return 0, b.failure()
	}
	if b.marker != 0 {
		return b.marker, nil
	}
	marker, _, err := nextMarker(b.src)
	return marker, err
}

// nextMarker passes over stray bytes, as libjpeg does, and counts those that are no padding.
func nextMarker(src *bufio.Reader) (marker byte, stray int, err error) {
	for previous := byte(0); ; {
		current, err := src.ReadByte()
		if err != nil {
			return 0, 0, media.CutShort("JPEG", err)
		}
		if previous == 0xFF && current != 0 && current != 0xFF {
			return current, stray, nil
		}
		if !isPadding([]byte{current}) {
			stray++
		}
		previous = current
	}
}
