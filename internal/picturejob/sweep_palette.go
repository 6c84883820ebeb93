package picturejob

import (
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture/palette"
)

const (
	sweepShades = 4
	// sweepColours is what a palette has left beside five inks in those shades, the
	// paper, the chequerboard, and the few shades more where letters touch.
	sweepColours = palette.MaxColours - 5*sweepShades - 12
)

// fitPalette leaves the picture so few colours that GIF holds every frame exactly.
// Dithering each frame instead would crawl, and pack badly.
func (s *sweep) fitPalette() {
	s.shades = sweepShades
	var colours []color.NRGBA
	for pixel := range slices.Chunk(s.pixels, 4) {
		if pixel[3] < 128 {
			clear(pixel)
			continue
		}
		if colours == nil {
			colours = s.chooseColours()
		}
		c := colours[palette.Nearest(colours, [3]byte(pixel))]
		copy(pixel, []byte{c.R, c.G, c.B, c.A})
	}
}

// chooseColours allows for each colour that clips, which shows in two ways.
func (s *sweep) chooseColours() []color.NRGBA {
	const fewer = 8
	for size := sweepColours; ; size = max(size-fewer, sweepColours/2) {
		colours := palette.Fit(s.pixels, 4, size)
		if !slices.ContainsFunc(s.amounts, func(b *brightening) bool { return b.coloursMadeOf(colours) > sweepColours }) {
			return colours
		}
	}
}

func (b *brightening) coloursMadeOf(colours []color.NRGBA) int {
	made := map[[3]uint8]bool{}
	for _, c := range colours {
		made[b.paint(wrapped, c.R, c.G, c.B)], made[b.paint(saturated, c.R, c.G, c.B)] = true, true
	}
	return len(made)
}
