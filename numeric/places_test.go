package numeric

import (
	"math"
	"math/big"
	"testing"
)

func TestRoundAgainstBig(t *testing.T) {
	for _, check := range []func(*testing.T){
		checkRound[int64, Centi], checkRound[uint64, Micro], checkRound[int16, Centi], checkRound[int32, hundreds],
		checkRound[int16, Frac15], checkRound[int64, Frac32], checkRound[uint64, frac64], checkRound[int64, deci25],
		checkRound[int32, ternary4], checkRound[int64, inches],
	} {
		check(t)
	}
}

func toDecimalPlaces(r *big.Rat, places int, mode Mode) *big.Rat {
	unit := powerOracle(10, -places)
	count := new(big.Rat).SetInt(rounded(new(big.Rat).Quo(r, unit), mode))
	return count.Mul(count, unit)
}

func checkRound[R Integer, S Scale](t *testing.T) {
	for _, rep := range append(probes[R](false), 50, 125, 0-R(25), 0-R(50)) {
		x := FromRep[Fixed[R, S]](rep)
		for _, places := range []int{-40, -19, -2, -1, 0, 1, 2, 5, 18, 19, 24, 70} {
			for _, mode := range allModes {
				want, wantOK := expected[R, S](toDecimalPlaces(ratOf(x), places, mode), NearestEven|mode&Saturate)
				if got, ok := x.Round(places, mode); got != want || ok != wantOK {
					t.Fatalf("%T %v to %d places in mode %d: got %v, %v, want %v, %v", x, x, places, mode, got, ok, want, wantOK)
				}
			}
			floor, _ := x.Floor(places)
			if ceiling, _ := x.Ceil(places); x.Less(floor) || ceiling.Less(x) {
				t.Fatalf("%v is not between its floor %v and its ceiling %v at %d places", x, floor, ceiling, places)
			}
		}
	}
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
