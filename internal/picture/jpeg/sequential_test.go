package jpeg

import (
	"math/rand/v2"
	"testing"
)

// decodePlainly is figure F.13, a code at a time.
func decodePlainly(b *bitReader, dst *block, table *huffmanTable) bool {
	for k := uint(1); k < 64; k++ {
		window := b.peek(b.at)
		c := table.find(window)
		b.at += uint(c.total)
		if c.size == 0 && c.run != 15 {
			return c.total != 0
		}
		if k += uint(c.run); k > 63 {
			return c.size == 0 || c.length > lookupBits
		}
		dst[inversePlace[k]] = c.value(window)
	}
	return true
}

// anyHuffmanTable has codes of every length for symbols of every kind, as a damaged file may.
func anyHuffmanTable(random *rand.Rand) *huffmanTable {
	var spec huffmanSpec
	for length, free := 0, 2; length < 16; length++ {
		count := random.IntN(min(free, 15))
		spec.counts[length], free = byte(count), 2*(free-count)
		for range count {
			spec.symbols = append(spec.symbols, byte(random.IntN(16)>>random.IntN(5)<<4|random.IntN(16)>>random.IntN(4)))
		}
	}
	return newHuffmanTable(&spec)
}

func TestPairsDecodeAsSingleCodesDo(t *testing.T) {
	random, b := rand.New(rand.NewPCG(9, 9)), new(bitReader)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b.window[:])
	for round := range 60 {
		c := &component{dc: newHuffmanTable(&typicalHuffman[0][0]), ac: anyHuffmanTable(random)}
		if round < 10 {
			c.ac = newHuffmanTable(&typicalHuffman[1][round%2])
		}
		c.ac.makePairs()
		type outcome struct {
			block block
			end   uint
			ok    bool
		}
		for range 300 {
			start := random.UintN(8 * (windowBytes - reach))
			decode := func(into func(*block) bool) (o outcome) {
				b.at, c.prediction = start, 0
				o.ok = into(&o.block)
				o.end = b.at
				return o
			}
			byPairs := func(dst *block) bool { return b.decodeSequential(dst, c) }
			want := decode(func(dst *block) (ok bool) {
				dst[0], ok = b.decodeDC(c.dc)
				return ok && decodePlainly(b, dst, c.ac)
			})
			var twin outcome
			inPlainGo(func() { twin = decode(byPairs) })
			if got := decode(byPairs); got != want || twin != want {
				t.Fatalf("table %d, bit %d:\n got %v\ntwin %v\nwant %v", round, start, got, twin, want)
			}
		}
	}
}
