package flac

import (
	"math"
	"math/bits"
	"slices"
)

// The analysis is in floats, and decides which bytes are written. So each product is
// converted before it is added, which forbids fusing, and no library function is used
// that differs between CPUs.

// lags is an autocorrelation.
type lags [unrolled + 1]float64

// taper is flat in its middle half, and falls smoothly to 0 at each end.
func taper(n int) []float64 {
	window := make([]float64, n)
	for i := range window {
		x := min(1, (float64(min(i, n-1-i))+0.5)*4/float64(n))
		window[i] = x * x * (3 - float64(2*x))
	}
	return window
}

// correlate uses scratch, which is unrolled longer than samples and starts with zeros.
func correlate(samples []int64, window, scratch []float64) lags {
	window, tapered := window[:len(samples)], scratch[unrolled:][:len(samples)]
	for i, v := range samples {
		tapered[i] = float64(v) * window[i]
	}
	if simd.correlate != nil && len(samples) > 0 {
		var sums [unrolled + 1]float64
		simd.correlate(&sums, &scratch[0], len(samples))
		slices.Reverse(sums[:])
		return sums
	}
	var a, b, c, d, e, f, g, h, k float64
	for s := scratch[:unrolled+len(samples)]; len(s) > unrolled; s = s[1:] {
		x := s[8]
		a, b, c = a+float64(x*x), b+float64(x*s[7]), c+float64(x*s[6])
		d, e, f = d+float64(x*s[5]), e+float64(x*s[4]), f+float64(x*s[3])
		g, h, k = g+float64(x*s[2]), h+float64(x*s[1]), k+float64(x*s[0])
	}
	return lags{a, b, c, d, e, f, g, h, k}
}

// model is a linear predictor, and about how many bits it would take.
type model struct {
	weights []float64
	bits    float64
}

// roughLog2 is within 0.01.
func roughLog2(x float64) float64 {
	mantissa, exponent := math.Frexp(x)
	t := float64(2*mantissa) - 1
	return float64(exponent-1) + float64(t*(1.3466-float64(0.3466*t)))
}

// fit is Levinson and Durbin's recursion. It keeps the order that pays for its weights.
func fit(r lags, count, bitsPerWeight int) model {
	cost := func(residue float64, order int) float64 {
		return float64(float64(count)/2*roughLog2(max(residue/float64(count), 0.3))) + float64(order*bitsPerWeight)
	}
	best, residue := model{bits: cost(r[0], 0)}, r[0]
	var weights [unrolled]float64
	for order := 1; order <= min(unrolled, count-1) && residue > 0; order++ {
		reflection, previous := r[order], weights
		for j := range order - 1 {
			reflection -= float64(previous[j] * r[order-1-j])
		}
		reflection /= residue
		for j := range order - 1 {
			weights[j] -= float64(reflection * previous[order-2-j])
		}
		weights[order-1] = reflection
		residue *= 1 - float64(reflection*reflection)
		if estimate := cost(residue, order); estimate < best.bits {
			best = model{append(best.weights[:0], weights[:order]...), estimate}
		}
	}
	return best
}

// quantize rounds weights to so many bits, carrying each one's error to the next.
func (m model) quantize(precision int) (weights [32]int64, shift int) {
	largest := 0.0
	for _, weight := range m.weights {
		largest = max(largest, math.Abs(weight))
	}
	_, exponent := math.Frexp(largest)
	shift = min(max(precision-1-exponent, 0), 15)
	limit, carried := float64(int(1)<<(precision-1)), 0.0
	for j, weight := range m.weights {
		carried += math.Ldexp(weight, shift)
		rounded := min(max(math.Round(carried), -limit), limit-1)
		weights[j], carried = int64(rounded), carried-rounded
	}
	return weights, shift
}

// bestFixedOrder tries each order of differences on every eighth sample.
func bestFixedOrder(samples []int64) (best int) {
	var sums [5]int64
	for ; len(samples) >= 8; samples = samples[8:] {
		add := func(order int, difference int64) { sums[order] += max(difference, -difference) }
		a, b, c, d, e := samples[4], samples[3], samples[2], samples[1], samples[0]
		add(0, a)
		add(1, a-b)
		add(2, a-2*b+c)
		add(3, a-3*(b-c)-d)
		add(4, a-4*(b+d)+6*c+e)
	}
	for order, sum := range sums {
		if sum < sums[best] {
			best = order
		}
	}
	return best
}

const maxPartitionOrder = 6

// ricePlan is the partitions of section 9.2.7, and about how many bits they take.
type ricePlan struct {
	order      int
	parameters [1 << maxPartitionOrder]uint8
	wide       bool // some parameter needs 5 bits
	bits       int
}

// planRice takes residuals whose first predictorOrder are zero, and are not written.
func planRice(folded []uint64, predictorOrder int) ricePlan {
	order := min(maxPartitionOrder, bits.TrailingZeros(uint(len(folded))))
	for order > 0 && len(folded)>>order <= max(predictorOrder, 15) {
		order--
	}
	var sums [1 << maxPartitionOrder]uint64
	for p, size := 0, len(folded)>>order; p < 1<<order; p++ {
		var sum uint64
		for _, v := range folded[p*size:][:size] {
			sum += v
		}
		sums[p] = sum
	}
	best := ricePlan{bits: math.MaxInt}
	for ; order >= 0; order-- {
		plan := ricePlan{order: order}
		for p, sum := range sums[:1<<order] {
			count := uint64(len(folded) >> order)
			if p == 0 {
				count -= uint64(predictorOrder)
			}
			// The low bits that a shift drops are worth about half a step each.
			size := func(k int) uint64 { return count*uint64(k+1) + (sum-min(sum, count*(1<<k-1)/2))>>k }
			k := min(max(bits.Len64(sum/max(count, 1))-1, 0), 29)
			if size(k+1) < size(k) {
				k++
			}
			plan.parameters[p] = uint8(k)
			plan.wide = plan.wide || k > 14
			plan.bits = plan.bits + 4 + int(size(k))
		}
		for p := range 1 << order / 2 {
			sums[p] = sums[2*p] + sums[2*p+1]
		}
		if plan.bits < best.bits {
			best = plan
		}
	}
	return best
}
