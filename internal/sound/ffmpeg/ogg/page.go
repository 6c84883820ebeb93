// Package ogg knows as much of Ogg's pages (RFC 3533) as ffmpeg keeps to itself: the comments
// as they are, and whether the file is whole.
package ogg

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math/bits"
	"slices"
)

// Mark starts every page.
const Mark = "OggS"

// The fields of a page's header, by their offsets.
const (
	flagsAt    = 5
	granuleAt  = 6
	serialAt   = 14
	sequenceAt = 18
	sumAt      = 22
	countAt    = 26
	headerSize = 27

	fullSegment = 255 // a shorter one ends its packet
	maxSegments = 255
	maxPage     = headerSize + maxSegments + maxSegments*fullSegment
)

// The flags.
const (
	continues = 1 << iota
	begins
	ends
)

var le = binary.LittleEndian

// ErrNoPage is for bytes that are not Ogg.
var ErrNoPage = errors.New("no Ogg page is where one should be")

type page []byte

// readPage returns a page that is valid until the next read. The reader must buffer maxPage.
func readPage(from *bufio.Reader) (page, error) {
	head, err := from.Peek(headerSize)
	if start := head[:min(len(head), len(Mark))]; string(start) != Mark[:len(start)] {
		return nil, ErrNoPage
	}
	if err == nil {
		head, err = from.Peek(headerSize + int(head[countAt]))
	}
	if err == nil {
		size := len(head)
		for _, segment := range head[headerSize:] {
			size += int(segment)
		}
		head, err = from.Peek(size)
	}
	if errors.Is(err, io.EOF) && len(head) > 0 {
		return nil, io.ErrUnexpectedEOF
	} else if err != nil {
		return nil, err
	}
	_, err = from.Discard(len(head))
	return head, err
}

func (p page) is(flag byte) bool { return p[flagsAt]&flag != 0 }
func (p page) granule() int64    { return int64(le.Uint64(p[granuleAt:])) }
func (p page) serial() uint32    { return le.Uint32(p[serialAt:]) }
func (p page) sequence() uint32  { return le.Uint32(p[sequenceAt:]) }
func (p page) segments() []byte  { return p[headerSize:][:p[countAt]] }
func (p page) body() []byte      { return p[headerSize+int(p[countAt]):] }

// seal numbers the page and sums it. Ogg's CRC is IEEE's with every bit order reversed.
func (p page) seal(sequence uint32) {
	le.PutUint32(p[sequenceAt:], sequence)
	le.PutUint32(p[sumAt:], 0)
	mirrored := make([]byte, len(p))
	for i, b := range p {
		mirrored[i] = bits.Reverse8(b)
	}
	le.PutUint32(p[sumAt:], bits.Reverse32(^crc32.Update(^uint32(0), crc32.IEEETable, mirrored)))
}

// packets gathers a stream's packets from its pages.
type packets struct {
	whole   [][]byte
	partial []byte
}

func (k *packets) add(p page) {
	body := p.body()
	for _, size := range p.segments() {
		k.partial, body = append(k.partial, body[:size]...), body[size:]
		if size < fullSegment {
			k.whole, k.partial = append(k.whole, k.partial), nil
		}
	}
}

// paginate gives a header packet pages of its own, which are yet to be sealed.
func paginate(packet []byte, serial uint32) (pages []page) {
	for ended := false; !ended; {
		p := page(slices.Concat([]byte(Mark), make([]byte, headerSize-len(Mark))))
		le.PutUint32(p[serialAt:], serial)
		if len(pages) > 0 {
			p[flagsAt] = continues
		}
		size := 0
		for ; !ended && p[countAt] < maxSegments; p[countAt]++ {
			segment := min(len(packet)-size, fullSegment)
			p, size, ended = append(p, byte(segment)), size+segment, segment < fullSegment
		}
		if !ended {
			le.PutUint64(p[granuleAt:], ^uint64(0)) // no packet ends here
		}
		pages, packet = append(pages, append(p, packet[:size]...)), packet[size:]
	}
	return pages
}
