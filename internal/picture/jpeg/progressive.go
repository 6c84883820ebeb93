package jpeg

import "math/bits"

// decodeProgressive adds one scan's share to a block (section G.2). Bit k of nonzero
// says whether an earlier scan gave coefficient k of the zigzag a value.
func (s *scan) decodeProgressive(b *bitReader, c *component, dst *block, nonzero *uint64) bool {
	switch {
	case s.first > 0 && s.refines:
		return s.refineAC(b, c.ac, dst, nonzero)
	case s.first > 0:
		return s.startAC(b, c.ac, dst, nonzero)
	case s.refines:
		dst[0] |= int16(b.take(1)) << s.shift
		return true
	}
	difference, ok := b.decodeDC(c.dc)
	c.prediction += difference
	dst[0] = c.prediction << s.shift
	return ok
}

func (s *scan) startAC(b *bitReader, table *huffmanTable, dst *block, nonzero *uint64) bool {
	if s.endedBlocks > 0 {
		s.endedBlocks--
		return true
	}
	for k := s.first; k <= s.last; k++ {
		window := b.peek(b.at)
		c := table.short[window>>(64-lookupBits)]
		if c.total == 0 {
			c = table.findLong(window)
		}
		b.at += uint(c.total)
		if c.size == 0 && c.run != 15 {
			s.endedBlocks = 1<<c.run + b.take(uint(c.run)) - 1
			return c.total != 0
		}
		k += uint(c.run)
		if c.size != 0 {
			if k > 63 {
				return false
			}
			dst[inversePlace[k]&63] = c.value(window) << (s.shift & 15)
			*nonzero |= 1 << k
		}
	}
	return true
}

// refineAC follows figure G.7: a run counts only the coefficients that are still
// zero, and each other one that it passes has a bit of correction.
func (s *scan) refineAC(b *bitReader, table *huffmanTable, dst *block, nonzero *uint64) bool {
	band, step := uint64(2)<<s.last-1<<s.first, int16(1)<<s.shift
	known, zeros := *nonzero&band, ^*nonzero&band
	for s.endedBlocks == 0 && known|zeros != 0 {
		window := b.peek(b.at)
		c := table.short[window>>(64-lookupBits)]
		if c.total == 0 {
			c = table.findLong(window)
		}
		b.at += uint(c.total)
		if c.total == 0 || c.size > 1 {
			return false
		}
		if c.size == 0 && c.run != 15 {
			s.endedBlocks = 1<<c.run + b.take(uint(c.run))
			break
		}
		for range c.run {
			zeros &= zeros - 1
		}
		target := zeros & -zeros
		if passed := known & (target - 1); passed != 0 {
			b.correct(dst, passed, step)
			known ^= passed
		}
		zeros ^= target
		if c.size != 0 {
			if target == 0 {
				return false
			}
			dst[inversePlace[bits.TrailingZeros64(target)&63]&63] = c.value(window) * step
			*nonzero |= target
		}
	}
	if s.endedBlocks > 0 {
		s.endedBlocks--
		if known != 0 {
			b.correct(dst, known, step)
		}
	}
	return true
}

func (b *bitReader) correct(dst *block, which uint64, step int16) {
	at := b.at
	for ; which != 0; which &= which - 1 {
		coefficient := &dst[inversePlace[bits.TrailingZeros64(which)&63]&63]
		sign := *coefficient >> 15
		*coefficient += (step ^ sign - sign) & int16(int8(b.window[at>>3&(windowBytes-1)]<<(at&7))>>7)
		at++
	}
	b.at = at
}
