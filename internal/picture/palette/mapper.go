package palette

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/numeric"
)

// Mapper finds the entries of a palette for colours that it does not have.
type Mapper struct {
	Colours []color.NRGBA
	nearest []uint16 // for each cell of the cube, 1 more than its index once known
}

// NewMapper takes 1 to 256 colours.
func NewMapper(colours []color.NRGBA) *Mapper {
	return &Mapper{Colours: colours, nearest: make([]uint16, cubeCells)}
}

// near is the entry that is nearest to the first colour that was asked of the same cell.
func (m *Mapper) near(want [3]byte) byte {
	cell := &m.nearest[cellOf(want[0], want[1], want[2])]
	if *cell == 0 {
		*cell = uint16(Nearest(m.Colours, want)) + 1
	}
	return byte(*cell - 1)
}

// Miss is how far pixels are from a palette, as squared distances in RGB.
type Miss struct{ Mean, Worst int }

// Miss measures the pixels that are not clear.
func (m *Mapper) Miss(pixels []byte, channels int) (miss Miss) {
	sum, count := 0, 0
	for pixel := range slices.Chunk(pixels, channels) {
		if !isClear(pixel) {
			d := distance(m.Colours[m.near([3]byte(pixel))], [3]byte(pixel))
			sum, count, miss.Worst = sum+d, count+1, max(miss.Worst, d)
		}
	}
	miss.Mean = sum / max(count, 1)
	return miss
}

// Dither uses Floyd and Steinberg's error diffusion. Clear pixels get the index after the palette.
func (m *Mapper) Dither(indexes, pixels []byte, width, channels int) {
	this, below := make([][3]int32, width+2), make([][3]int32, width+2)
	for i := range indexes {
		x, pixel := i%width, pixels[i*channels:][:channels]
		if x == 0 {
			this, below = below, this
			clear(below)
		}
		if isClear(pixel) {
			indexes[i] = byte(len(m.Colours))
			continue
		}
		var want [3]byte
		for c := range want {
			want[c] = numeric.SaturateCast[byte](int32(pixel[c]) + (this[x+1][c]+8)>>4)
		}
		indexes[i] = m.near(want)
		got := m.Colours[indexes[i]]
		for c, level := range [3]byte{got.R, got.G, got.B} {
			// Passing on only three quarters of the error is much less grainy.
			miss := (int32(want[c]) - int32(level)) * 3
			this[x+2][c] += miss * 7 / 4
			below[x][c], below[x+1][c], below[x+2][c] = below[x][c]+miss*3/4, below[x+1][c]+miss*5/4, miss/4
		}
	}
}

// Nearest is the index of the entry that is nearest to a colour.
func Nearest(colours []color.NRGBA, want [3]byte) (best int) {
	least := 1 << 30
	for i, entry := range colours {
		if d := distance(entry, want); d < least {
			best, least = i, d
		}
	}
	return best
}

func distance(entry color.NRGBA, want [3]byte) int {
	r := int(entry.R) - int(want[0])
	g := int(entry.G) - int(want[1])
	b := int(entry.B) - int(want[2])
	return r*r + g*g + b*b
}
