package layer3

import (
	"math"
	"math/bits"
	"sync"
)

const (
	lookupBits = 9
	escape     = 15 // the value that more bits may add to
	greatest   = escape + 1<<13 - 1
)

// pair is what a code stands for. Where total is 0, the code is longer than the lookup:
// x and y then give the start of a second table, and length the bits that index it.
type pair struct {
	x, y   uint8
	length uint8
	total  uint8 // with the signs
}

type pairTable struct {
	first  [1 << lookupBits]pair
	longer []pair
}

// quad is four values of 0 or 1, with their signs.
type quad struct {
	values [4]int8
	total  uint8
}

// quadBits is the longest code and its signs.
const quadBits = 10

type huffmanTables struct {
	pairs [32]*pairTable // nil for a table of zeros
	quads [2][1 << quadBits]quad
	// signed is ±v^(4/3) for v under 16, with the sign as bit 0 of the index.
	signed [512]float32
	powers [greatest + 1]float32
}

var huffman = sync.OnceValue(func() *huffmanTables {
	t := new(huffmanTables)
	for n, codes := range pairCodes {
		if codes != nil {
			t.pairs[n] = newPairTable(codes)
		} else if escapeBits[n] > 0 {
			t.pairs[n] = t.pairs[n-1]
		}
	}
	for n := range t.quads {
		fillQuads(&t.quads[n], &quadCodes[n])
	}
	for v := range t.powers {
		t.powers[v] = float32(float64(v) * math.Cbrt(float64(v)))
	}
	for v := range escape + 1 {
		t.signed[2*v], t.signed[2*v+1] = t.powers[v], -t.powers[v]
	}
	return t
})

func splitCode(marked uint32) (code, length int) {
	length = bits.Len32(marked) - 1
	return int(marked) &^ (1 << length), length
}

func fill[T pair | quad](table []T, indexBits, code, length int, entry T) {
	spare := indexBits - length
	for i := range 1 << spare {
		table[code<<spare|i] = entry
	}
}

func newPairTable(codes [][]uint32) *pairTable {
	t := new(pairTable)
	for _, row := range codes {
		for _, marked := range row {
			if code, length := splitCode(marked); length > lookupBits {
				link := &t.first[code>>(length-lookupBits)]
				link.length = max(link.length, uint8(length-lookupBits))
			}
		}
	}
	for i := range t.first {
		if link := &t.first[i]; link.length > 0 {
			link.x, link.y = uint8(len(t.longer)>>8), uint8(len(t.longer))
			t.longer = append(t.longer, make([]pair, 1<<link.length)...)
		}
	}
	for x, row := range codes {
		for y, marked := range row {
			code, length := splitCode(marked)
			entry := pair{uint8(x), uint8(y), uint8(length), uint8(length + min(x, 1) + min(y, 1))}
			if rest := length - lookupBits; rest > 0 {
				link := t.first[code>>rest]
				fill(t.longer[link.start():], int(link.length), code&(1<<rest-1), rest, entry)
			} else {
				fill(t.first[:], lookupBits, code, length, entry)
			}
		}
	}
	return t
}

func (link pair) start() uint64 { return uint64(link.x)<<8 | uint64(link.y) }

func fillQuads(table *[1 << quadBits]quad, codes *[16]uint32) {
	for nonzero, marked := range codes {
		code, length := splitCode(marked)
		count := bits.OnesCount(uint(nonzero))
		for signs := range 1 << count {
			entry, left := quad{total: uint8(length + count)}, count
			for i := range entry.values {
				if nonzero>>(3-i)&1 == 1 {
					left--
					entry.values[i] = int8(1 - 2*(signs>>left&1))
				}
			}
			fill(table[:], quadBits, code<<count|signs, length+count, entry)
		}
	}
}

// lineReader decodes and scales the lines of one granule.
type lineReader struct {
	bitReader
	end    uint // the bit after the granule's last
	tables *huffmanTables
	place  *[1024]uint16
	lines  *spectrum
}

// readPairs decodes the lines from one even place up to another, or to the end of the bits.
func (r *lineReader) readPairs(from, to, tableNumber int, gain float32) {
	table, extra := r.tables.pairs[tableNumber], uint(escapeBits[tableNumber])
	if table == nil {
		return
	}
	data, at, end := r.data, r.at, r.end
	signed, place, lines := &r.tables.signed, r.place, r.lines
	for i := from; i < to && at <= end; i += 2 {
		window := windowAt(data, at)
		p := table.first[window>>(64-lookupBits)]
		if p.total == 0 {
			p = table.longer[p.start()+window<<lookupBits>>((64-p.length)&63)]
		}
		var x, y float32
		if extra > 0 && max(p.x, p.y) == escape {
			var usedX, usedY uint
			x, usedX = r.tables.escaped(p.x, window<<(p.length&63), extra)
			y, usedY = r.tables.escaped(p.y, window<<((uint(p.length)+usedX)&63), extra)
			at += uint(p.length) + usedX + usedY
		} else { // a zero has no sign, and whichever bit it is given does no harm
			x = signed[2*uint64(p.x)+window<<(p.length&63)>>63]
			y = signed[2*uint64(p.y)+window<<((p.total-1)&63)>>63]
			at += uint(p.total)
		}
		lines[place[i&1023]&1023] = x * gain
		lines[place[(i+1)&1023]&1023] = y * gain
	}
	r.at = at
}

// escaped reads the extra bits of a value, if it has any, and its sign.
func (t *huffmanTables) escaped(value uint8, window uint64, extra uint) (_ float32, used uint) {
	if value != escape {
		return t.signed[2*uint64(value)+window>>63], uint(min(value, 1))
	}
	sign := uint32(window<<(extra&63)>>63) << 31
	return math.Float32frombits(math.Float32bits(t.powers[escape+window>>((64-extra)&63)]) | sign), extra + 1
}

// readQuads decodes from a line until the bits run out, and returns the line after the last.
// A code that runs past the end is stuffing, and is dropped.
func (r *lineReader) readQuads(line, tableNumber int, bands []band, gains *[maxBands]float32) int {
	table, index := &r.tables.quads[tableNumber], 0
	for at := r.at; line < GranuleSamples && at < r.end; {
		q := &table[windowAt(r.data, at)>>(64-quadBits)]
		if at += uint(q.total); at > r.end {
			break
		}
		for half := 0; half < 4 && line < GranuleSamples; half, line = half+2, line+2 {
			for line >= bands[index].end {
				index++
			}
			r.lines[r.place[line]&1023] = float32(q.values[half]) * gains[index]
			r.lines[r.place[line+1]&1023] = float32(q.values[half+1]) * gains[index]
		}
	}
	return line
}
