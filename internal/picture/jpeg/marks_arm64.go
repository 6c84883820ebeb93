//go:build !purego

package jpeg

import "github.com/satkit-go/satkit/numeric/vec"

//go:noescape
func markBlocksNEON(marks *uint64, blocks *block, count int, wanted uint32, place *[64]uint8)

//go:noescape
func markChangesNEON(changed, lowest, before, after *byte, count int, flip, rise, highest uint32)

// shuffles is empty, since NEON looks up the places themselves.
type shuffles struct{}

func shufflesFor(*[64]uint8) shuffles { return shuffles{} }

func detectMarks() markKernels {
	if vec.Backend() == "go" {
		return markKernels{}
	}
	return markKernels{
		markBlocks: func(marks *uint64, blocks *block, count int, wanted uint32, o *order) {
			markBlocksNEON(marks, blocks, count, wanted, &o.place)
		},
		markChanges: markChangesNEON,
	}
}
