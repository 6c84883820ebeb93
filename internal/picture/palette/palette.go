// Package palette finds and fits palettes for pixels of 8-bit RGB or RGBA. A pixel that is
// less than half opaque is clear, and any other is opaque. It knows no format.
package palette

import "image/color"

// MaxColours is the most that a palette has.
const MaxColours = 256

func isClear(pixel []byte) bool { return len(pixel) == 4 && pixel[3] < 128 }

const slotBits = 10

// Set is a palette that grows as colours are added. The zero value is empty.
type Set struct {
	Colours []color.NRGBA
	slots   [1 << slotBits]uint16 // a hash table, of 1 more than each index
}

// slot is where a colour is, or would go.
func (s *Set) slot(c color.NRGBA) *uint16 {
	const golden = 0x9E3779B1 // 2³² over the golden ratio, which spreads neighbours apart
	at := (uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16) * golden >> (32 - slotBits)
	for s.slots[at] != 0 && s.Colours[s.slots[at]-1] != c {
		at = (at + 1) % uint32(len(s.slots))
	}
	return &s.slots[at]
}

// Add returns a colour's index, or false if it is new and the set is full.
func (s *Set) Add(c color.NRGBA) (index byte, ok bool) {
	slot := s.slot(c)
	if *slot == 0 && len(s.Colours) < MaxColours {
		s.Colours = append(s.Colours, c)
		*slot = uint16(len(s.Colours))
	}
	return byte(*slot - 1), *slot != 0
}

// Index adds the colours of pixels and gives each its index, unless they are too many.
// Every clear pixel has the zero colour.
func (s *Set) Index(indexes, pixels []byte, channels int) (fits bool) {
	var last color.NRGBA
	var index byte
	for i := range indexes {
		pixel := pixels[i*channels:][:channels]
		c := color.NRGBA{R: pixel[0], G: pixel[1], B: pixel[2], A: 255}
		if isClear(pixel) {
			c = color.NRGBA{}
		}
		if i == 0 || c != last {
			if index, fits = s.Add(c); !fits {
				return false
			}
		}
		indexes[i], last = index, c
	}
	return true
}
