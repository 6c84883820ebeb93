package numeric

import "unsafe"

// AddTo returns a + b as a T, truncated toward zero and wrapping on overflow.
func AddTo[T Fixed[R, S], R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](a Fixed[RA, SA], b Fixed[RB, SB]) T {
	return T(Fixed[R, S]{rep: inlined(func() R {
		if losesNothing[S, SA]() && losesNothing[S, SB]() {
			return R(a.rep)<<(exponentOf[SA]()-exponentOf[S]()) + R(b.rep)<<(exponentOf[SB]()-exponentOf[S]())
		}
		return addTruncated[R, S](a, b)
	})})
}

// SubTo returns a − b as a T, truncated toward zero and wrapping on overflow.
func SubTo[T Fixed[R, S], R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](a Fixed[RA, SA], b Fixed[RB, SB]) T {
	return T(Fixed[R, S]{rep: inlined(func() R {
		if losesNothing[S, SA]() && losesNothing[S, SB]() {
			return R(a.rep)<<(exponentOf[SA]()-exponentOf[S]()) - R(b.rep)<<(exponentOf[SB]()-exponentOf[S]())
		}
		return subTruncated[R, S](a, b)
	})})
}

// losesNothing reports whether a left shift takes From to To. In one radix, sizes are in the
// order of exponents, and comparing them keeps this cheap enough to inline.
func losesNothing[To, From Scale]() bool {
	return radixOf[To]() == 2 && radixOf[From]() == 2 && unsafe.Sizeof(*new(To)) <= unsafe.Sizeof(*new(From))
}

// MulTo returns a × b as a T, truncated toward zero and wrapping on overflow.
// A wider T makes it a widening product.
func MulTo[T Fixed[R, S], R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](a Fixed[RA, SA], b Fixed[RB, SB]) T {
	return T(Fixed[R, S]{rep: inlined(func() R {
		n := exponentOf[SA]() + exponentOf[SB]() - exponentOf[S]()
		if radixOf[S]() == 2 && radixOf[SA]() == 2 && radixOf[SB]() == 2 {
			switch narrow := unsafe.Sizeof(a) < 8 && unsafe.Sizeof(b) < 8 && n > -63; {
			case n >= 0:
				return R(a.rep) * R(b.rep) << n
			case narrow && (isSigned[RA]() || isSigned[RB]()):
				return R(int64(a.rep) * int64(b.rep) / (1 << -n))
			case narrow:
				return R(uint64(a.rep) * uint64(b.rep) >> -n)
			}
		}
		return mulTruncated[R, S](a, b)
	})})
}

// DivTo returns a ÷ b to the full precision of T, truncated toward zero and
// wrapping on overflow. It panics if b is 0.
func DivTo[T Fixed[R, S], R Integer, S Scale, RA Integer, SA Scale, RB Integer, SB Scale](a Fixed[RA, SA], b Fixed[RB, SB]) T {
	result, _ := DivWith[T](a, b, TowardZero)
	return result
}

// The rest keep the With forms out of each caller of a To form, where they are slow to compile.

//go:noinline
func addTruncated[R Integer, S Scale, A, B Number](a A, b B) R {
	result, _ := AddWith[Fixed[R, S]](a, b, TowardZero)
	return result.rep
}

//go:noinline
func subTruncated[R Integer, S Scale, A, B Number](a A, b B) R {
	result, _ := SubWith[Fixed[R, S]](a, b, TowardZero)
	return result.rep
}

//go:noinline
func mulTruncated[R Integer, S Scale, A, B Number](a A, b B) R {
	result, _ := MulWith[Fixed[R, S]](a, b, TowardZero)
	return result.rep
}
