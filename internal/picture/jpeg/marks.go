package jpeg

//go:generate go run -C ../../../tools/asmgen ./jpegmarks -pkg jpeg -out ../../internal/picture/jpeg/marks_amd64.s -stubs ../../internal/picture/jpeg/marks_stubs_amd64.go

// markKernels is as kernels is, for the loops of this file.
type markKernels struct {
	markBlocks  func(marks *uint64, blocks *block, count int, wanted uint32, o *order)
	pick        func(out *pickRoom, b *block, p *picker, table token) (marked uint64, count int)
	markChanges func(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)
}

var markSIMD = detectMarks()

// order is where a block has each coefficient of the zigzag.
type order struct {
	place     [64]uint8
	gathering gathering
}

func newOrder(place [64]uint8) *order { return &order{place, gatheringOf(&place, 0, 63)} }

// The orders of the blocks that forwardDCT gives, and of those that are read.
var forwardOrder, inverseOrder = newOrder(forwardPlace), newOrder(inversePlace)

// mark returns the start of marks, with an element for each block. Its bit k says whether the
// magnitude of coefficient k of the zigzag has any of the wanted bits.
func (o *order) mark(marks []uint64, blocks []block, wanted uint16) []uint64 {
	marks = marks[:len(blocks)]
	if markSIMD.markBlocks != nil && len(blocks) > 0 {
		markSIMD.markBlocks(&marks[0], &blocks[0], len(blocks), uint32(wanted), o)
		return marks
	}
	for i := range blocks {
		var mark uint64
		for k, place := range &o.place {
			value := blocks[i][place&63]
			mark |= uint64(min(uint16(max(value, -value))&wanted, 1)) << k
		}
		marks[i] = mark
	}
	return marks
}

// picker makes the tokens of a band's AC coefficients, in the blocks where each needs just one.
type picker struct {
	place              *[64]uint8
	first, last, shift uint
	gathering          gathering
}

// pickRoom may be overwritten beyond the tokens that are made.
type pickRoom [64]token

func newPicker(o *order, b band) *picker {
	first := max(b.first, 1)
	return &picker{&o.place, first, b.last, b.shift, gatheringOf(&o.place, first, b.last)}
}

// value is coefficient k of the zigzag, with its low bits dropped toward zero (section G.1.2.2).
func (p *picker) value(b *block, k uint) int {
	value := int(b[p.place[k&63]&63])
	return (value + value>>63&(1<<(p.shift&15)-1)) >> (p.shift & 15)
}

// pick returns a mark for each coefficient that has a value, and the number of tokens. That is
// -1 if a value or a run is too large.
func (p *picker) pick(out *pickRoom, b *block, table token) (marked uint64, count int) {
	if markSIMD.pick != nil {
		return markSIMD.pick(out, b, p, table)
	}
	run, fits := uint(0), true
	for k := p.first; k <= p.last; k++ {
		value := p.value(b, k)
		if value == 0 {
			run++
			continue
		}
		fits = fits && run < 16 && fitsToken(value)
		out[count] = valueToken(table, run, value)
		marked, count, run = marked|1<<k, count+1, 0
	}
	if !fits {
		count = -1
	}
	return marked, count
}

// shift is an offset to samples, stated so that it always rises.
type shift struct {
	flip    byte // 0xFF for one that falls, which rises in the samples' complements
	rise    byte
	highest byte // of the samples that the offset takes along
}

// markChanges sets flags, and clears none: in changed where a sample was above the highest or
// has not simply risen, and in lowest where it was 0. A flag is any byte but 0.
func (s shift) markChanges(changed, lowest, before, after []byte) {
	changed, lowest, after = changed[:len(before)], lowest[:len(before)], after[:len(before)]
	done := inKernel(markSIMD.markChanges != nil, len(before))
	if done > 0 {
		markSIMD.markChanges(&changed[0], &lowest[0], &before[0], &after[0], done, uint32(s.flip), uint32(s.rise), uint32(s.highest))
	}
	for i := done; i < len(before); i++ {
		was := before[i] ^ s.flip
		risen := was + min(s.rise, ^was)
		changed[i] |= (risen ^ after[i] ^ s.flip) | (was - min(was, s.highest))
		if was == 0 {
			lowest[i] = 0xFF
		}
	}
}
