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

// at gives pixel (x, y) of the thumbnail when it is shown at a size.
func (t *thumbnail) at(x, y int, shown image.Point) color.RGBA {
	const square = 10
	behind := int64(200)
	if (x/square+y/square)%2 == 1 {
		behind = 240
	}
	sum := t.cells[y*t.size.Y/shown.Y*t.size.X+x*t.size.X/shown.X]
	ifOpaque := 255 * sum.pixels
	level := func(colour int64) uint8 {
		return numeric.SaturateCast[uint8]((colour + behind*(ifOpaque-sum.alpha)) / ifOpaque)
	}
	return color.RGBA{R: level(sum.red), G: level(sum.green), B: level(sum.blue), A: 255}
}
