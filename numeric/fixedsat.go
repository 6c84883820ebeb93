package numeric

import "unsafe"

// AddSat returns x + y, clamped to the range of the type.
func (x Fixed[R, S]) AddSat(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R { return AddSat(x.rep, y.rep) })}
}

// SubSat returns x − y, clamped to the range of the type.
func (x Fixed[R, S]) SubSat(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R { return SubSat(x.rep, y.rep) })}
}

// NegSat returns −x, clamped to the range of the type.
func (x Fixed[R, S]) NegSat() Fixed[R, S] { return Fixed[R, S]{rep: NegSat(x.rep)} }

// AbsSat returns |x|, clamped to the range of the type.
func (x Fixed[R, S]) AbsSat() Fixed[R, S] { return Fixed[R, S]{rep: AbsSat(x.rep)} }

// ShlSat returns x × 2ⁿ, clamped to the range of the type.
func (x Fixed[R, S]) ShlSat(n uint) Fixed[R, S] { return Fixed[R, S]{rep: ShlSat(x.rep, n)} }

// MulSat returns x × y, rounded to nearest with ties upward, and clamped.
func (x Fixed[R, S]) MulSat(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R {
		n := -exponentOf[S]()
		if radixOf[S]() != 2 || n < 0 || n > 32 || unsafe.Sizeof(x) == 8 {
			return x.mulWith(y, Nearest|Saturate)
		}
		least, greatest := Limits[R]()
		if least < 0 {
			return R(min(max((int64(x.rep)*int64(y.rep)+1<<n>>1)>>n, int64(least)), int64(greatest)))
		}
		return R(min((uint64(x.rep)*uint64(y.rep)+1<<n>>1)>>n, uint64(greatest)))
	})}
}

// DivSat returns x ÷ y, rounded to nearest with ties upward, and clamped.
// It panics if y is 0.
func (x Fixed[R, S]) DivSat(y Fixed[R, S]) Fixed[R, S] {
	return Fixed[R, S]{rep: inlined(func() R {
		one := int64(smallDivisor[S]())
		if one == 0 || one > 1<<28 || unsafe.Sizeof(x) == 8 {
			return x.divWith(y, Nearest|Saturate)
		}
		// ⌊(2a + b) ÷ 2b⌋ is the nearest integer to a ÷ b, whatever the signs.
		dividend, divisor := 2*int64(x.rep)*one+int64(y.rep), 2*int64(y.rep)
		nearest := dividend / divisor
		if rest := dividend % divisor; rest != 0 && rest^divisor < 0 {
			nearest--
		}
		least, greatest := Limits[R]()
		return R(min(max(nearest, int64(least)), int64(greatest)))
	})}
}
