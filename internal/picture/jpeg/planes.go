package jpeg

// planes turns blocks into full-width rows of each component.
type planes struct {
	*decoder
	stream  *scan // nil once every scan is decoded
	repeats bool  // repeat subsampled samples instead of smoothing them
	decoded int   // rows of MCUs
	each    []plane

	// These serve only a picture that is to be resized.
	readsAhead bool
	ahead      *ahead
	shrinks    bool // its rows are read through the shrinker
	shrinker   *shrinker
}

type plane struct {
	// ring holds two rows of MCUs, because smoothing looks across their border.
	ring     []byte
	stride   int
	wide     []byte
	wideFrom int // the row that wide repeats, plus 1
}

func (d *decoder) newPlanes() (*planes, error) {
	stream, err := d.start()
	if err != nil {
		return nil, err
	}
	p := &planes{decoder: d, stream: stream}
	for _, c := range d.components {
		stride := d.mcusWide * c.h * 8
		p.each = append(p.each, plane{ring: make([]byte, 16*c.v*stride), stride: stride, wide: make([]byte, d.width+1)})
	}
	return p, nil
}

func (p *planes) decodeMCURow() error {
	if err := p.decodeBlocks(); err != nil {
		return err
	}
	if p.shrinks {
		p.shrinker.transform(p.decoded)
	} else {
		for i := range p.components {
			for y := range p.components[i].v {
				p.transformBlocks(i, p.decoded*p.components[i].v+y)
			}
		}
	}
	if p.ahead != nil {
		p.ahead.free <- struct{}{}
	}
	p.decoded++
	return nil
}

// decodeBlocks brings the coefficients of the next row of MCUs, unless all are held.
func (p *planes) decodeBlocks() (err error) {
	switch {
	case p.stream == nil:
		return nil
	case !p.readsAhead:
		return p.decodeRow(p.stream, p.decoded)
	case p.ahead == nil:
		if p.ahead, err = p.startAhead(); err != nil {
			return err
		}
	}
	return p.ahead.next()
}

// transformBlocks makes samples of row y of a component's blocks.
func (p *planes) transformBlocks(i, y int) {
	c, pl := &p.components[i], &p.each[i]
	inverseDCT(pl.ring[y%(2*c.v)*8*pl.stride:], pl.stride, p.blockRow(c, y).blocks, &c.dequant)
}

// row returns row y of a component, at the picture's size. Rows go in order.
func (p *planes) row(i, y int) ([]byte, error) {
	c, pl := &p.components[i], &p.each[i]
	halfWide, halfHigh := 2*c.h == p.maxH, 2*c.v == p.maxV
	smooths := !p.repeats && (halfWide && c.width > 2 || c.h == p.maxH) && (halfHigh || c.v == p.maxV)
	nearY := y * c.v / p.maxV
	farY := nearY
	if smooths && halfHigh {
		farY = min(max(nearY+y%2*2-1, 0), c.height-1)
	}
	for max(nearY, farY) >= p.decoded*8*c.v {
		if err := p.decodeMCURow(); err != nil {
			return nil, err
		}
	}
	near := pl.ring[nearY%(16*c.v)*pl.stride:][:c.width]
	far := pl.ring[farY%(16*c.v)*pl.stride:][:c.width]
	switch {
	case smooths && halfWide:
		smooth(pl.wide, near, far)
	case smooths && halfHigh:
		for x := range near {
			pl.wide[x] = byte((3*int(near[x]) + int(far[x]) + 1 + y%2) >> 2)
		}
	case c.h == p.maxH:
		return near, nil
	case pl.wideFrom == nearY+1:
	case halfWide:
		double(pl.wide, near)
	default:
		for x := range p.width {
			pl.wide[x] = near[x*c.h/p.maxH]
		}
	}
	pl.wideFrom = nearY + 1
	return pl.wide[:p.width], nil
}

// rows returns row y of every component.
func (p *planes) rows(y int) (rows [4][]byte, err error) {
	for i := 0; i < len(p.each) && err == nil; i++ {
		rows[i], err = p.row(i, y)
	}
	return rows, err
}

func interleave(dst []byte, rows [][]byte) {
	for c, row := range rows {
		for x, sample := range row {
			dst[x*len(rows)+c] = sample
		}
	}
}
