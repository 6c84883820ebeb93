package numeric

// inlined calls body. The compiler gives a closure that is called once ten times
// a function's inlining budget, and then folds the tests of size and sign in it.
//
// It never inlines a function within itself, so each layer that nests has its own twin.
// TestInlining fails if a fast path comes to make a call.
func inlined[T any](body func() T) T { return body() }

func inlinedStep(body func() step) step        { return body() }
func inlinedDivisor(body func() uint64) uint64 { return body() }
