//go:build !purego

package jpeg

import "github.com/satkit-go/satkit/numeric/vec"

//go:noescape
func markBlocksNEON(marks *uint64, blocks *block, count int, wanted uint32, places *gathering)

//go:noescape
func markChangesNEON(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)

//go:noescape
func pickNEON(out *pickRoom, b *block, places *gathering, squeezes *byte, first, shift, table uint32) (marked uint64, count int)

// gathering has the places to look up.
type gathering [64]uint8

// gatheringOf gives zeros outside a band.
func gatheringOf(place *[64]uint8, first, last uint) (g gathering) {
	for k := range g {
		if g[k] = place[k]; uint(k) < first || uint(k) > last {
			g[k] = noByte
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
			markBlocksNEON(marks, blocks, count, wanted, &o.gathering)
		},
		pick: func(out *pickRoom, b *block, p *picker, table token) (uint64, int) {
			return pickNEON(out, b, &p.gathering, &squeezes[0][0], uint32(p.first), uint32(p.shift), uint32(table<<4))
		},
		markChanges: markChangesNEON,
	}
}
