package numeric

// inlined calls body. The compiler gives a closure that is called once ten times
// a function's inlining budget, and then folds the tests of size and sign in it.
//
// It never inlines a function within itself, so each layer that nests has its own twin.
// TestInlining fails if a fast path comes to make a call.
func inlined[T any](body func() T) T { return body() }

func inlinedStep(body func() step) step                    { return body() }
func inlinedDivisor(body func() uint64) uint64             { return body() }
func inlinedOne(body func() uint64) uint64                 { return body() }
func inlinedBits(body func() int) int                      { return body() }
func inlinedOperand(body func() word) word                 { return body() }
func inlinedProduct(body func() wordQuotient) wordQuotient { return body() }

func inlinedWith[T any](body func() (T, bool)) (T, bool)          { return body() }
func inlinedOperation[R Integer](body func() (R, bool)) (R, bool) { return body() }
func inlinedRounding[R Integer](body func() (R, bool)) (R, bool)  { return body() }
