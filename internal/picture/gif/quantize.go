package gif

import (
	"cmp"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/numeric"
)

// quantize turns RGB or RGBA pixels into indexes: exactly if 256 colours hold them,
// and else by a fitted palette with Floyd and Steinberg's error diffusion.
func quantize(env *media.Env, indexes, pixels []byte, width, channels int) (palette []color.NRGBA) {
	transparent := false
	for i := 3; channels == 4 && i < len(pixels); i += 4 {
		transparent = transparent || pixels[i] < 128
		if pixels[i] != 0 && pixels[i] != 255 {
			env.Lose(media.LostAlpha, partialAlphaLoss)
			transparent = true
			break
		}
	}
	palette = exactPalette(indexes, pixels, channels)
	if palette != nil {
		return palette
	}
	env.Lose(media.LostDepth, "GIF holds 256 colours a frame; the others are dithered")
	size := 256
	if transparent {
		size--
	}
	palette = fitPalette(pixels, channels, size)
	diffuse(indexes, pixels, width, channels, palette)
	if transparent {
		palette = append(palette, color.NRGBA{})
	}
	return palette
}

// quantizeBytes is the most that quantize holds for a frame: the cube, two sorted copies
// of its used cells and one more in the making, and the table of nearest entries.
func quantizeBytes(pixels int) int64 {
	const clusterBytes, copies = 32, 3
	return int64(clusterBytes*(cubeCells+copies*min(pixels, cubeCells)) + 2*cubeCells)
}

func isClear(pixel []byte) bool { return len(pixel) == 4 && pixel[3] < 128 }

func exactPalette(indexes, pixels []byte, channels int) (palette []color.NRGBA) {
	known := map[color.NRGBA]byte{}
	for i := range indexes {
		pixel := pixels[i*channels:][:channels]
		c := color.NRGBA{R: pixel[0], G: pixel[1], B: pixel[2], A: 255}
		if isClear(pixel) {
			c = color.NRGBA{}
		}
		if i > 0 && palette[indexes[i-1]] == c {
			indexes[i] = indexes[i-1]
			continue
		}
		index, ok := known[c]
		if !ok && len(palette) == 256 {
			return nil
		} else if !ok {
			index = byte(len(palette))
			known[c] = byte(len(palette))
			palette = append(palette, c)
		}
		indexes[i] = index
	}
	return palette
}

const cubeCells = 64 * 64 * 64

// cellOf is a colour's place in a cube of 64 steps a side.
func cellOf(r, g, b byte) int { return int(r>>2)<<12 | int(g>>2)<<6 | int(b>>2) }

// cluster is a count of pixels, and the sums of their colours.
type cluster struct {
	count float64
	sums  [3]float64
}

func (c cluster) plus(d cluster, sign float64) cluster {
	for i := range c.sums {
		c.sums[i] += sign * d.sums[i] // exact, so that fusing cannot change it
	}
	c.count += sign * d.count
	return c
}

// weight is the part of the pixels' sum of squares that their mean accounts for.
func (c cluster) weight() float64 {
	return (float64(c.sums[0]*c.sums[0]) + float64(c.sums[1]*c.sums[1]) + float64(c.sums[2]*c.sums[2])) / c.count
}

// box is some cells, in the order of its best cut.
type box struct {
	cells []cluster
	total cluster
	cut   int
	gain  float64 // how much the cut lowers the squared error
}

func newBox(cells []cluster) box {
	b := box{cells: cells}
	for _, cell := range cells {
		b.total = b.total.plus(cell, 1)
	}
	for axis := range 3 {
		sorted := slices.Clone(cells)
		slices.SortStableFunc(sorted, func(x, y cluster) int { return cmp.Compare(x.sums[axis]*y.count, y.sums[axis]*x.count) })
		var lower cluster
		for i, cell := range sorted[:len(sorted)-1] {
			lower = lower.plus(cell, 1)
			if gain := lower.weight() + b.total.plus(lower, -1).weight() - b.total.weight(); gain > b.gain {
				b.cells, b.cut, b.gain = sorted, i+1, gain
			}
		}
	}
	return b
}

// fitPalette keeps making the cut that lowers the error most.
func fitPalette(pixels []byte, channels, size int) (palette []color.NRGBA) {
	cells := make([]cluster, cubeCells)
	for pixel := range slices.Chunk(pixels, channels) {
		if cell := &cells[cellOf(pixel[0], pixel[1], pixel[2])]; !isClear(pixel) {
			*cell = cell.plus(cluster{1, [3]float64{float64(pixel[0]), float64(pixel[1]), float64(pixel[2])}}, 1)
		}
	}
	boxes := []box{newBox(slices.DeleteFunc(cells, func(c cluster) bool { return c.count == 0 }))}
	for len(boxes) < size {
		slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(b.gain, a.gain) })
		best := boxes[0]
		if best.gain == 0 {
			break
		}
		boxes[0] = newBox(best.cells[:best.cut])
		boxes = append(boxes, newBox(best.cells[best.cut:]))
	}
	for _, b := range boxes {
		mean := func(axis int) uint8 { return uint8(b.total.sums[axis]/b.total.count + 0.5) }
		palette = append(palette, color.NRGBA{R: mean(0), G: mean(1), B: mean(2), A: 255})
	}
	return palette
}

// diffuse gives clear pixels the index after the palette.
func diffuse(indexes, pixels []byte, width, channels int, palette []color.NRGBA) {
	nearest := make([]uint16, cubeCells) // for each cell, 1 more than its index once known
	this, below := make([][3]int32, width+2), make([][3]int32, width+2)
	for i := range indexes {
		x, pixel := i%width, pixels[i*channels:][:channels]
		if x == 0 {
			this, below = below, this
			clear(below)
		}
		if isClear(pixel) {
			indexes[i] = byte(len(palette))
			continue
		}
		var want [3]byte
		for c := range want {
			want[c] = numeric.SaturateCast[byte](int32(pixel[c]) + (this[x+1][c]+8)>>4)
		}
		cell := &nearest[cellOf(want[0], want[1], want[2])]
		if *cell == 0 {
			*cell = uint16(nearestEntry(palette, want)) + 1
		}
		indexes[i] = byte(*cell - 1)
		got := palette[indexes[i]]
		for c, level := range [3]byte{got.R, got.G, got.B} {
			// Passing on only three quarters of the error is much less grainy.
			miss := (int32(want[c]) - int32(level)) * 3
			this[x+2][c] += miss * 7 / 4
			below[x][c], below[x+1][c], below[x+2][c] = below[x][c]+miss*3/4, below[x+1][c]+miss*5/4, miss/4
		}
	}
}

func nearestEntry(palette []color.NRGBA, want [3]byte) (best int) {
	least := 1 << 30
	for i, entry := range palette {
		r := int(entry.R) - int(want[0])
		g := int(entry.G) - int(want[1])
		b := int(entry.B) - int(want[2])
		if distance := r*r + g*g + b*b; distance < least {
			best, least = i, distance
		}
	}
	return best
}
