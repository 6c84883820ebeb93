package jpeg

import (
	"math"
	"math/bits"
	"sync"
)

// scanCoder turns blocks into the tokens of one scan.
type scanCoder struct {
	band
	layout *layout
	order  *order
	picker *picker
	spool  *spool

	buffer  *tokenBuffer
	count   uint16 // of tokens in buffer
	chunks  []chunk
	tokens  *tokenCounts
	symbols symbolCounts

	predictions [4]int16
	run         endRun
}

var spareCounts = sync.Pool{New: func() any { return new(tokenCounts) }}

func newScanCoder(b band, l *layout, blockOrder *order, spool *spool) *scanCoder {
	return &scanCoder{
		band: b, layout: l, order: blockOrder, picker: newPicker(blockOrder, b), spool: spool,
		buffer: spool.newBuffer(), tokens: spareCounts.Get().(*tokenCounts),
	}
}

// lane is one row of blocks within a row of MCUs.
type lane struct {
	blocks     []block // those that show
	step       int     // blocks in an MCU
	table      token
	prediction *int16
}

// code takes row y of MCUs, and room for two marks for each block of a row.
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
			case s.first > 0 && s.refines:
				s.refineBand(l.blocks, firstACTable+c.table, marks)
			case s.first > 0:
				s.startBand(l.blocks, firstACTable+c.table)
			case len(s.channels) == 1: // its MCUs are single blocks (section A.2.2)
				l.step = 1
				s.codeMCUs([]lane{l}, len(l.blocks))
			default:
				lanes = append(lanes, l)
			}
		}
	}
	if len(lanes) > 0 {
		s.codeMCUs(lanes, s.layout.mcusWide)
	}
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
				switch difference := int(dc - *l.prediction); {
				case s.refines:
					s.put(rawToken(uint64(dc), 1))
				case fitsToken(difference):
					s.put(valueToken(l.table, 0, difference))
				default:
					s.putLarge(l.table, 0, difference)
				}
				*l.prediction = dc
				if ac := firstACTable + l.table; s.last > 0 && (!shows || s.putAC(&l.blocks[x], ac)>>63 == 0) {
					s.put(valueToken(ac, endOfBlock, 0))
				}
			}
		}
	}
}

// putAC codes the band's AC coefficients that have a value, each with the zeros before it
// (section F.1.2.2), and returns their marks.
func (s *scanCoder) putAC(b *block, table token) uint64 {
	marked, count := s.picker.pick((*pickRoom)(s.buffer[s.count:]), b, table)
	if count >= 0 {
		s.count += uint16(count)
		return marked
	}
	next := s.picker.first
	for rest := marked; rest != 0; rest &= rest - 1 {
		k := uint(bits.TrailingZeros64(rest))
		run := k - next
		for next = k + 1; run > 15; run -= 16 {
			s.put(valueToken(table, sixteenZeros, 0))
		}
		if value := s.picker.value(b, k); fitsToken(value) {
			s.put(valueToken(table, run, value))
		} else {
			s.putLarge(table, run, value)
		}
	}
	return marked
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
	s.symbols.take(s.tokens)
	spareCounts.Put(s.tokens)
}

// chunksInCounts cannot overflow a count of tokens.
const chunksInCounts = math.MaxUint32 / chunkTokens

// seal counts the buffer's tokens, which can then no longer change.
func (s *scanCoder) seal() {
	s.closeRun()
	s.tokens.add(s.buffer[:s.count])
	if len(s.chunks)%chunksInCounts == chunksInCounts-1 {
		s.symbols.take(s.tokens)
	}
}
