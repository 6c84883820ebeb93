package jpeg

import (
	"math"
	"math/bits"
)

// scanCoder turns blocks into the tokens of one scan.
type scanCoder struct {
	band
	layout *layout
	order  *order
	spool  *spool

	buffer *tokenBuffer
	count  uint16 // of tokens in buffer
	chunks []chunk
	counts symbolCounts

	predictions [4]int16
	run         endRun
}

// lane is one row of blocks within a row of MCUs.
type lane struct {
	blocks     []block // those that show
	nonzero    []uint64
	step       int // blocks in an MCU
	table      token
	prediction *int16
}

// code takes row y of MCUs, and room for a mark for each of its blocks and as many again.
func (s *scanCoder) code(blocks strip, y int, marks []uint64) {
	lanes := make([]lane, 0, maxBlocksInMCU)
	for _, i := range s.channels {
		c := &s.layout.channels[i]
		for v, row := range blocks[i] {
			l := lane{step: c.h, table: c.table, prediction: &s.predictions[i]}
			if y*c.v+v < c.high {
				l.blocks = row[:c.wide]
			}
			switch {
			case s.first > 0:
				s.codeBand(l.blocks, firstACTable+c.table, marks)
				continue
			case s.last > 0:
				l.nonzero, marks = s.order.mark(marks, l.blocks, math.MaxUint16), marks[len(l.blocks):]
			}
			if len(s.channels) > 1 {
				lanes = append(lanes, l)
			} else { // a lone channel's MCUs are single blocks (section A.2.2)
				l.step = 1
				s.codeMCUs([]lane{l}, len(l.blocks))
			}
		}
	}
	s.codeMCUs(lanes, s.layout.mcusWide)
}

func (s *scanCoder) codeMCUs(lanes []lane, count int) {
	for mcu := range count {
		s.makeRoom(maxBlocksInMCU)
		for i := range lanes {
			l := &lanes[i]
			for x := mcu * l.step; x < (mcu+1)*l.step; x++ {
				shows := x < len(l.blocks)
				dc := *l.prediction // the cheapest, for a block that only fills its MCU
				if shows {
					dc = l.blocks[x][0] >> (s.shift & 15)
				}
				if s.refines {
					s.put(rawToken(uint64(dc), 1))
					continue
				}
				if difference := int(dc - *l.prediction); fitsToken(difference) {
					s.put(valueToken(l.table, 0, difference))
				} else {
					s.putLarge(l.table, 0, difference)
				}
				*l.prediction = dc
				if s.last == 0 {
					continue
				}
				if shows {
					s.putAC(&l.blocks[x], l.nonzero[x]&^1, firstACTable+l.table)
				}
				if !shows || l.nonzero[x]>>63 == 0 {
					s.put(valueToken(firstACTable+l.table, endOfBlock, 0))
				}
			}
		}
	}
}

// putAC codes the coefficients that are marked, each with the zeros before it (section F.1.2.2).
func (s *scanCoder) putAC(b *block, marked uint64, table token) {
	next := max(s.first, 1)
	for marked != 0 {
		if s.shift == 0 {
			marked, next, s.count = putSmall(s.buffer, s.count, b, &s.order.place, marked, next, table)
			if marked == 0 {
				return
			}
		}
		k := uint(bits.TrailingZeros64(marked))
		run := k - next
		for ; run > 15; run -= 16 {
			s.put(valueToken(table, sixteenZeros, 0))
		}
		// The low bits are dropped toward zero (section G.1.2.2).
		value := int(b[s.order.place[k&63]&63])
		value = (value + value>>63&(1<<(s.shift&15)-1)) >> (s.shift & 15)
		if fitsToken(value) {
			s.put(valueToken(table, run, value))
		} else {
			s.putLarge(table, run, value)
		}
		marked, next = marked&(marked-1), k+1
	}
}

// putSmall is the loop of putAC up to the first coefficient that needs more than one token.
// It calls nothing, so that all it needs stays in registers.
func putSmall(out *tokenBuffer, count uint16, b *block, place *[64]uint8, marked uint64, next uint, table token) (uint64, uint, uint16) {
	_, _, _ = out[0], b[0], place[0]
	for table <<= 12; marked != 0; marked &= marked - 1 {
		k := uint(bits.TrailingZeros64(marked))
		run, value := k-next, int(b[place[k&63]&63])
		if run > 15 || !fitsToken(value) {
			break
		}
		out[count] = table | valueToken(0, run, value)
		count, next = count+1, k+1
	}
	return marked, next, count
}

func (s *scanCoder) put(t token) {
	s.buffer[s.count] = t
	s.count++
}

// putLarge takes any value. The least int16 has no code, and only a damaged file makes it.
func (s *scanCoder) putLarge(table token, run uint, value int) {
	size, extra := magnitude(max(value, -math.MaxInt16))
	s.put(symbolKind | table<<8 | token(run<<4|size))
	s.putRaw(extra, size)
}

// putRaw adds the lowest count of some bits.
func (s *scanCoder) putRaw(value uint64, count uint) {
	for count > 0 {
		taken := min(count, maxRawBits)
		count -= taken
		s.put(rawToken(value>>(count&63), taken))
	}
}

// makeRoom comes before so many blocks.
func (s *scanCoder) makeRoom(blocks int) {
	if int(s.count) >= chunkTokens-blocks*maxBlockTokens {
		s.spill()
	}
}

func (s *scanCoder) spill() {
	var kept chunk
	s.seal()
	kept, s.buffer = s.spool.keep(s.buffer, int(s.count))
	s.chunks, s.count = append(s.chunks, kept), 0
}

// finish follows the last block.
func (s *scanCoder) finish() {
	s.seal()
	s.chunks = append(s.chunks, chunk{buffer: s.buffer, count: int(s.count)})
}

// seal counts the buffer's tokens, which can then no longer change.
func (s *scanCoder) seal() {
	s.closeRun()
	s.counts.add(s.buffer[:s.count])
}
