package jpeg

import (
	"math/bits"

	"github.com/satkit-go/satkit/internal/picture"
)

// shrinker gives a picture that is to be made much smaller at a half, a quarter or an eighth
// of its size, straight from the lowest frequencies. No one factor is safe for every picture:
// fine stripes would beat, and colours that a full decoding saturates would not be. So each
// row of MCUs gets the greatest that its own coefficients allow, which may be 1.
type shrinker struct {
	*planes
	judge   judge
	factors [2]int // of the rows of MCUs in each ring
	small   []smallPlane
}

// smallPlane is a component's shrunk samples.
type smallPlane struct {
	ring   []byte // two rows of MCUs, with room for 4 × 4 samples a block
	stride int
	wide   []byte
}

const (
	maxFactor = 8
	// leastLeft is the least reduction that shrinking leaves to the filter.
	leastLeft = 2.5
)

// ExpectResize implements picture.Shrinker.
func (r *reader) ExpectResize(resize picture.Resize) int {
	r.repeats = false
	r.readsAhead = r.stream != nil && r.env.Workers() > 1 && !resize.IsOneOfMany
	factor := maxFactor
	for factor > 1 && resize.Reduction < leastLeft*float64(factor) {
		factor /= 2
	}
	for _, c := range r.components {
		if r.maxH%c.h != 0 || r.maxV%c.v != 0 { // its samples straddle pixels
			factor = 1
		}
	}
	if factor > 1 {
		r.shrinker = &shrinker{planes: r.planes, judge: newJudge(r.decoder, r.isYCC, resize, factor)}
		for _, c := range r.components {
			stride := r.mcusWide * c.h * 4
			r.shrinker.small = append(r.shrinker.small, smallPlane{make([]byte, 2*4*c.v*stride), stride, make([]byte, r.width+1)})
		}
	}
	return factor
}

// ReadShrunkRow implements picture.Shrinker.
func (r *reader) ReadShrunkRow(row []byte) (factor int, err error) {
	mcuRow := r.y / (8 * r.maxV)
	if mcuRow == r.decoded {
		r.shrinks = true
		if err := r.decodeMCURow(); err != nil {
			return 0, err
		}
	}
	if factor = r.shrinker.factors[mcuRow%2]; factor == 1 {
		return 1, r.ReadRows(row)
	}
	var rows [4][]byte
	for i := range r.components {
		rows[i] = r.shrinker.row(i, r.y, factor)
	}
	r.y += factor
	r.toPixels(row[:len(rows[0])*r.channels()], rows)
	return factor, nil
}

// sideOf is how many samples a side each of a component's blocks is shrunk to. Subsampled
// components need more, but never more than the pixels that they cover.
func (d *decoder) sideOf(c *component, factor int) int {
	spread := 1 << bits.TrailingZeros(uint(d.maxH/c.h|d.maxV/c.v))
	return min(8, 8/factor*spread)
}

// transform takes the place of inverseDCT for a row of MCUs.
func (s *shrinker) transform(mcuRow int) {
	factor := s.judge.factorFor(mcuRow)
	s.factors[mcuRow%2] = factor
	for i := range s.components {
		c, small := &s.components[i], &s.small[i]
		side := s.sideOf(c, factor)
		for y := mcuRow * c.v; y < (mcuRow+1)*c.v; y++ {
			blocks := s.blockRow(c, y).blocks
			if side < 8 {
				shrinkDCT(small.ring[y%(2*c.v)*4*small.stride:], small.stride, side, blocks, &c.dequant)
			}
			// If the MCUs above or below are not shrunk, smoothing them looks into these.
			if side == 8 || c.v < s.maxV {
				s.transformBlocks(i, y)
			} else {
				clear(blocks)
			}
		}
	}
}

// row returns a component's sample for each square of factor × factor pixels, from row y on.
func (s *shrinker) row(i, y, factor int) []byte {
	c, small, width := &s.components[i], &s.small[i], ceilDiv(s.width, factor)
	side, ownY := s.sideOf(c, factor), y*c.v/s.maxV%(16*c.v)
	samples := s.each[i].ring[ownY*s.each[i].stride:]
	if side < 8 {
		samples = small.ring[(ownY/8*4+ownY%8*side/8)*small.stride:]
	}
	switch repeats := 8 * s.maxH / c.h / side / factor; repeats {
	case 1:
		return samples[:width]
	case 2:
		double(small.wide, samples[:ceilDiv(width, 2)])
	default:
		for x := range width {
			small.wide[x] = samples[x/repeats]
		}
	}
	return small.wide[:width]
}
