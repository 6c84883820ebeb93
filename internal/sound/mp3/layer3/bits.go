package layer3

import "encoding/binary"

// overread is how many bytes must follow the last bit that a bitReader is to read.
const overread = 16

// bitReader reads from the top of each byte.
type bitReader struct {
	data []byte
	at   uint // in bits
}

// windowAt has at least 57 bits of data at its top.
func windowAt(data []byte, at uint) uint64 {
	return binary.BigEndian.Uint64(data[at>>3:at>>3+8]) << (at & 7)
}

// take reads up to 32 bits.
func (b *bitReader) take(bits uint) int {
	value := windowAt(b.data, b.at) >> 32 >> (32 - bits)
	b.at += bits
	return int(value)
}

func (b *bitReader) flag() bool { return b.take(1) == 1 }
