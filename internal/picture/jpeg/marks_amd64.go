//go:build !purego

package jpeg

import "github.com/satkit-go/satkit/numeric/vec"

// gathering shuffles a block, packed to bytes in two registers, into zigzag order. It is by half
// of the zigzag, by register, and by whether that has its own halves swapped.
type gathering [2][2][2][32]byte

// gatheringOf gives zeros outside a band.
func gatheringOf(place *[64]uint8, first, last uint) (g gathering) {
	for k, at := range place {
		for source := range 4 {
			g[k/32][source/2][source%2][k%32] = noByte
		}
		// Packing interleaves its two sources by eights.
		if half, within := int(at/8%2), at/16%2*8+at%8; uint(k) >= first && uint(k) <= last {
			g[k/32][at/32][half^k/16%2][k%32] = within
		}
	}
	return g
}

func detectMarks() markKernels {
	if vec.Backend() == "go" {
		return markKernels{}
	}
	return markKernels{
		markBlocks: func(marks *uint64, blocks *block, count int, wanted uint32, o *order) {
			markBlocksAVX2(marks, &blocks[0], count, wanted, &o.gathering[0][0][0][0])
		},
		pick: func(out *pickRoom, b *block, p *picker, table token) (uint64, int) {
			return pickAVX2(&out[0], &b[0], &p.gathering[0][0][0][0], &squeezes[0][0], uint32(p.first), uint32(p.shift), uint32(table<<4))
		},
		markChanges: markChangesAVX2,
	}
}
