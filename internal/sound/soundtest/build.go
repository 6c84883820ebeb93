package soundtest

import (
	"encoding/binary"
	"fmt"
	"slices"
)

// The builders take names and contents in turn, and share no code with the formats.

func chunks(order binary.AppendByteOrder, parts []string) (data []byte) {
	for pair := range slices.Chunk(parts, 2) {
		data = append(order.AppendUint32(append(data, pair[0]...), uint32(len(pair[1]))), pair[1]...)
		data = append(data, make([]byte, len(pair[1])%2)...)
	}
	return data
}

// List is the content of a WAV's LIST chunk.
func List(kind string, parts ...string) string {
	return kind + string(chunks(binary.LittleEndian, parts))
}

// RIFF is a WAV file.
func RIFF(parts ...string) []byte {
	return chunks(binary.LittleEndian, []string{"RIFF", List("WAVE", parts...)})
}

// RIFX is a big-endian WAV file.
func RIFX(parts ...string) []byte {
	return chunks(binary.BigEndian, []string{"RIFX", "WAVE" + string(chunks(binary.BigEndian, parts))})
}

// FORM is an AIFF file.
func FORM(parts ...string) []byte {
	return chunks(binary.BigEndian, []string{"FORM", "AIFF" + string(chunks(binary.BigEndian, parts))})
}

// MonoFormat is the fmt chunk of 16 bits at 44.1 kHz.
const MonoFormat = "\x01\x00\x01\x00\x44\xAC\x00\x00\x88\x58\x01\x00\x02\x00\x10\x00"

// Common is the COMM chunk of 16 bits at 44.1 kHz.
func Common(channels, frames uint32) string {
	return BE(channels)[2:] + BE(frames) + "\x00\x10\x40\x0E\xAC\x44\x00\x00\x00\x00\x00\x00"
}

// LE packs little-endian words.
func LE(words ...uint32) string {
	data, _ := binary.Append(nil, binary.LittleEndian, words) // their size is fixed
	return string(data)
}

// BE packs big-endian words.
func BE(words ...uint32) string {
	data, _ := binary.Append(nil, binary.BigEndian, words) // their size is fixed
	return string(data)
}

// Padded is the text, and zeros up to the size.
func Padded(text string, size int) string { return text + string(make([]byte, size-len(text))) }

// ID3 is a tag of version 2.3.
func ID3(parts ...string) string {
	var body []byte
	for pair := range slices.Chunk(parts, 2) {
		body = append(body, pair[0]+BE(uint32(len(pair[1])))+"\x00\x00"+pair[1]...)
	}
	n := len(body)
	return "ID3\x03\x00\x00" + string([]byte{byte(n >> 21), byte(n >> 14 & 0x7F), byte(n >> 7 & 0x7F), byte(n & 0x7F)}) + string(body)
}

// ID3v1 is a tag with only a title and an album.
func ID3v1(title, album string) string {
	return Padded(fmt.Sprintf("TAG%-60s%s", title, album), 127) + "\xFF"
}

// APE is a tag with a header and a footer. A value that has a NUL is binary.
func APE(parts ...string) string {
	var items []byte
	for pair := range slices.Chunk(parts, 2) {
		flags := uint32(0)
		if slices.Contains([]byte(pair[1]), 0) {
			flags = 2
		}
		items = append(items, LE(uint32(len(pair[1])), flags)+pair[0]+"\x00"+pair[1]...)
	}
	end := func(flags uint32) string {
		return "APETAGEX" + LE(2000, uint32(len(items)+32), uint32(len(parts)/2), flags, 0, 0)
	}
	return end(0xA0000000) + string(items) + end(0x80000000)
}

// Block is a FLAC metadata block that is not the last.
func Block(kind byte, data string) string { return BE(uint32(kind)<<24|uint32(len(data))) + data }

// Comments is a FLAC block of Vorbis comments.
func Comments(fields ...string) string {
	data := []byte(LE(4) + "test" + LE(uint32(len(fields))))
	for _, field := range fields {
		data = append(data, LE(uint32(len(field)))+field...)
	}
	return Block(4, string(data))
}

// WithBlocks gives a FLAC file other blocks between its stream info and its last block.
func WithBlocks(file []byte, blocks string) []byte {
	const infoEnd = 42
	last := infoEnd
	for file[last]&0x80 == 0 {
		last += 4 + int(binary.BigEndian.Uint32(file[last:])&0xFFFFFF)
	}
	return slices.Concat(file[:infoEnd], []byte(blocks), file[last:])
}

// SilentMP3 is so many frames of mono at 44.1 kHz.
func SilentMP3(frames int) []byte {
	return slices.Repeat([]byte(Padded("\xFF\xFB\x10\xC0", 104)), frames)
}
