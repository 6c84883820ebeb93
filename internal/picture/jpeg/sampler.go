package jpeg

// sampler turns rows of pixels into the samples of a strip, and those into blocks.
type sampler struct {
	layout  *layout
	planes  []samplePlane
	y       int      // of the next row, in the strip
	rows    int      // so far, in the picture
	nonzero []uint64 // which nothing reads
}

type samplePlane struct {
	samples
	// full has the rows of a subsampled channel at the picture's size, until they are averaged.
	full        [][]byte
	reciprocals *[64]int32
}

func newSampler(l *layout) *sampler {
	s := &sampler{layout: l, nonzero: make([]uint64, l.mcusWide*l.maxH)}
	for _, c := range l.channels {
		p := samplePlane{samples: l.newSamples(&c), reciprocals: reciprocalsOf(&c.quant)}
		for len(p.full) < ceilDiv(l.maxV, c.v) && (c.h < l.maxH || c.v < l.maxV) {
			p.full = append(p.full, make([]byte, l.mcusWide*8*l.maxH))
		}
		s.planes = append(s.planes, p)
	}
	return s
}

// add reports whether the row completes a strip. The last row fills its MCUs, as the last
// column does (section A.2.4).
func (s *sampler) add(pixels []byte) (completes bool) {
	s.rows++
	for {
		s.addOnce(pixels)
		s.y = (s.y + 1) % (8 * s.layout.maxV)
		if s.y == 0 || s.rows < s.layout.height {
			return s.y == 0
		}
	}
}

func (s *sampler) addOnce(pixels []byte) {
	l := s.layout
	var rows [3][]byte
	for i := range s.planes {
		if p := &s.planes[i]; p.full == nil {
			rows[i] = p.row(s.y)
		} else {
			rows[i] = p.full[s.y%len(p.full)]
		}
	}
	switch l.space {
	case spaceYCC:
		fromRGB(rows[0], rows[1], rows[2], pixels)
	case spaceRGB:
		for x := range l.width {
			rows[0][x], rows[1][x], rows[2][x] = pixels[3*x], pixels[3*x+1], pixels[3*x+2]
		}
	default:
		copy(rows[0], pixels)
	}
	for i, row := range rows[:len(s.planes)] {
		for x := l.width; x < len(row); x++ {
			row[x] = row[x-1]
		}
		// A sample stands for the pixels that the reader repeats it in.
		c, p := &l.channels[i], &s.planes[i]
		if y := s.y * c.v / l.maxV; p.full != nil && (s.y+1)*c.v/l.maxV > y {
			s.average(i, y, ceilDiv(y*l.maxV, c.v))
		}
	}
}

// average makes row y of a subsampled channel, of the strip's rows from top to the present one.
func (s *sampler) average(i, y, top int) {
	l, c, p := s.layout, &s.layout.channels[i], &s.planes[i]
	dst := p.row(y)
	if l.maxH == 2*c.h && len(p.full) <= 2 {
		halve(dst, p.full[top%len(p.full)], p.full[s.y%len(p.full)])
		return
	}
	for x := range dst {
		sum, count := 0, 0
		for row := top; row <= s.y; row++ {
			for _, sample := range p.full[row%len(p.full)][ceilDiv(x*l.maxH, c.h):ceilDiv((x+1)*l.maxH, c.h)] {
				sum, count = sum+int(sample), count+1
			}
		}
		dst[x] = byte((sum + (count-1+x%2)/2) / count) // ties go down and up in turn
	}
}

// transform fills blocks from those of channel i that start at column x of the strip's row v.
func (s *sampler) transform(blocks []block, i, v, x int) {
	p := &s.planes[i]
	forwardDCT(blocks, s.nonzero, p.bytes[8*(v*p.stride+x):], p.stride, p.reciprocals)
}
