package jpeg

import "slices"

// painter makes pixels of a strip, and leaves its blocks as they are. It repeats chroma, so that
// a pixel depends on no other MCU than its own.
type painter struct {
	layout  *layout
	planes  []paintedPlane
	scratch [32]block // stays in the first-level cache
}

type paintedPlane struct {
	samples
	steps    block
	wide     []byte
	wideFrom int // the row that wide repeats, or -1
}

func newPainter(l *layout) *painter {
	p := &painter{layout: l}
	for _, c := range l.channels {
		plane := paintedPlane{samples: l.newSamples(&c), wide: make([]byte, l.mcusWide*8*l.maxH)}
		for k, step := range c.quant {
			plane.steps[inversePlace[k]] = int16(step)
		}
		p.planes = append(p.planes, plane)
	}
	return p
}

// paint transforms so many MCUs from the first, with an offset that comes before any clamping.
func (p *painter) paint(blocks strip, first, count, offset int) {
	for i, c := range p.layout.channels {
		plane := &p.planes[i]
		plane.wideFrom = -1
		steps, moves := plane.steps, offset != 0 && c.showsOffset()
		if moves {
			steps[0] = 1
		}
		for v, row := range blocks[i] {
			dst := plane.bytes[8*v*plane.stride:]
			for part := range slices.Chunk(row[first*c.h:][:count*c.h], len(p.scratch)) {
				copies := p.scratch[:copy(p.scratch[:], part)]
				for x := 0; moves && x < len(copies); x++ {
					copies[x][0] = copies[x][0]*plane.steps[0] + int16(dcPerLevel*offset)
				}
				inverseDCT(dst, plane.stride, copies, &steps)
				dst = dst[8*len(part):]
			}
		}
	}
}

// row fills dst with pixels from the start of row y of what was painted.
func (p *painter) row(dst []byte, y int) {
	l := p.layout
	width := len(dst) / len(l.channels)
	var rows [3][]byte
	for i := range l.channels {
		c, plane := &l.channels[i], &p.planes[i]
		from := y * c.v / l.maxV
		stored := plane.row(from)
		switch rows[i] = plane.wide[:width]; {
		case c.h == l.maxH:
			rows[i] = stored[:width]
		case plane.wideFrom == from:
		case 2*c.h == l.maxH:
			double(plane.wide, stored[:ceilDiv(width, 2)])
		default:
			for x := range width {
				plane.wide[x] = stored[x*c.h/l.maxH]
			}
		}
		plane.wideFrom = from
	}
	switch l.space {
	case spaceYCC:
		toRGB(dst, rows[0], rows[1], rows[2])
	case spaceRGB:
		interleave(dst, rows[:])
	default:
		copy(dst, rows[0])
	}
}
