package jpeg

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// codeBook has an entry for every uint16. A token's has its bits at the top, and in the low
// byte their number, which is at most 23.
type codeBook [1 << 16]uint64

func entryOf(bits uint64, count uint) uint64 { return bits<<1<<(63-count) | uint64(count) }

// setRaw enters the tokens that need no table.
func (b *codeBook) setRaw() {
	for t := rawKind; t <= lastToken; t++ {
		m := meaningOf(t)
		b[t] = entryOf(m.extra, m.size)
	}
}

// setTable enters the tokens of each symbol that a table has.
func (b *codeBook) setTable(table token, spec *huffmanSpec) {
	spec.eachCode(func(symbol byte, code, length uint32) {
		b[symbolKind|table<<8|token(symbol)] = entryOf(uint64(code), uint(length))
		run, size := uint(symbol>>4), uint(symbol&15)
		for positive := 1 << size >> 1; positive < 1<<size && fitsToken(positive); positive++ {
			for _, value := range [2]int{positive, -positive} {
				_, extra := magnitude(value)
				b[valueToken(table, run, value)] = entryOf(uint64(code)<<size|extra, uint(length)+size)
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
	const room = 56 // above the low byte, which the entries' own low bytes spoil
	// Pending has at its top the bits of the unfinished byte at end, and count their number.
	var pending, count, end uint64
	flush := func(total uint64) {
		pending &^= 0xFF
		binary.BigEndian.PutUint64(p.bytes[end%packedRange:][:8], pending)
		pending, count, end = pending<<(total&room), total&7, end+total>>3
	}
	_, _ = book[0], p.bytes[0]
	for i := 0; i < len(tokens); i++ {
		for ; i < len(tokens)-4; i += 4 {
			a, b, c, d := book[tokens[i]], book[tokens[i+1]], book[tokens[i+2]], book[tokens[i+3]]
			afterA := count + a
			afterB := afterA + b
			afterC := afterB + c
			total := (afterC + d) & 0xFF
			if total > room {
				break
			}
			pending |= a>>(count&63) | b>>(afterA&63) | c>>(afterB&63) | d>>(afterC&63)
			flush(total)
		}
		entry := book[tokens[i]]
		pending |= entry >> (count & 63)
		flush((count + entry) & 0xFF)
	}
	p.bits = 8*end + count
}

// joiner makes a scan's data of its chunks, with a 0 after each 0xFF (section B.1.1.5).
type joiner struct {
	pending uint64 // at the top
	count   uint64 // under 8
}

func (j *joiner) join(file []byte, p *packed) []byte {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	data, pending, count := p.bytes[:p.bits/64*8+8], j.pending, j.count&7
	at, room := len(file), slices.Grow(file, 2*len(data))[:len(file)+2*len(data)]
	for ; len(data) > 8; data = data[8:] {
		next := binary.BigEndian.Uint64(data)
		word := pending | next>>count
		pending = next << 1 << (63 - count)
		if hasFF := (^word-ones)&word&tops != 0; !hasFF {
			binary.BigEndian.PutUint64(room[at:at+8], word)
			at += 8
			continue
		}
		for range 8 {
			word = bits.RotateLeft64(word, 8)
			binary.LittleEndian.PutUint16(room[at:at+2], uint16(word&0xFF))
			at += 1 + int(word&0xFF+1)>>8 // which keeps the 0 only after 0xFF
		}
	}
	file = room[:at]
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
		if file = append(file, byte(j.pending>>56)); j.pending>>56 == 0xFF {
			file = append(file, 0)
		}
		j.pending, j.count = j.pending<<8, j.count-8
	}
	return file
}

// pad fills the last byte with ones.
func (j *joiner) pad(file []byte) []byte {
	return j.put(file, 0xFF<<j.count, -j.count&7)
}
