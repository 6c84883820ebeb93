package delta

import (
	"bytes"
	"image"
)

// A lossy codec smears each edge over its block, and its colour a little further. Unless
// all of that is drawn again, a thing that moves on leaves its outline behind.
const (
	blockSide = 8
	smear     = 2 // pixels
)

// WidenToBlocks is the Rules.Widen of a lossy codec.
func WidenToBlocks(changed image.Rectangle) image.Rectangle {
	blocks := blocksOf(changed.Inset(-smear))
	return image.Rectangle{Min: blocks.Min.Mul(blockSide), Max: blocks.Max.Mul(blockSide)}
}

// blocksOf is the blocks that an area touches. It may start less than a block before 0.
func blocksOf(area image.Rectangle) image.Rectangle {
	return image.Rectangle{Min: area.Min.Div(blockSide), Max: area.Max.Add(image.Pt(blockSide-1, blockSide-1)).Div(blockSide)}
}

// OpenBlockGaps makes gaps of whole blocks in the RGBA pixels of a patch that WidenToBlocks
// placed, and whose GapShare is above 0.
func (p *Patch) OpenBlockGaps(pixels []byte) {
	drawn := p.drawnBlocks()
	for y := range p.Height {
		row := pixels[y*p.RowBytes():]
		for x := range p.Width {
			pixel := row[x*rgbaBytes:][:rgbaBytes]
			switch {
			case !drawn.has(x, y):
				copy(pixel, []byte{128, 128, 128, 0})
			// The rim beside a gap keeps its colour, and is hidden since the gap's seeps into it.
			case pixel[3] != opaque || !drawn.has(x-1, y-1) || !drawn.has(x+1, y-1) || !drawn.has(x-1, y+1) || !drawn.has(x+1, y+1):
				pixel[3] = 0
			}
		}
	}
}

// blockSet has a mark for each block of a patch.
type blockSet struct {
	marks  []bool
	blocks image.Rectangle
}

// has takes a pixel, which may be just outside the patch.
func (s *blockSet) has(x, y int) bool {
	return s.marks[min(y/blockSide, s.blocks.Max.Y-1)*s.blocks.Max.X+min(x/blockSide, s.blocks.Max.X-1)]
}

// drawnBlocks is those within reach of a changed pixel: its smear, and the hidden rim.
func (p *Patch) drawnBlocks() *blockSet {
	s := &blockSet{blocks: blocksOf(image.Rect(0, 0, p.Width, p.Height))}
	s.marks = make([]bool, s.blocks.Dx()*s.blocks.Dy())
	changed := make([]bool, p.Width)
	for y := range p.Height {
		p.markChanged(changed, y)
		for x, differs := range changed {
			if !differs {
				continue
			}
			near := blocksOf(image.Rect(x, y, x+1, y+1).Inset(-smear - 1)).Intersect(s.blocks)
			for row := near.Min.Y; row < near.Max.Y; row++ {
				s.marks[row*s.blocks.Max.X+near.Min.X] = true
				s.marks[row*s.blocks.Max.X+near.Max.X-1] = true
			}
		}
	}
	return s
}

// IgnoreNoise puts back each block of an RGBA frame that differs from the one held only
// by noise: no sample by more than the tolerance, and no channel by half a level on average.
// What is held is compared with every later frame, so small changes cannot add up unseen.
func IgnoreNoise(next Canvas, held []byte, tolerance int) {
	old := next
	old.Pixels = held
	for top := 0; top < next.Height; top += blockSide {
		for left := 0; left < next.Width; left += blockSide {
			block := image.Rect(left, top, left+blockSide, top+blockSide).Intersect(next.bounds())
			if !differsByNoise(next, old, block, tolerance) {
				continue
			}
			for y := block.Min.Y; y < block.Max.Y; y++ {
				copy(next.row(block, y), old.row(block, y))
			}
		}
	}
}

func differsByNoise(a, b Canvas, block image.Rectangle, tolerance int) bool {
	var sums [rgbaBytes]int
	limits := [rgbaBytes]int{tolerance, tolerance, tolerance, 0}
	for y := block.Min.Y; y < block.Max.Y; y++ {
		rowA, rowB := a.row(block, y), b.row(block, y)
		if bytes.Equal(rowA, rowB) {
			continue
		}
		for i := range rowA {
			step := int(rowA[i]) - int(rowB[i])
			if max(step, -step) > limits[i%rgbaBytes] {
				return false
			}
			sums[i%rgbaBytes] += step
		}
	}
	// The sum of noise grows as the root of the pixels, which a block at the edge has fewer of.
	red, green, blue := sums[0], sums[1], sums[2]
	return max(red*red, green*green, blue*blue) <= blockSide*blockSide/4*block.Dx()*block.Dy()
}
