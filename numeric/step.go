package numeric

import (
	"math/big"
	"unsafe"
)

// power is radix^exponent.
type power struct {
	radix    uint64
	exponent int
}

var ones = power{2, 0}

func (p power) inverse() power { return power{p.radix, -p.exponent} }

// digits is |exponent|.
func (p power) digits() uint { return uint(max(p.exponent, -p.exponent)) }

// small is radix^|exponent|, if a uint64 holds that.
func (p power) small() (n uint64, ok bool) {
	digits := p.digits()
	if p.radix == 2 {
		return 1 << digits, digits < 64
	}
	if p.radix == 10 && digits < uint(len(powersOfTen)) {
		return powersOfTen[digits], true
	}
	for n, ok = 1, true; digits > 0 && ok; digits-- {
		n, ok = MulChecked(n, p.radix)
	}
	return n, ok
}

// denominator is radix^−exponent if that is a whole number up to 2⁶³, or else 0.
func (p power) denominator() uint64 {
	if p.exponent > 0 || p.exponent < -63 {
		return 0
	}
	if n, ok := p.small(); ok && n <= 1<<63 {
		return n
	}
	return 0
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// big is radix^|exponent|.
func (p power) big() *big.Int {
	if p.radix == 2 {
		return new(big.Int).Lsh(big.NewInt(1), p.digits())
	}
	return new(big.Int).Exp(new(big.Int).SetUint64(p.radix), big.NewInt(int64(p.digits())), nil)
}

func (p power) rat() *big.Rat {
	r := new(big.Rat).SetInt(p.big())
	if p.exponent < 0 {
		r.Inv(r)
	}
	return r
}

// step is what 1 in a representation is worth: multiplier × unit.
type step struct {
	multiplier uint64 // 1, except in a Ratio
	unit       power
}

// stepOf reads any scale, and panics if it is out of range.
func stepOf[S Scale]() step {
	return inlinedStep(func() step {
		if radix := radixOf[S](); radix == 2 || radix == 10 {
			return step{1, power{radix, exponentOf[S]()}}
		}
		return declaredStep[S]()
	})
}

// declaredStep asks the scale itself. A Power is too large to be made, and a struct that
// embeds one has no methods at nil, so the receiver is an address that step never reads.
func declaredStep[S Scale]() step {
	address := &noScale
	scale := *(**S)(unsafe.Pointer(&address))
	return any(scale).(interface{ step() step }).step()
}

var noScale uint64

// powerOf is the unit that [fitted] counts in. For a Ratio that is 1 ÷ denominator,
// which is not the whole step, so read a number with value, never with this and rep.
func powerOf[S Scale]() power { return stepOf[S]().unit }

// radixOf and exponentOf fold to constants, for choosing a fast path. They are
// trusted only if radixOf is 2 or 10, which it never is for a Ratio, an exponent
// over 1023 or a struct with such fields as [Scale] allows. Other code uses [stepOf].
func radixOf[S Scale]() uint64 {
	size := uint64(unsafe.Sizeof(*new(S)))
	return (size - size*exponentWeight%radixWeight*exponentWeight) / radixWeight
}

func exponentOf[S Scale]() int {
	return int(uint64(unsafe.Sizeof(*new(S)))*exponentWeight%radixWeight) - Exp0
}

// smallDivisor is radix^−exponent if that is a power of two or ten up to 2³², or else 0.
// It folds to a constant. It calls nothing, since each inlined call within it would leave
// a no-op in every product.
func smallDivisor[S Scale]() uint64 {
	size := uint64(unsafe.Sizeof(*new(S)))
	n := (size + Exp0) % radixWeight
	if size += n * exponentWeight; size == sizeOfUnit && n <= 32 {
		return 1 << n
	}
	if size == sizeOfDecimalUnit && n <= 9 {
		return (1 + n&1*9) * (1 + n&2*99/2) * (1 + n&4*9999/4) * (1 + n/8*99999999)
	}
	return 0
}

// The sizes of the scales 2⁰ and 10⁰.
const (
	sizeOfUnit        = uint64(unsafe.Sizeof(Unit{}))
	sizeOfDecimalUnit = uint64(unsafe.Sizeof(Decimal[[Exp0]byte]{}))
)

// wordDivisor is the same up to 2⁶³.
func wordDivisor[S Scale]() uint64 {
	return inlinedDivisor(func() uint64 {
		switch places := uint64(-exponentOf[S]()); {
		case radixOf[S]() == 2 && places <= 63:
			return 1 << places
		case radixOf[S]() == 10 && places <= 18:
			return tenToThe(places)
		}
		return 0
	})
}

// repOfOne is the representation of 1 if that is a whole number up to 2⁶³, or else 0.
// It folds to a constant wherever wordDivisor is not 0.
func repOfOne[S Scale]() uint64 {
	return inlinedOne(func() uint64 {
		if one := wordDivisor[S](); one != 0 {
			return one
		}
		return declaredStep[S]().repOfOne()
	})
}

func (s step) repOfOne() uint64 {
	if s.multiplier != 1 {
		return 0
	}
	return s.unit.denominator()
}

// fractionBits is −exponent if the radix is 2 and that is from 0 to 63, or else notBinary.
// It folds to a constant.
func fractionBits[S Scale]() int {
	return inlinedBits(func() int {
		if bits := -exponentOf[S](); radixOf[S]() == 2 && uint(bits) < 64 {
			return bits
		}
		return notBinary
	})
}

// tenToThe takes n up to 19. It has no loop and no table, so that it folds.
func tenToThe(n uint64) uint64 {
	return (1 + n&1*9) * (1 + n>>1&1*99) * (1 + n>>2&1*(1e4-1)) * (1 + n>>3&1*(1e8-1)) * (1 + n>>4*(1e16-1))
}
