package jpeg

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/kerneltest"
)

func withPlainMarks(work func()) {
	installed := markSIMD
	defer func() { markSIMD = installed }()
	markSIMD = markKernels{}
	work()
}

// wildBlock is as sparse, and has values as large, as chance has it.
func wildBlock(random *rand.Rand) (b block) {
	every, shift := 1+random.IntN(16), []int{0, 5, 8, 8, 9, 12, 14}[random.IntN(7)]
	for i := range b {
		if random.IntN(every) == 0 {
			b[i] = max(int16(random.Uint32())>>shift, -32767)
		}
	}
	return b
}

func TestBlockKernelsMatchTheirTwins(t *testing.T) {
	random, picked := rand.New(rand.NewPCG(3, 3)), 0
	for round := range 5000 {
		o, blocks := []*order{forwardOrder, inverseOrder}[round%2], []block{wildBlock(random), wildBlock(random)}
		wanted := uint16(0xFFFF) << random.IntN(16) >> random.IntN(16)
		marks := o.mark(make([]uint64, 2), blocks, wanted)
		b := band{first: uint(random.IntN(64)), shift: uint(random.IntN(4))}
		if b.last = b.first + uint(random.IntN(64-int(b.first))); round%3 == 0 {
			b = band{last: 63}
		}
		var got, want pickRoom
		p, table := newPicker(o, b), token(round%tableCount)
		marked, count := p.pick(&got, &blocks[0], table)
		withPlainMarks(func() {
			if want := o.mark(make([]uint64, 2), blocks, wanted); !slices.Equal(marks, want) {
				t.Fatalf("marks %x, want %x", marks, want)
			}
			wantMarked, wantCount := p.pick(&want, &blocks[0], table)
			if marked != wantMarked || count != wantCount || !slices.Equal(got[:max(count, 0)], want[:max(count, 0)]) {
				t.Fatalf("%+v:\n%x %d %x\n%x %d %x", b, marked, count, got, wantMarked, wantCount, want)
			}
		})
		picked += min(max(count, 0), 1)
	}
	if picked < 1000 {
		t.Errorf("only %d blocks gave tokens", picked)
	}
}

func TestMarkChangesMatchesItsTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	var arenas [4]kerneltest.Arena
	for i := range arenas {
		arenas[i] = kerneltest.NewArena(t, 4096)
	}
	for n := 1; n <= 257; n++ {
		var got, want [4][]byte
		for i := range got {
			got[i] = kerneltest.AtEnd[byte](arenas[i], n)
			for x := range got[i] {
				got[i][x] = []byte{0, 0, 255, byte(random.Uint32())}[random.IntN(4)]
			}
			want[i] = slices.Clone(got[i])
		}
		s := shift{flip: byte(n % 2 * 255), rise: byte(n), highest: byte(random.Uint32())}
		s.markChanges(got[0], got[1], got[2], got[3])
		withPlainMarks(func() { s.markChanges(want[0], want[1], want[2], want[3]) })
		if !slices.EqualFunc(got[:], want[:], bytes.Equal) {
			t.Fatalf("%d samples:\n%v\n%v", n, got, want)
		}
	}
}
