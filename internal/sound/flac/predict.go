package flac

// unrolled is the order that the fast loops take, with zeros for missing weights.
const unrolled = 8

func prediction(history []int64, weights *[32]int64, order int) (sum int64) {
	for j, weight := range weights[:order] {
		sum += weight * history[len(history)-1-j]
	}
	return sum
}

// restore turns residuals into samples, in place, after the first order of them.
func restore(samples []int64, w *[32]int64, order int, shift uint) {
	i := order
	for ; i < len(samples) && (i < unrolled || order > unrolled); i++ {
		samples[i] += prediction(samples[:i], w, order) >> shift
	}
	if i >= len(samples) {
		return
	}
	// The newest sample stays in a register and comes last, so that each step waits little.
	last := samples[i-1]
	for s := samples[i-unrolled:]; len(s) > unrolled; s = s[1:] {
		last = s[8] + (w[7]*s[0]+w[6]*s[1]+w[5]*s[2]+w[4]*s[3]+w[3]*s[4]+w[2]*s[5]+w[1]*s[6]+w[0]*last)>>(shift&63)
		s[8] = last
	}
}

// residuals is the inverse, for an order up to unrolled, with signs folded as Rice codes
// want them. Samples and weights fit 32 bits. It returns the bitwise or of them all.
func residuals(dst []uint64, samples []int64, w *[32]int64, order int, shift uint) (all uint64) {
	fold := func(r int64) uint64 { return uint64(r<<1 ^ r>>63) }
	clear(dst[:order])
	for i := order; i < min(unrolled, len(samples)); i++ {
		dst[i] = fold(samples[i] - prediction(samples[:i], w, order)>>shift)
		all |= dst[i]
	}
	done := unrolled
	if n := (len(samples) - unrolled) / residualLanes * residualLanes; simd.residuals != nil && n > 0 {
		var lanes [residualLanes]uint64
		simd.residuals(&dst[unrolled:][:n][0], &samples[0], w, uint64(shift), n, &lanes)
		all, done = all|lanes[0]|lanes[1]|lanes[2]|lanes[3], done+n
	}
	for i := done; i < len(samples); i++ {
		s := (*[unrolled + 1]int64)(samples[i-unrolled : i+1])
		dst[i] = fold(s[8] - (w[7]*s[0]+w[6]*s[1]+w[5]*s[2]+w[4]*s[3]+w[3]*s[4]+w[2]*s[5]+w[1]*s[6]+w[0]*s[7])>>(shift&63))
		all |= dst[i]
	}
	return all
}
