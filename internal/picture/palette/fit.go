package palette

import (
	"cmp"
	"image/color"
	"slices"
)

// WorkingBytes is the most that fitting and mapping hold for so many pixels: the cube, two
// sorted copies of its used cells and one more in the making, and two Mappers.
func WorkingBytes(pixels int) int64 {
	const clusterBytes, copies = 32, 3
	return int64(clusterBytes*(cubeCells+copies*min(pixels, cubeCells)) + 2*2*cubeCells)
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

// Fit returns at most size colours for the pixels that are not clear, of which there must
// be one. It keeps making the cut that lowers the error most.
func Fit(pixels []byte, channels, size int) (palette []color.NRGBA) {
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
