package id3

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/satkit-go/satkit/internal/sound"
)

// The encodings of text.
const (
	encodingLatin1 = iota
	encodingUTF16
	encodingUTF16BE
	encodingUTF8
)

// fields reads a frame's strings in turn.
type fields struct {
	encoding byte
	rest     []byte
	order    binary.ByteOrder // of the last mark, which some taggers give only the first string
}

// fieldsOf takes a body that starts with its encoding.
func fieldsOf(body []byte) *fields {
	if len(body) == 0 {
		return &fields{}
	}
	return &fields{encoding: body[0], rest: body[1:]}
}

func (f *fields) take(n int) (taken []byte) {
	n = min(n, len(f.rest))
	taken, f.rest = f.rest[:n], f.rest[n:]
	return taken
}

// latin1 reads a string to which the frame's encoding does not apply.
func (f *fields) latin1() string {
	var text []byte
	text, f.rest, _ = bytes.Cut(f.rest, []byte{0})
	return sound.DecodeText(text)
}

func (f *fields) text() string {
	if f.encoding != encodingUTF16 && f.encoding != encodingUTF16BE {
		return f.latin1()
	}
	end := 0
	for end+1 < len(f.rest) && f.rest[end]|f.rest[end+1] != 0 {
		end += 2
	}
	data := f.take(end + 2)[:end]
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		f.order, data = binary.LittleEndian, data[2:]
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		f.order, data = be, data[2:]
	case f.order == nil && len(data) > 0:
		f.order = f.guessOrder(data)
	}
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = f.order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// guessOrder goes by the zeros of ASCII. The taggers that leave out the mark ran on Windows.
func (f *fields) guessOrder(data []byte) binary.ByteOrder {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if f.encoding == encodingUTF16BE || zeros[0] > zeros[1] {
		return be
	}
	return binary.LittleEndian
}

// encode returns a body: the encoding, bytes to which that does not apply, and the strings.
// Only version 2.4 has UTF-8.
func encode(version byte, plain string, texts ...string) []byte {
	joined := strings.Join(texts, "\x00")
	if version == 4 {
		return append([]byte{encodingUTF8}, plain+joined...)
	}
	if !strings.ContainsFunc(joined, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return append([]byte{encodingLatin1}, plain+joined...)
	}
	const mark = "\uFEFF"
	body := append([]byte{encodingUTF16}, plain...)
	for _, unit := range utf16.Encode([]rune(mark + strings.Join(texts, "\x00"+mark))) {
		body = binary.LittleEndian.AppendUint16(body, unit)
	}
	return body
}
