package jpeg

import (
	"encoding/binary"
	"slices"
)

// codeBook has, for each token, its bits above a byte with their number, which is at most 24.
type codeBook [tokenRange]uint32

// setRaw enters the tokens that need no table.
func (b *codeBook) setRaw() {
	for t := rawKind; t <= lastToken; t++ {
		m := meaningOf(t)
		b[t] = uint32(m.extra)<<8 | uint32(m.size)
	}
}

// setTable enters the tokens of each symbol that a table has.
func (b *codeBook) setTable(table token, spec *huffmanSpec) {
	spec.eachCode(func(symbol byte, code, length uint32) {
		b[symbolKind|table<<8|token(symbol)] = code<<8 | length
		run, size := uint(symbol>>4), uint32(symbol&15)
		for positive := 1 << size >> 1; positive < 1<<size && fitsToken(positive); positive++ {
			for _, value := range [2]int{positive, -positive} {
				_, extra := magnitude(value)
				b[valueToken(table, run, value)] = (code<<size|uint32(extra))<<8 | (length + size)
			}
		}
	})
}

// packedRange is a power of two above the bytes that a chunk can make.
const packedRange = 4 * chunkTokens

// packed is a chunk's bits, without stuffing. Chunks are packed apart, and then joined.
type packed struct {
	bytes [packedRange + 8]byte
	bits  uint64
}

func (p *packed) pack(tokens []token, book *codeBook) {
	var pending, total uint64 // the last bits so far, and the number of all
	put := func(value, count uint64) {
		at := total >> 3 % packedRange
		pending = pending<<(count&63) | value
		binary.BigEndian.PutUint64(p.bytes[at:], pending<<(-(total&7+count)&63))
		total += count
	}
	two := func(first, second token) (value, count uint64) {
		a, b := uint64(book[first%tokenRange]), uint64(book[second%tokenRange])
		return a>>8<<(b&63) | b>>8, (a + b) & 63
	}
	const room = 64 - 7
	for ; len(tokens) >= 4; tokens = tokens[4:] {
		front, frontCount := two(tokens[0], tokens[1])
		back, backCount := two(tokens[2], tokens[3])
		if frontCount+backCount <= room {
			put(front<<backCount|back, frontCount+backCount)
		} else {
			put(front, frontCount)
			put(back, backCount)
		}
	}
	for _, t := range tokens {
		put(uint64(book[t]>>8), uint64(book[t]&63))
	}
	p.bits = total
}

// joiner makes a scan's data of its chunks, with a 0 after each 0xFF (section B.1.1.5).
type joiner struct {
	pending uint64 // at the top
	count   uint64 // under 8
}

func (j *joiner) join(file []byte, p *packed) []byte {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	data, pending, count := p.bytes[:p.bits/64*8+8], j.pending, j.count&7
	for file = slices.Grow(file, len(data)); len(data) > 8; data = data[8:] {
		next := binary.BigEndian.Uint64(data)
		word := pending | next>>count
		pending = next << 1 << (63 - count)
		if hasFF := (^word-ones)&word&tops != 0; hasFF {
			file = appendStuffed(file, word, 8)
		} else {
			file = binary.BigEndian.AppendUint64(file, word)
		}
	}
	j.pending = pending
	for left := p.bits % 64; left > 0; data = data[1:] {
		taken := min(left, 8)
		file, left = j.put(file, data[0], taken), left-taken
	}
	return file
}

// put adds the top bits of a byte, whose others are 0.
func (j *joiner) put(file []byte, top byte, count uint64) []byte {
	j.pending |= uint64(top) << (56 - j.count)
	if j.count += count; j.count >= 8 {
		file = appendStuffed(file, j.pending, 1)
		j.pending, j.count = j.pending<<8, j.count-8
	}
	return file
}

// pad fills the last byte with ones.
func (j *joiner) pad(file []byte) []byte {
	return j.put(file, 0xFF<<j.count, -j.count&7)
}

// appendStuffed adds so many bytes from the top of a word.
func appendStuffed(file []byte, word uint64, bytes int) []byte {
	for ; bytes > 0; bytes, word = bytes-1, word<<8 {
		if file = append(file, byte(word>>56)); word>>56 == 0xFF {
			file = append(file, 0)
		}
	}
	return file
}
