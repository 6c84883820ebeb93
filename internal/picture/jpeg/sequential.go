package jpeg

import "math/bits"

const pairBits = 11

// pair is the next two coefficients, as far as the next pairBits tell: all of the first, and the
// second up to its sign at least. Where two do not fit, one coefficient is both. So a block takes
// fewer lookups than it has coefficients, and few branches that cannot be foreseen.
type pair struct {
	length        uint8 // in bits, of both
	toFirst       uint8 // steps along the zigzag
	toSecond      uint8 // from the same start; or endsBlock + toFirst; or noPair
	unseen        uint8 // masks the last bits of the second's value, which are to be added
	first, second int16
}

const (
	endsBlock = 128 // the second code, or the only one, is EOB
	noPair    = 64  // past any block's end
)

// packedPair is a pair that one load brings into one register. The kernel knows this layout too.
type packedPair uint64

func (p pair) packed() packedPair {
	return packedPair(p.length) | packedPair(p.toFirst)<<8 | packedPair(p.unseen)<<16 | packedPair(uint16(p.first))<<24 |
		packedPair(uint16(p.second))<<40 | packedPair(p.toSecond)<<56
}

func (p packedPair) length() uint   { return uint(uint8(p)) }
func (p packedPair) toFirst() uint  { return uint(uint8(p >> 8)) }
func (p packedPair) toSecond() uint { return uint(p >> 56) }
func (p packedPair) first() int16   { return int16(p >> 24) }

// second takes the last bits of the pair.
func (p packedPair) second(last uint64) int16 { return int16(p>>40) + int16(uint8(p>>16)&uint8(last)) }

type pairTable [1 << pairBits]uint64 // of packedPair

// makePairs comes before a sequential scan uses the table.
func (t *huffmanTable) makePairs() {
	if t.pairs == nil {
		t.pairs = new(pairTable)
		for i := range t.pairs {
			t.pairs[i] = uint64(t.findPair(uint64(i) << (64 - pairBits)).packed())
		}
	}
}

func (t *huffmanTable) findPair(window uint64) pair {
	p := pair{toSecond: noPair}
	for second := false; ; second = true {
		c, room := t.short[window>>(64-lookupBits)], pairBits-p.length
		if c.total != 0 && c.size == 0 && c.run == 0 && c.length <= room {
			// On its own, it writes a zero where there is one.
			return pair{length: p.length + c.length, toFirst: max(p.toFirst, 1), toSecond: endsBlock + p.toFirst, first: p.first}
		}
		if c.size == 0 || c.length >= room || c.total > room+8 {
			return p
		}
		p.length, p.toSecond, p.second = p.length+c.total, p.toFirst+c.run+1, c.value(window)
		p.unseen = 1<<(max(c.total, room)-room) - 1
		if !second {
			p.toFirst, p.first = p.toSecond, p.second
		}
		if second || p.length >= pairBits {
			return p
		}
		window <<= c.total
	}
}

// decodeSequential fills a cleared block (sections F.2.2.1 and F.2.2.2).
func (b *bitReader) decodeSequential(dst *block, c *component) bool {
	difference, ok := b.decodeDC(c.dc)
	c.prediction += difference
	dst[0] = c.prediction
	for k := uint(0); ok; { // the last coefficient so far
		if simd.decodePairs != nil {
			k, b.at = simd.decodePairs(&dst[0], k, &c.ac.pairs[0], &inversePlace[0], &b.window[0], b.at)
		} else {
			k = b.decodePairs(dst, k, c.ac.pairs)
		}
		if k == endsBlock {
			return true
		}
		window := b.peek(b.at)
		one := c.ac.find(window)
		b.at += uint(one.total)
		if one.size == 0 && one.run != 15 {
			return one.total != 0
		}
		if k += uint(one.run) + 1; k > 63 {
			return one.size == 0 || one.length > lookupBits // zeros, or a rare code, may run past the end
		}
		if dst[inversePlace[k]&63] = one.value(window); k == 63 {
			return true
		}
	}
	return false
}

// decodePairs goes on from coefficient k for as long as the table serves. It returns
// the last one that it did, or endsBlock.
func (b *bitReader) decodePairs(dst *block, k uint, pairs *pairTable) uint {
	at := b.at
	window := b.peek(at)
	p := packedPair(pairs[window>>(64-pairBits)])
	for k+p.toSecond() < 63 {
		// The lookup uses what is left of the last window, and so need not wait for a load.
		rest := bits.RotateLeft64(window, int(p))
		next := packedPair(pairs[rest>>(64-pairBits)])
		at += p.length()
		window = b.peek(at)
		first, second := inversePlace[(k+p.toFirst())&63], inversePlace[k+p.toSecond()]
		dst[first&63] = p.first()
		dst[second&63] = p.second(rest)
		k, p = k+p.toSecond(), next
	}
	if k+p.toSecond()-endsBlock < 63 {
		dst[inversePlace[(k+p.toFirst())&63]&63] = p.first()
		at, k = at+p.length(), endsBlock
	}
	b.at = at
	return k
}
