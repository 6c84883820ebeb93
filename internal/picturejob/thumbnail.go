package picturejob

import (
	"image"
	"image/color"

	"github.com/satkit-go/satkit/numeric"
)

// thumbnail averages rows of 8-bit RGBA down to its size as they stream past, over
// a chequerboard. It never enlarges.
type thumbnail struct {
	size, source image.Point
	cells        []cell
}

// cell sums the pixels that become one.
type cell struct {
	red, green, blue int64 // each times its alpha
	alpha, pixels    int64
}

func newThumbnail(source, limit image.Point) *thumbnail {
	size := image.Pt(min(source.X, limit.X), min(source.Y, limit.Y))
	return &thumbnail{size: size, source: source, cells: make([]cell, size.X*size.Y)}
}

func (t *thumbnail) add(rows []byte, y int) {
	for ; len(rows) > 0; rows, y = rows[4*t.source.X:], y+1 {
		cells := t.cells[y*t.size.Y/t.source.Y*t.size.X:][:t.size.X]
		for column, x := 0, 0; column < len(cells); column++ {
			sum := &cells[column]
			for end := ((column+1)*t.source.X + t.size.X - 1) / t.size.X; x < end; x++ {
				pixel := rows[4*x:][:4]
				alpha := int64(pixel[3])
				sum.red += int64(pixel[0]) * alpha
				sum.green += int64(pixel[1]) * alpha
				sum.blue += int64(pixel[2]) * alpha
				sum.alpha += alpha
				sum.pixels++
			}
		}
	}
}

// cellAt is for pixel (x, y) of the thumbnail when it is shown at a size.
func (t *thumbnail) cellAt(x, y int, shown image.Point) cell {
	return t.cells[y*t.size.Y/shown.Y*t.size.X+x*t.size.X/shown.X]
}

// at gives such a pixel over the chequerboard.
func (t *thumbnail) at(x, y int, shown image.Point) color.RGBA {
	return t.cellAt(x, y, shown).overChequers(x, y)
}

// rgba gives the pixels at a size, with their alpha.
func (t *thumbnail) rgba(shown image.Point) (pixels []byte) {
	mean := func(sum, weight int64) uint8 { return numeric.SaturateCast[uint8]((sum + weight/2) / max(weight, 1)) }
	for y := range shown.Y {
		for x := range shown.X {
			sum := t.cellAt(x, y, shown)
			pixels = append(pixels, mean(sum.red, sum.alpha), mean(sum.green, sum.alpha), mean(sum.blue, sum.alpha), mean(sum.alpha, sum.pixels))
		}
	}
	return pixels
}

func cellOf(rgb [3]uint8, alpha int64) cell {
	return cell{red: int64(rgb[0]) * alpha, green: int64(rgb[1]) * alpha, blue: int64(rgb[2]) * alpha, alpha: alpha, pixels: 1}
}

func (c cell) overChequers(x, y int) color.RGBA {
	const square = 10
	behind := int64(200)
	if (x/square+y/square)%2 == 1 {
		behind = 240
	}
	ifOpaque := 255 * c.pixels
	level := func(colour int64) uint8 {
		return numeric.SaturateCast[uint8]((colour + behind*(ifOpaque-c.alpha)) / ifOpaque)
	}
	return color.RGBA{R: level(c.red), G: level(c.green), B: level(c.blue), A: 255}
}
