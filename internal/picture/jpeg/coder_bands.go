package jpeg

import (
	"math"
	"math/bits"
)

// endRun is blocks in a row whose bands have ended (section G.1.2.2). Its symbol comes before
// their bits of correction, so two tokens are set aside for it until its length is known.
type endRun struct {
	blocks uint
	at     uint16
	table  token
}

// longestRun has a length whose low bits fit one token.
const longestRun = 2<<maxRawBits - 1

// startBand codes a row of blocks for the first scan of some AC coefficients.
func (s *scanCoder) startBand(blocks []block, table token) {
	for x := range blocks {
		s.makeRoom(1)
		marked := s.putAC(&blocks[x], table)
		if marked != 0 {
			s.closeRun()
		}
		if marked>>(s.last&63) == 0 {
			s.extendRun(table)
		}
	}
}

// refineBand does so for a later one.
func (s *scanCoder) refineBand(blocks []block, table token, marks []uint64) {
	inBand := uint64(2)<<s.last - 1<<s.first
	ones := s.order.mark(marks, blocks, 1<<s.shift)
	known := s.order.mark(marks[len(blocks):], blocks, math.MaxUint16<<(s.shift+1))
	for x := range blocks {
		s.makeRoom(1)
		s.refine(&blocks[x], ones[x]&inBand, known[x]&inBand, table)
	}
}

// refine gives one more bit of a block's coefficients (section G.1.2.3). Ones marks those
// that have the bit, and known those that an earlier scan gave a value.
func (s *scanCoder) refine(b *block, ones, known uint64, table token) {
	var corrections uint64 // a bit for each that is known, with the last one lowest
	for rest := known; rest != 0; rest &= rest - 1 {
		corrections = corrections<<1 | ones>>(bits.TrailingZeros64(rest)&63)&1
	}
	unsent := uint(bits.OnesCount64(known))
	// correctUpTo sends the corrections below one bit of the zigzag.
	correctUpTo := func(bit uint64) {
		later := uint(bits.OnesCount64(known &^ (bit - 1)))
		s.putRaw(corrections>>(later&63), unsent-later)
		unsent = later
	}
	fresh := ones &^ known
	if fresh != 0 {
		s.closeRun()
	}
	zeros := ^(ones | known) >> (s.first & 63) << (s.first & 63) // that no run has yet counted
	for rest := fresh; rest != 0; rest &= rest - 1 {
		bit := rest & -rest
		run := uint(bits.OnesCount64(zeros & (bit - 1)))
		for ; run > 15; run -= 16 {
			for range 15 {
				zeros &= zeros - 1
			}
			s.put(valueToken(table, sixteenZeros, 0))
			correctUpTo(zeros & -zeros)
			zeros &= zeros - 1
		}
		sign := int(b[s.order.place[bits.TrailingZeros64(rest)&63]&63]>>15 | 1)
		s.put(valueToken(table, run, sign))
		correctUpTo(bit)
		zeros &^= bit - 1
	}
	if fresh>>(s.last&63) == 0 {
		s.extendRun(table)
		s.putRaw(corrections, unsent)
	}
}

func (s *scanCoder) extendRun(table token) {
	if s.run.blocks == longestRun {
		s.closeRun()
	}
	if s.run.blocks == 0 {
		s.run.at, s.run.table = s.count, table
		s.count += 2
	}
	s.run.blocks++
}

func (s *scanCoder) closeRun() {
	if r := &s.run; r.blocks > 0 {
		lowBits := uint(bits.Len(r.blocks >> 1))
		s.buffer[r.at] = valueToken(r.table, lowBits, 0)
		s.buffer[r.at+1] = rawToken(uint64(r.blocks), lowBits)
		r.blocks = 0
	}
}
