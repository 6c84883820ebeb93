package jpeg

import (
	"math/bits"
	"sync"
)

// token is a piece of a scan that waits for its Huffman tables. Its top four bits give its kind:
//
//	0 to 3  a symbol of that table with its value: eight bits of value, and four of run
//	4       a symbol alone: four bits of table, and eight of symbol
//	5       bits that go out as they are, below a leading 1
//
// Tables 0 and 1 are for DC, and 2 and 3 for AC.
type token = uint16

const (
	symbolKind token = 4 << 12
	rawKind    token = 5 << 12
	// tokenRange is a power of two above every token, so that a mask spares each lookup its check.
	tokenRange = 1 << 15

	tableCount   = 4
	firstACTable = 2

	maxTokenValue = 127
	maxRawBits    = 11
	// maxBlockTokens is more than any block needs: three for each coefficient.
	maxBlockTokens = 256

	// With a value of 0, these runs are the symbols that have none (section F.1.2.2.1).
	endOfBlock   = 0
	sixteenZeros = 15
)

// valueToken takes a run under 16, and a value that fits.
func valueToken(table token, run uint, value int) token {
	return table<<12 | token(uint8(value))<<4 | token(run)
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

// meaning is a token taken apart.
type meaning struct {
	slot  int // table × 256 + symbol, or noSymbol
	size  uint
	extra uint64
}

const noSymbol = tableCount << 8

func meaningOf(t token) meaning {
	switch kind, rest := t&0xF000, t&0x0FFF; kind {
	case symbolKind:
		return meaning{slot: min(int(rest), noSymbol)}
	case rawKind:
		size := uint(bits.Len16(rest >> 1))
		return meaning{noSymbol, size, uint64(rest) & (1<<size - 1)}
	}
	size, extra := magnitude(int(int8(t >> 4)))
	return meaning{int(t>>12)<<8 | int(t&15)<<4 | int(size), size, extra}
}

const lastToken = rawKind | 0x0FFF

// slots has the slot of each token's meaning.
var slots = sync.OnceValue(func() *[tokenRange]uint16 {
	table := new([tokenRange]uint16)
	for t := range lastToken + 1 {
		table[t] = uint16(meaningOf(t).slot)
	}
	return table
})

// symbolCounts is indexed by slot. Its length is a power of two, as tokenRange is.
type symbolCounts [2 * noSymbol]int64

func (c *symbolCounts) add(tokens []token) {
	slot := slots()
	for ; len(tokens) >= 4; tokens = tokens[4:] {
		c[int(slot[tokens[0]%tokenRange])%len(c)]++
		c[int(slot[tokens[1]%tokenRange])%len(c)]++
		c[int(slot[tokens[2]%tokenRange])%len(c)]++
		c[int(slot[tokens[3]%tokenRange])%len(c)]++
	}
	for _, t := range tokens {
		c[slot[t]]++
	}
}

func (c *symbolCounts) of(table int) *[256]int64 { return (*[256]int64)(c[table<<8:]) }
