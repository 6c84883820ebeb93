package jpeg

const lookupBits = 10

// code is a decoded symbol. The zero value means that there is none.
type code struct {
	total  uint8 // its length and size together
	length uint8
	size   uint8 // bits of value that follow
	run    uint8 // zeros before the value
}

// huffmanTable finds short codes by lookup, and the rest by their ranges.
type huffmanTable struct {
	short [1 << lookupBits]code
	limit [17]uint32 // one past the last code of each length
	first [17]int32  // of each length: the first's index in long, less the first code
	long  []code
	pairs *pairTable
}

func newHuffmanTable(spec *huffmanSpec) *huffmanTable {
	t := new(huffmanTable)
	valid := spec.eachCode(func(symbol byte, bits, length uint32) {
		c := code{uint8(length) + symbol&15, uint8(length), symbol & 15, symbol >> 4}
		if length > lookupBits {
			t.limit[length], t.first[length] = bits+1, int32(len(t.long))-int32(bits)
			t.long = append(t.long, c)
			return
		}
		for i := bits << (lookupBits - length); i < (bits+1)<<(lookupBits-length); i++ {
			t.short[i] = c
		}
	})
	if !valid {
		return nil
	}
	return t
}

func (t *huffmanTable) findLong(window uint64) code {
	for length := lookupBits + 1; length <= 16; length++ {
		if bits := uint32(window >> (64 - length)); bits < t.limit[length] {
			return t.long[t.first[length]+int32(bits)]
		}
	}
	return code{}
}

func (t *huffmanTable) find(window uint64) code {
	if c := t.short[window>>(64-lookupBits)]; c.total != 0 {
		return c
	}
	return t.findLong(window)
}

// value is procedure EXTEND (figure F.12) on the bits that follow a code.
func (c code) value(window uint64) int16 {
	bits := window << (c.length & 63)
	negative := ^(int64(bits) >> 63)
	return int16(int64((bits^uint64(negative))>>1>>(^c.size&63)) ^ negative - negative)
}

// decodeDC returns the difference from the last block's DC (section F.2.2.1).
func (b *bitReader) decodeDC(table *huffmanTable) (difference int16, ok bool) {
	window := b.peek(b.at)
	c := table.find(window)
	b.at += uint(c.total)
	return c.value(window), c.total != 0 && c.run == 0
}
