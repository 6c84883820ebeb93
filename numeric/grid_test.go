package numeric

import (
	"slices"
	"sync"
	"testing"
)

type (
	frac1      = Binary[[Exp0 - 1]byte]
	frac2      = Binary[[Exp0 - 2]byte]
	frac4      = Binary[[Exp0 - 4]byte]
	frac29     = Binary[[Exp0 - 29]byte]
	frac42     = Binary[[Exp0 - 42]byte]
	frac62     = Binary[[Exp0 - 62]byte]
	frac63     = Binary[[Exp0 - 63]byte]
	frac64     = Binary[[Exp0 - 64]byte]
	frac200    = Binary[[Exp0 - 200]byte]
	leastPower = Binary[[Exp0 - 2048]byte]
	times8     = Binary[[Exp0 + 3]byte]
	times2e70  = Binary[[Exp0 + 70]byte]
	hundreds   = Decimal[[Exp0 + 2]byte]
	nano       = Decimal[[Exp0 - 9]byte]
	deci25     = Decimal[[Exp0 - 25]byte]
	ternary4   = Power[[3]byte, [Exp0 - 4]byte]
	ternary37  = Power[[3]byte, [Exp0 - 37]byte] // the last under 10¹⁸
	ternary40  = Power[[3]byte, [Exp0 - 40]byte] // the last in a word
	ternary90  = Power[[3]byte, [Exp0 - 90]byte]
	times27    = Power[[3]byte, [Exp0 + 3]byte]
	times3e50  = Power[[3]byte, [Exp0 + 50]byte]
	hexDigits3 = Power[[16]byte, [Exp0 - 3]byte]
	arcSeconds = Power[[60]byte, [Exp0 - 2]byte]
	samples    = Ratio[[1]byte, [44100]byte]
	inches     = Ratio[[254]byte, [10000]byte]
	dozens     = Ratio[[12]byte, [1]byte]
	sevenNinth = Ratio[[7]byte, [9]byte]
	threeTenth = Ratio[[3]byte, [10]byte]
	twoSixths  = Ratio[[2]byte, [6]byte]
	threeHalf  = Ratio[[3]byte, [2]byte]
)

// grid is each representation with a decimal scale, a binary one, and one of neither radix.
// Each type is slow to compile, so a test that names a type should take one of these or of oddKinds.
var grid = sync.OnceValue(func() []kind {
	return append(kindsOf[Centi](),
		fixedKind[int8, frac4](), fixedKind[int8, sevenNinth](),
		fixedKind[uint8, frac4](), fixedKind[uint8, ternary4](),
		fixedKind[int16, Frac15](), fixedKind[int16, arcSeconds](),
		fixedKind[uint16, Frac8](), fixedKind[uint16, hexDigits3](),
		fixedKind[int32, Frac16](), fixedKind[int32, samples](),
		fixedKind[uint32, Frac16](), fixedKind[uint32, inches](),
		fixedKind[int64, Frac32](), fixedKind[int64, ternary37](),
		fixedKind[uint64, Frac32](), fixedKind[uint64, ternary40](),
		kind128[Frac16](), kind128[inches]())
})

func kindsOf[S Scale]() []kind {
	return []kind{
		fixedKind[int8, S](), fixedKind[uint8, S](), fixedKind[int16, S](), fixedKind[uint16, S](),
		fixedKind[int32, S](), fixedKind[uint32, S](), fixedKind[int64, S](), fixedKind[uint64, S](), kind128[S](),
	}
}

// oddKinds reach what the grid does not.
func oddKinds() []kind {
	return []kind{
		// The limits of the paths in 32 and 64 bits, and of the estimates in floats.
		fixedKind[int8, Frac32](), fixedKind[int16, Frac16](), fixedKind[uint16, Frac16](), fixedKind[uint16, frac29](),
		fixedKind[int32, Frac31](), fixedKind[int32, Frac32](), fixedKind[uint32, Frac32](), fixedKind[int32, nano](), fixedKind[int32, frac42](),
		fixedKind[uint32, frac1](), fixedKind[uint32, frac2](), fixedKind[int32, Unit](),
		fixedKind[int64, frac62](), fixedKind[uint64, frac63](), fixedKind[uint64, frac64](), fixedKind[int64, Micro](),
		// Steps of 1 and over.
		fixedKind[int, Unit](), fixedKind[int64, Unit](), fixedKind[uint64, Unit](), fixedKind[int8, times8](), fixedKind[int32, hundreds](),
		fixedKind[uint16, times27](), fixedKind[int8, dozens](), fixedKind[uint64, threeHalf](),
		// Steps beyond a word, either way.
		fixedKind[int64, frac200](), fixedKind[int8, leastPower](), fixedKind[int64, deci25](), fixedKind[int32, ternary90](),
		fixedKind[int64, times2e70](), fixedKind[uint64, times3e50](),
		// Ratios that are not in lowest terms, or look decimal.
		fixedKind[int64, inches](), fixedKind[int32, twoSixths](), fixedKind[uint16, threeTenth](),
		kind128[Unit](), kind128[frac64](), kind128[frac200](), kind128[times2e70](), kind128[deci25](), kind128[hundreds](),
		kind128[ternary37](), kind128[ternary40](), kind128[ternary90](), kind128[times3e50](), kind128[samples](), kind128[dozens](),
	}
}

var allKinds = sync.OnceValue(func() []kind { return slices.Concat(grid(), oddKinds()) })

func forEachKind(t *testing.T, check func(*testing.T, kind)) { forEach(t, allKinds(), check) }

// forEachFixed is for what a Fixed128 lacks.
func forEachFixed(t *testing.T, check func(*testing.T, kind)) {
	forEach(t, fixedAmong(allKinds()), check)
}

func fixedAmong(kinds []kind) []kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return !k.isFixed() })
}

func forEach(t *testing.T, kinds []kind, check func(*testing.T, kind)) {
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			t.Parallel()
			check(t, k)
		})
	}
}
