package numeric

import (
	"math"
	"math/big"
	"testing"
)

func toDecimalPlaces(r *big.Rat, places int, mode Mode) *big.Rat {
	unit := powerOracle(10, -places)
	count := new(big.Rat).SetInt(rounded(new(big.Rat).Quo(r, unit), mode))
	return count.Mul(count, unit)
}

func TestRoundAgainstBig(t *testing.T) {
	forEachKind(t, func(t *testing.T, k kind) {
		// The last three are where the type's own digits end.
		own := len(k.step.Denom().String()) - len(k.step.Num().String())
		for _, places := range []int{-40, -19, -2, -1, 0, 1, 2, 5, 18, 19, 70, own - 2, own - 1, own + 1} {
			unit := powerOracle(10, -places)
			stepsInUnit := new(big.Rat).Quo(unit, k.step)
			for _, rep := range k.reps {
				x := k.of(rep)
				oracle := func(mode Mode) (Number, bool) {
					count := roundedQuotient(times(rep, stepsInUnit.Denom()), stepsInUnit.Num(), mode)
					return k.fit(roundedQuotient(times(count, stepsInUnit.Num()), stepsInUnit.Denom(), NearestEven), mode)
				}
				for _, mode := range allModes {
					k.expect(t, "Round", x, places, mode)(oracle(mode))
				}
				if k.isFixed() {
					k.expect(t, "Floor", x, places)(oracle(Down | Saturate))
					k.expect(t, "Ceil", x, places)(oracle(Up | Saturate))
				}
			}
		}
	})
}

func TestRoundToAbsurdPlaces(t *testing.T) {
	x := FromRep[money](1999)
	for _, c := range []struct {
		places int
		mode   Mode
		want   money
		ok     bool
	}{
		{math.MaxInt, Up, x, true},
		{math.MinInt, Nearest, money{}, true},
		{math.MinInt, Up | Saturate, Max[money](), false},
	} {
		if got, ok := x.Round(c.places, c.mode); got != c.want || ok != c.ok {
			t.Errorf("%d places in mode %d: got %v, %v", c.places, c.mode, got, ok)
		}
	}
}
