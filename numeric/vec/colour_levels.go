package vec

import "math"

const byteIndexBits = 16

// byteTable has the level for the top bits of light.
type byteTable [1 << byteIndexBits]uint8

// shortTable has levels, with shortBits of fraction, to interpolate between. Curves are steep near
// black, so it has as many for each doubling of light. That is how floats are spaced, so an entry's
// number is the top bits of the light as a float32.
type shortTable [1 << (exponentBits + octaveBits)]struct{ level, rise int32 }

const (
	shortBits = 8
	// The lowest 5 bits of a float32's exponent tell apart 0, and the powers of 2 from 2^2 to 2^32.
	exponentBits = 5
	octaveBits   = 8
	betweenBits  = 23 - octaveBits // the rest of its mantissa
	leastOctave  = 128 << octaveBits
)

func (t *shortTable) level(light int32) uint16 {
	number := math.Float32bits(float32(light << 2))
	entry, between := &t[number>>betweenBits%uint32(len(t))], int64(number%(1<<betweenBits))
	return uint16((int64(entry.level)<<betweenBits + int64(entry.rise)*between) >> (betweenBits + shortBits)) // between two levels
}

func newByteTable(curve []float64) *byteTable {
	table, search := new(byteTable), levelSearch{curve: curve}
	table[0] = rounded[uint8](search.next(0), math.MaxUint8) // black, and not the middle of the darkest span
	for i := 1; i < len(table); i++ {
		table[i] = rounded[uint8](search.next((float64(i)+0.5)/float64(len(table))), math.MaxUint8)
	}
	return table
}

func newShortTable(curve []float64) *shortTable {
	table, search := new(shortTable), levelSearch{curve: curve}
	for i := range table {
		light := 0.0
		if i >= 1<<octaveBits {
			light = float64(math.Float32frombits(uint32(leastOctave+i)<<betweenBits)) / (4 << lightBits)
		}
		table[i].level = rounded[int32](search.next(light), math.MaxUint16<<shortBits) + 1<<(shortBits-1)
		if i > 0 {
			table[i-1].rise = table[i].level - table[i-1].level
		}
	}
	return table
}

// levelSearch inverts a curve, for amounts of light that are asked for in rising order.
type levelSearch struct {
	curve []float64
	at    int // every value before it is too dark
}

// next is the least level, from 0 to 1, that gives so much light, or 1 if none does.
func (s *levelSearch) next(wanted float64) float64 {
	for s.at < len(s.curve) && s.curve[s.at] < wanted {
		s.at++
	}
	switch s.at {
	case 0:
		return 0
	case len(s.curve):
		return 1
	}
	low, high := s.curve[s.at-1], s.curve[s.at]
	return (float64(s.at-1) + (wanted-low)/(high-low)) / float64(len(s.curve)-1)
}
