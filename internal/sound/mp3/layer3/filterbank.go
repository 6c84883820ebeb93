package layer3

import "sync"

// The synthesis of figure A.2 makes 64 values V of each slot, which are these 32 and their
// negatives: X[m] = Σ S[k] × cos(m × (2k + 1) × π ÷ 64). Sample j of a slot is then
//
//	j < 16:  Σ even taps D × X[16+j]   − Σ odd taps D × X[16−j]
//	j ≥ 16:  −Σ even taps D × X[48−j]  − Σ odd taps D × X[j−16]
//
// where tap i is D[32i+j] on the slot i earlier, and X[32] is 0.
const taps = 16

// tapWeights has, for each tap, the weights of X in rising order: 16 for the samples that
// read X forwards, and 16 for those that read it backwards.
type tapWeights [taps][2][16]float32

type bankTables struct {
	cosines [subbands]row
	weights tapWeights
}

var bank = sync.OnceValue(func() *bankTables {
	t := new(bankTables)
	for k := range subbands {
		for m := range subbands {
			t.cosines[k][m] = float32(cosine(m*(2*k+1), 64))
		}
	}
	for tap := 0; tap < taps; tap += 2 {
		even, odd := &t.weights[tap], &t.weights[tap+1]
		for n := range 16 {
			even[0][n] = synthesisWindow(32*tap + n)          // on X[16+n]
			even[1][n] = -synthesisWindow(32*tap + 31 - n)    // on X[17+n]
			odd[0][n] = -synthesisWindow(32*(tap+1) + 16 + n) // on X[n]
			odd[1][n] = -synthesisWindow(32*(tap+1) + 15 - n) // on X[1+n]
		}
		even[1][15] = 0
	}
	return t
})

// history is X of the last 15 slots and of a granule's own. A last row of zeros stands
// for X[32] of the last slot; for the others, the next row does, at a weight of 0.
type history [taps - 1 + slots + 1]row

// filterBank joins the subbands.
type filterBank struct{ past history }

func (f *filterBank) synthesise(dst *[GranuleSamples]float32, samples *[slots]row, used int) {
	t := bank()
	copy(f.past[:taps-1], f.past[slots:])
	combine((*[slots]row)(f.past[taps-1:]), &silence, &ones, flat(t.cosines[:]), flat(samples[:]), subbands, max(used, 1))
	applyWindow(dst, &f.past, &t.weights)
}
