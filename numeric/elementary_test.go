package numeric

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// The oracles are series in 320-bit floats.
func precise() *big.Float { return new(big.Float).SetPrec(320) }

// oddSeries sums sign^k × x^(2k+1) ÷ (2k+1): atan for −1, atanh for +1.
func oddSeries(x *big.Float, sign float64) *big.Float {
	total, term, ratio := precise(), precise().Set(x), precise().Mul(x, x)
	ratio.Mul(ratio, big.NewFloat(sign))
	for n := 1.0; n < 200; n += 2 {
		total.Add(total, precise().Quo(term, big.NewFloat(n)))
		term.Mul(term, ratio)
	}
	return total
}

func inverse(n float64) *big.Float { return precise().Quo(big.NewFloat(1), big.NewFloat(n)) }

var (
	preciseLn2    = precise().Mul(big.NewFloat(2), oddSeries(inverse(3), 1))
	preciseHalfPi = precise().Sub(precise().Mul(big.NewFloat(8), oddSeries(inverse(5), -1)), precise().Mul(big.NewFloat(2), oddSeries(inverse(239), -1)))
)

// taylor sums x^n ÷ n!, each term weighted by pattern[n mod 4].
func taylor(x *big.Float, pattern [4]float64) *big.Float {
	total, term := precise(), precise().SetInt64(1)
	for n := range 200 {
		total.Add(total, precise().Mul(term, big.NewFloat(pattern[n%4])))
		term.Quo(term.Mul(term, x), big.NewFloat(float64(n+1)))
	}
	return total
}

func TestElementaryErrorBounds(t *testing.T) {
	checkElementary[int16, Frac15](t)
	checkElementary[int32, Frac16](t)
	checkElementary[int64, Frac32](t)
	checkElementary[int64, frac62](t)
	checkElementary[uint64, Binary[[Exp0 - 60]byte]](t)
	checkElementary[int64, Micro](t)
}

func checkElementary[R Integer, S Scale](t *testing.T) {
	type T = Fixed[R, S]
	float := func(x T) *big.Float { return precise().SetRat(ratOf(x)) }
	for _, rep := range probes[R](false) {
		x := FromRep[T](rep)
		check := func(name string, got T, want *big.Float, slack float64) {
			if want.Cmp(float(Max[T]())) > 0 {
				want = float(Max[T]())
			} else if want.Cmp(float(Min[T]())) < 0 {
				want = float(Min[T]())
			}
			if off, _ := precise().Sub(float(got), want).Float64(); math.Abs(off) > Resolution[T]().Float()/2+slack {
				t.Errorf("%T: %s(%v) is off by %g", x, name, x, off)
			}
		}
		turn := precise().Mul(preciseHalfPi, big.NewFloat(4))
		laps, _ := precise().Quo(float(x), turn).Int(nil)
		angle := precise().Sub(float(x), turn.Mul(turn, precise().SetInt(laps)))
		check("sin", x.Sin(), taylor(angle, [4]float64{0, 1, 0, -1}), 0x1p-56)
		check("cos", x.Cos(), taylor(angle, [4]float64{1, 0, -1, 0}), 0x1p-56)
		switch f := x.Float(); {
		case f > 70:
			check("exp2", x.Exp2(), float(Max[T]()), 0)
		case f < -70:
			check("exp2", x.Exp2(), precise(), 0)
		default:
			check("exp2", x.Exp2(), taylor(precise().Mul(float(x), preciseLn2), [4]float64{1, 1, 1, 1}), 0x1p-58*math.Exp2(f))
		}
		if rep > 0 {
			mantissa := precise()
			exponent := float(x).MantExp(mantissa)
			ratio := precise().Quo(precise().Sub(mantissa, big.NewFloat(1)), precise().Add(mantissa, big.NewFloat(1)))
			log := precise().Quo(precise().Mul(big.NewFloat(2), oddSeries(ratio, 1)), preciseLn2)
			check("log2", x.Log2(), log.Add(log, big.NewFloat(float64(exponent))), 0x1p-58)
		}
	}
}

func TestSqrtAroundSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		root := random.Uint64()>>32>>random.UintN(30) | 2
		for offset, want := range []uint64{root - 1, root, root} {
			if got := Int(root*root + uint64(offset) - 1).Sqrt().Rep(); got != want {
				t.Fatalf("root of %d² %+d: got %d", root, offset-1, got)
			}
		}
	}
}

func TestOutsideTheDomainPanics(t *testing.T) {
	if !panics(func() { Int(-1).Sqrt() }) || !panics(func() { Int(0).Log2() }) {
		t.Error("no panic")
	}
}
