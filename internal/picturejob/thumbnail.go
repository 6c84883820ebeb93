package picturejob

import (
	"image"
	"image/color"
)

// thumbnail averages rows of 8-bit RGBA down to its size as they stream past, over
// a chequerboard. It never enlarges.
type thumbnail struct {
	size, source image.Point
	sums         [][5]int64 // colours times alpha, alpha, pixels
}

func newThumbnail(source, limit image.Point) *thumbnail {
	size := image.Pt(min(source.X, limit.X), min(source.Y, limit.Y))
	return &thumbnail{size: size, source: source, sums: make([][5]int64, size.X*size.Y)}
}

func (t *thumbnail) add(rows []byte, y int) {
	for ; len(rows) > 0; rows, y = rows[4*t.source.X:], y+1 {
		sums := t.sums[y*t.size.Y/t.source.Y*t.size.X:][:t.size.X]
		for column, x := 0, 0; column < len(sums); column++ {
			sum := &sums[column]
			for end := ((column+1)*t.source.X + t.size.X - 1) / t.size.X; x < end; x++ {
				pixel := rows[4*x:][:4]
				alpha := int64(pixel[3])
				sum[0], sum[1], sum[2] = sum[0]+int64(pixel[0])*alpha, sum[1]+int64(pixel[1])*alpha, sum[2]+int64(pixel[2])*alpha
				sum[3], sum[4] = sum[3]+alpha, sum[4]+255
			}
		}
	}
}

// at gives pixel (x, y) of the thumbnail when it is shown at a size.
func (t *thumbnail) at(x, y int, shown image.Point) color.RGBA {
	sum := t.sums[y*t.size.Y/shown.Y*t.size.X+x*t.size.X/shown.X]
	chequer := int64(200 + (x/10+y/10)%2*40)
	level := func(c int) uint8 { return uint8((sum[c] + chequer*(sum[4]-sum[3])) / sum[4]) }
	return color.RGBA{R: level(0), G: level(1), B: level(2), A: 255}
}
