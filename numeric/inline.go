package numeric

// inlined calls body. The compiler gives a closure that is called once ten times
// a function's inlining budget, and then folds the tests of size and sign in it.
//
// It never inlines a function within itself, so each layer that nests has its own twin.
// TestInlining fails if a fast path comes to make a call.
func inlined[T any](body func() T) T { return body() }

func inlinedStep(body func() step) step        { return body() }
func inlinedDivisor(body func() uint64) uint64 { return body() }
func inlinedOne(body func() uint64) uint64     { return body() }
func inlinedBits(body func() int) int          { return body() }
func inlinedWord(body func() word) word        { return body() }
func inlinedOperand(body func() word) word     { return body() }
func inlinedTarget(body func() target) target  { return body() }

func inlinedDivision(body func() (uint64, outcome)) (uint64, outcome) { return body() }
func inlinedWith[T any](body func() (T, bool)) (T, bool)              { return body() }
func inlinedRounding[T any](body func() (T, bool)) (T, bool)          { return body() }
func inlinedClamp[T any](body func() (T, bool)) (T, bool)             { return body() }
