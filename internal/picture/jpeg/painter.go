package jpeg

// painter makes pixels of a strip. It repeats chroma, so that a pixel depends on no MCU but its own.
type painter struct {
	layout *layout
	planes []paintedPlane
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

// paint starts row v of channel i with these blocks, and clears them. The offset is added
// before samples are clamped.
func (p *painter) paint(blocks []block, i, v, offset int) {
	plane := &p.planes[i]
	plane.steps[0] = int16(p.layout.channels[i].quant[0])
	if offset != 0 && p.layout.channels[i].showsOffset() {
		for x := range blocks {
			blocks[x][0] = blocks[x][0]*plane.steps[0] + int16(dcPerLevel*offset)
		}
		plane.steps[0] = 1
	}
	inverseDCT(plane.bytes[8*v*plane.stride:], plane.stride, blocks, &plane.steps)
	plane.wideFrom = -1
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
