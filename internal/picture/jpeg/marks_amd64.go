//go:build !purego

package jpeg

import "github.com/satkit-go/satkit/numeric/vec"

// shuffles gather a block, packed to bytes in two registers, into zigzag order. They are by
// half of the zigzag, by register, and by whether that has its own halves swapped.
type shuffles [2][2][2][32]byte

func shufflesFor(place *[64]uint8) (s shuffles) {
	const nothing = 0x80
	for k, at := range place {
		for source := range 4 {
			s[k/32][source/2][source%2][k%32] = nothing
		}
		// Packing interleaves its two sources by eights.
		half, within := int(at/8%2), at/16%2*8+at%8
		s[k/32][at/32][half^k/16%2][k%32] = within
	}
	return s
}

func detectMarks() markKernels {
	if vec.Backend() == "go" {
		return markKernels{}
	}
	return markKernels{
		markBlocks: func(marks *uint64, blocks *block, count int, wanted uint32, o *order) {
			markBlocksAVX2(marks, &blocks[0], count, wanted, &o.shuffles[0][0][0][0])
		},
		markChanges: markChangesAVX2,
	}
}
