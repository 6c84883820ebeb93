package jpeg

import "math/bits"

// token is a piece of a scan that waits for its Huffman tables. Its top four bits give its kind:
//
//	0 to 3  a symbol of that table with its value: four bits of run, and eight of value
//	4       a symbol alone: four bits of table, and eight of symbol
//	5       bits that go out as they are, below a leading 1
//
// Tables 0 and 1 are for DC, and 2 and 3 for AC.
type token = uint16

const (
	symbolKind token = 4 << 12
	rawKind    token = 5 << 12
	lastToken        = rawKind | 0x0FFF

	tableCount   = 4
	firstACTable = 2

	maxTokenValue = 126 // so that a value that saturates a byte is too large
	maxRawBits    = 11
	// maxBlockTokens is more than any block needs: three for each coefficient.
	maxBlockTokens = 256

	// With a value of 0, these runs are the symbols that have none (section F.1.2.2.1).
	endOfBlock   = 0
	sixteenZeros = 15
)

// valueToken takes a run under 16, and a value that fits.
func valueToken(table token, run uint, value int) token {
	return table<<12 | token(run)<<8 | token(uint8(value))
}

func fitsToken(value int) bool { return uint(value+maxTokenValue) <= 2*maxTokenValue }

// rawToken takes the lowest count of some bits, up to maxRawBits.
func rawToken(value uint64, count uint) token {
	return rawKind | token(1<<(count&15)|value&(1<<(count&15)-1))
}

// magnitude gives the size of a value, and the bits that follow its code (section F.1.2.1).
func magnitude(value int) (size uint, extra uint64) {
	size = uint(bits.Len(uint(max(value, -value))))
	if value < 0 {
		value--
	}
	return size, uint64(value) & (1<<size - 1)
}

// meaning is a token taken apart. A raw one has no table or symbol.
type meaning struct {
	table, symbol byte
	size          uint
	extra         uint64
}

func meaningOf(t token) meaning {
	switch kind, rest := t&0xF000, t&0x0FFF; kind {
	case symbolKind:
		return meaning{table: byte(rest >> 8), symbol: byte(rest)}
	case rawKind:
		size := uint(bits.Len16(rest >> 1))
		return meaning{size: size, extra: uint64(rest) & (1<<size - 1)}
	}
	size, extra := magnitude(int(int8(t)))
	return meaning{byte(t >> 12), byte(t>>8)<<4 | byte(size), size, extra}
}

// tokenCounts says how often each token came. It has an element for every uint16.
type tokenCounts [1 << 16]uint32

func (c *tokenCounts) add(tokens []token) {
	for ; len(tokens) >= 4; tokens = tokens[4:] {
		c[tokens[0]]++
		c[tokens[1]]++
		c[tokens[2]]++
		c[tokens[3]]++
	}
	for _, t := range tokens {
		c[t]++
	}
}

// symbolCounts is by table and symbol.
type symbolCounts [tableCount][256]int64

// take empties counts of tokens into those of their symbols.
func (c *symbolCounts) take(counts *tokenCounts) {
	for t, count := range counts[:rawKind] {
		if count > 0 {
			m := meaningOf(token(t))
			c[m.table][m.symbol] += int64(count)
		}
	}
	clear(counts[:lastToken+1])
}
