package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSplitAddsUpAndIsFair(t *testing.T) {
	checkSplit[int8](t)
	checkSplit[uint16](t)
	checkSplit[int64](t)
	checkSplit[uint64](t)
}

func checkSplit[R Integer](t *testing.T) {
	random := rand.New(rand.NewPCG(12, 3))
	for _, rep := range probes[R](true) {
		weights, total := []uint64{1}, uint64(1)
		for range random.IntN(8) {
			weights = append(weights, random.Uint64()>>(3+random.UintN(70)))
			total += weights[len(weights)-1]
		}
		parts, err := Split(Int(rep), weights...)
		if err != nil {
			t.Fatal(err)
		}
		sum := new(big.Rat)
		for i, part := range parts {
			sum.Add(sum, ratOf(part))
			share := new(big.Rat).SetFrac(new(big.Int).Mul(bigOf(rep), bigOf(weights[i])), bigOf(total))
			if off := share.Sub(share, ratOf(part)); off.Abs(off).Cmp(big.NewRat(1, 1)) >= 0 {
				t.Fatalf("%d by %v: part %d is %v", rep, weights, i, part)
			}
		}
		if sum.Cmp(ratOf(Int(rep))) != 0 {
			t.Fatalf("%d by %v gives %v", rep, weights, parts)
		}
	}
}

func TestSplitGivesWhatIsLeftToWhoLostMost(t *testing.T) {
	for _, c := range []struct {
		amount        int
		weights, want []int
	}{
		{100, []int{1, 1, 1}, []int{34, 33, 33}},
		{-100, []int{1, 1, 1}, []int{-34, -33, -33}},
		{5, []int{0, 3, 7}, []int{0, 2, 3}},
		{10, []int{1, 2}, []int{3, 7}},
	} {
		parts, _ := Split(Int(c.amount), c.weights...)
		if !slices.EqualFunc(parts, c.want, func(part Fixed[int, Unit], want int) bool { return part.Rep() == want }) {
			t.Errorf("%d by %v: got %v", c.amount, c.weights, parts)
		}
	}
	for _, weights := range [][]int64{nil, {0, 0}, {2, -1}, {math.MaxInt64, math.MaxInt64, 2}} {
		if parts, err := Split(Int(1), weights...); err == nil {
			t.Errorf("weights %v give %v", weights, parts)
		}
	}
}
