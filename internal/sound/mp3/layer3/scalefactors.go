package layer3

import "math"

// partitions divides a granule's bands into four runs, whose scale factors have one size each.
type partitions struct {
	bands [4]int
	bits  [4]int
}

// scaleFactors are one channel's, by band. The last band of each window has none.
type scaleFactors struct {
	values [maxBands]uint8
	// greatest is what each could have been, which as an intensity position means "none".
	greatest [maxBands]uint8
	preflag  bool
}

// mpeg1Partitions is section 2.4.2.7.
func mpeg1Partitions(g *granule) partitions {
	low := [16]int{0, 0, 0, 0, 3, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4}[g.compress]
	high := [16]int{0, 1, 2, 3, 0, 1, 2, 3, 1, 2, 3, 1, 2, 3, 2, 3}[g.compress]
	bands := [...][4]int{allLong: {6, 5, 5, 5}, allShort: {9, 9, 6, 12}, mixedBlocks: {8, 9, 6, 12}}
	return partitions{bands[g.shape()], [4]int{low, low, high, high}}
}

// mpeg2Bands is nr_of_sfb of section 2.4.3.2 of 13818-3, by range of scalefac_compress and by shape.
var mpeg2Bands = [6][3][4]int{
	{{6, 5, 5, 5}, {9, 9, 9, 9}, {6, 9, 9, 9}},
	{{6, 5, 7, 3}, {9, 9, 12, 6}, {6, 9, 12, 6}},
	{{11, 10}, {18, 18}, {15, 18}},
	{{7, 7, 7}, {12, 12, 12}, {6, 15, 12}},
	{{6, 6, 6, 3}, {12, 9, 9, 6}, {6, 12, 9, 6}},
	{{8, 8, 5}, {15, 12, 9}, {6, 18, 9}},
}

// mpeg2Ranges says, for each row of mpeg2Bands, where its range starts, and the radix of
// each digit of a value in it. The digits are the sizes.
var mpeg2Ranges = [6]struct {
	start   int
	radixes [4]int
}{
	{0, [4]int{5, 5, 4, 4}}, {400, [4]int{5, 5, 4, 1}}, {500, [4]int{4, 3, 1, 1}},
	{0, [4]int{5, 6, 6, 1}}, {180, [4]int{4, 4, 4, 1}}, {244, [4]int{4, 3, 1, 1}},
}

func mpeg2Partitions(g *granule, holdsPositions bool) (p partitions, preflag bool) {
	const preflagRow = 2
	row, value := 2, g.compress
	if holdsPositions {
		row, value = 5, g.compress>>1
	}
	for value < mpeg2Ranges[row].start {
		row--
	}
	p.bands = mpeg2Bands[row][g.shape()]
	value -= mpeg2Ranges[row].start
	for i := 3; i >= 0; i-- {
		radix := mpeg2Ranges[row].radixes[i]
		p.bits[i], value = value%radix, value/radix
	}
	return p, row == preflagRow
}

// read leaves alone the partitions that reuses has a bit for, the first at the top.
// It reports false, and reads nothing, if they would run past the bit end.
func (s *scaleFactors) read(b *bitReader, end uint, p partitions, reuses int) bool {
	needed := 0
	isRead := func(partition int) bool { return reuses>>(3-partition)&1 == 0 }
	for i, count := range p.bands {
		if isRead(i) {
			needed += count * p.bits[i]
		}
	}
	if b.at+uint(needed) > end {
		return false
	}
	at := 0
	for i, count := range p.bands {
		for k := at; isRead(i) && k < at+count; k++ {
			s.values[k], s.greatest[k] = uint8(b.take(uint(p.bits[i]))), 1<<p.bits[i]-1
		}
		at += count
	}
	clear(s.values[at:])
	return true
}

// preemphasis is table B.6.
var preemphasis = [maxBands]uint8{11: 1, 1, 1, 1, 2, 2, 3, 3, 3, 2}

// unityGain is the global gain that multiplies by 1.
const unityGain = 210

// gain is the factor of a band's lines (section 2.4.3.4.7.1).
func (s *scaleFactors) gain(g *granule, index, window int) float32 {
	quarters, factor := g.globalGain-unityGain, int(s.values[index])
	if window != longWindow {
		quarters -= 8 * g.subblockGain[window]
	} else if s.preflag {
		factor += int(preemphasis[index])
	}
	if g.coarseScale {
		factor *= 2
	}
	return quarterPower(quarters - 2*factor)
}

// quarterPower is 2^(n/4), for n from −500 to 500. Four more is exactly twice as much.
func quarterPower(n int) float32 {
	const bias, fractionBits = 127, 23
	roots := [4]float32{1, 1.189207115002721, math.Sqrt2, 1.681792830507429}
	return roots[n&3] * math.Float32frombits(uint32(n>>2+bias)<<fractionBits)
}
