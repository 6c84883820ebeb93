package jpeg

//go:generate go run -C ../../../tools/asmgen ./jpegmarks -pkg jpeg -out ../../internal/picture/jpeg/marks_amd64.s -stubs ../../internal/picture/jpeg/marks_stubs_amd64.go

// markKernels is as kernels is, for the loops of this file.
type markKernels struct {
	markBlocks  func(marks *uint64, blocks *block, count int, wanted uint32, o *order)
	markChanges func(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)
}

var markSIMD = detectMarks()

// order is where a block has each coefficient of the zigzag.
type order struct {
	place    [64]uint8
	shuffles shuffles
}

func newOrder(place [64]uint8) *order { return &order{place, shufflesFor(&place)} }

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

// shift is an offset to samples, stated so that it always rises.
type shift struct {
	flip    byte // 0xFF for one that falls, which rises in the samples' complements
	rise    byte
	highest byte // of the samples that the offset takes along
}

// markChanges makes an element of changed other than 0 where a sample is above the highest,
// or has not simply risen. It keeps in lowest the least that each sample was.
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
		lowest[i] = min(lowest[i], was)
	}
}
