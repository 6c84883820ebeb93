package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestSplitAgainstBig(t *testing.T) {
	forEachFixed(t, func(t *testing.T, k kind) {
		random := rand.New(rand.NewPCG(12, 3))
		for _, rep := range k.reps {
			seeded := []uint64{1}
			for range random.IntN(8) {
				seeded = append(seeded, random.Uint64()>>(3+random.UintN(70)))
			}
			for _, weights := range [][]uint64{seeded, {1}, {1, 0, 1, 1}, {math.MaxUint64 - 1, 1}} {
				checkSplit(t, k, rep, weights)
			}
		}
	})
}

// checkSplit truncates each share, and gives each step that is left to the first of those who lost most.
func checkSplit(t *testing.T, k kind, amount *big.Int, weights []uint64) {
	total, arguments := new(big.Int), []any{k.of(amount)}
	for _, weight := range weights {
		total, arguments = plus(total, bigOf(weight)), append(arguments, weight)
	}
	var shares, losses []*big.Int
	left, sign := amount, big.NewInt(int64(amount.Sign()))
	for _, weight := range weights {
		share, loss := new(big.Int).QuoRem(times(amount, bigOf(weight)), total, new(big.Int))
		shares, losses, left = append(shares, share), append(losses, loss), minus(left, share)
	}
	for ; left.Sign() != 0; left = minus(left, sign) {
		i := slices.Index(losses, slices.MaxFunc(losses, (*big.Int).CmpAbs))
		shares[i], losses[i] = plus(shares[i], sign), new(big.Int)
	}
	results := k.call("Split", arguments...)
	parts := reflect.ValueOf(results[0])
	for i, share := range shares {
		if results[1] != nil || parts.Len() != len(shares) || parts.Index(i).Interface() != k.of(share) {
			t.Fatalf("%v steps by %v: got %v, want %v steps", amount, weights, results, shares)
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
