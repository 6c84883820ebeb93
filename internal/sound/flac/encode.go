package flac

import (
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

type bitWriter struct {
	data           []byte // to its full length; end says how much is written
	end            int
	pending, count uint64 // under 8 bits between calls
}

// put writes the low n bits of value, at most 56.
func (w *bitWriter) put(value uint64, n int) {
	w.pending, w.count = w.pending<<n|value&(1<<n-1), w.count+uint64(n)
	be.PutUint64(w.data[w.end:], w.pending<<(64-w.count))
	w.end, w.count = w.end+int(w.count>>3), w.count&7
}

func (w *bitWriter) putAll(values []int64, n int) {
	for _, v := range values {
		w.put(uint64(v), n)
	}
}

func (w *bitWriter) putRice(folded []uint64, parameter uint64) {
	stop := uint64(1) << parameter
	data, end, pending, count := w.data, w.end, w.pending, w.count
	for _, v := range folded {
		length := v>>(parameter&63) + 1 + parameter
		for ; length > 56; length -= 24 {
			be.PutUint64(data[end:], pending<<(64-count))
			pending, end = 0, end+3
		}
		pending, count = pending<<(length&63)|stop|v&(stop-1), count+length
		be.PutUint64(data[end:], pending<<(-count&63))
		end, count = end+int(count>>3), count&7
	}
	w.end, w.pending, w.count = end, pending, count
}

// frameEncoder holds one worker's scratch space.
type frameEncoder struct {
	rate, depth, channels int
	bitWriter
	planes          [][]int64 // each channel, and for stereo then mid and side
	window, tapered []float64
	folded          [2][]uint64
}

// encode appends one frame of interleaved samples.
func (e *frameEncoder) encode(samples []int32, number int64) {
	count := len(samples) / e.channels
	if len(e.window) != count {
		e.window, e.tapered, e.folded = taper(count), make([]float64, count+unrolled), [2][]uint64{make([]uint64, count), make([]uint64, count)}
		e.planes = make([][]int64, e.channels+2)
	}
	// A subframe is never chosen if its estimate passes verbatim, and is at most a bit a sample over that.
	e.data = slices.Grow(e.data[:e.end], len(samples)*(e.depth+3)/8+256*e.channels)
	e.data = e.data[:cap(e.data)]
	models, coding, chosen := make([]model, len(e.planes)), e.channels-1, []int{0, 1, 2, 3, 4, 5, 6, 7}[:e.channels]
	var found [2]lags
	for c := range e.planes {
		e.planes[c] = media.Sized(e.planes[c], count)
	}
	for c, plane := range e.planes[:e.channels] {
		for i := range plane {
			plane[i] = int64(samples[i*e.channels+c])
		}
		found[c%2] = correlate(plane, e.window, e.tapered)
		models[c] = e.fit(found[c%2], count)
	}
	if e.channels == 2 {
		coding, chosen = e.chooseStereo(models, found)
	}
	start := e.end
	e.putHeader(count, coding, number)
	for _, c := range chosen {
		depth := e.depth
		if e.channels == 2 && c == 3 {
			depth++
		}
		e.putSubframe(e.planes[c], depth, models[c])
	}
	e.put(0, int(-e.count&7))
	e.put(uint64(crc16(e.data[start:e.end])), 16)
}

func (e *frameEncoder) precision() int { return min(e.depth/2+5, 15) }

func (e *frameEncoder) fit(r lags, count int) model { return fit(r, count, e.precision()+e.depth) }

func (e *frameEncoder) chooseStereo(models []model, found [2]lags) (coding int, chosen []int) {
	left, right, mid, side := e.planes[0], e.planes[1], e.planes[2], e.planes[3]
	for i := range left {
		mid[i], side[i] = (left[i]+right[i])>>1, left[i]-right[i]
	}
	// The parallelogram law gives the mid's correlation from the other three,
	// but for the noise of its rounding.
	ofSide, ofMid := correlate(side, e.window, e.tapered), lags{}
	for lag := range ofMid {
		ofMid[lag] = float64((found[0][lag]+found[1][lag])/2) - float64(ofSide[lag]/4)
	}
	ofMid[0] += float64(min(ofSide[0], float64(len(left))) / 24)
	models[2], models[3] = e.fit(ofMid, len(left)), e.fit(ofSide, len(left))
	coding, chosen = 1, []int{0, 1}
	for i, pair := range [][]int{{0, 3}, {3, 1}, {2, 3}} {
		if models[pair[0]].bits+models[pair[1]].bits < models[chosen[0]].bits+models[chosen[1]].bits {
			coding, chosen = leftSide+i, pair
		}
	}
	return coding, chosen
}

func (e *frameEncoder) putHeader(count, coding int, number int64) {
	start, sizeCode, rateCode := e.end, 7, slices.Index(rateCodes[:], e.rate)
	if count == blockFrames {
		sizeCode = bits.Len(blockFrames) - 1
	}
	rate := e.rate
	switch {
	case rateCode > 0:
	case rate < 1<<16:
		rateCode = 13
	case rate%10 == 0 && rate < 10<<16:
		rateCode, rate = 14, rate/10
	default:
		rateCode = 0
	}
	e.put(uint64(0xFFF8<<16|sizeCode<<12|rateCode<<8|coding<<4|slices.Index(depthCodes[:], e.depth)<<1), 32)
	if extra := (bits.Len64(uint64(number)) - 2) / 5; number < 0x80 {
		e.put(uint64(number), 8)
	} else {
		for e.put(0xFF80>>extra|uint64(number)>>(6*extra), 8); extra > 0; extra-- {
			e.put(0x80|uint64(number)>>(6*extra-6)&0x3F, 8)
		}
	}
	if sizeCode == 7 {
		e.put(uint64(count-1), 16)
	}
	if rateCode >= 13 {
		e.put(uint64(rate), 16)
	}
	e.put(uint64(crc8(e.data[start:e.end])), 8)
}

// putSubframe may change samples.
func (e *frameEncoder) putSubframe(samples []int64, depth int, linear model) {
	var used, varying int64
	for _, v := range samples {
		used, varying = used|v, varying|(v^samples[0])
	}
	if varying == 0 {
		e.put(typeConstant<<1, 8)
		e.put(uint64(samples[0]), depth)
		return
	}
	wasted := bits.TrailingZeros64(uint64(used))
	for i := 0; wasted > 0 && i < len(samples); i++ {
		samples[i] >>= wasted
	}
	depth -= wasted

	kind, order, size := typeVerbatim, 0, len(samples)*depth
	var plan ricePlan
	try := func(candidate, candidateOrder, overhead, shift int, weights *[32]int64) {
		if residuals(e.folded[1], samples, weights, candidateOrder, uint(shift)) >= 1<<32-1 {
			return // section 9.2.7.3 forbids it
		}
		if p := planRice(e.folded[1], candidateOrder); p.bits+overhead+candidateOrder*depth < size {
			kind, order, size, plan = candidate, candidateOrder, p.bits+overhead+candidateOrder*depth, p
			e.folded[0], e.folded[1] = e.folded[1], e.folded[0]
		}
	}
	weights, shift := linear.quantize(e.precision())
	if n := len(linear.weights); n > 0 {
		try(typeLinear+n, n, 9+n*e.precision(), shift, &weights)
	}
	if fixedOrder := bestFixedOrder(samples); e.fixedMayWin(samples, fixedOrder, order) {
		var fixed [32]int64
		copy(fixed[:], fixedPredictors[fixedOrder])
		try(typeFixed+fixedOrder, fixedOrder, 0, 0, &fixed)
	}

	if e.put(uint64(kind<<1|min(wasted, 1)), 8); wasted > 0 {
		e.put(1, wasted)
	}
	if kind == typeVerbatim {
		e.putAll(samples, depth)
		return
	}
	if e.putAll(samples[:order], depth); kind > typeLinear {
		e.put(uint64((e.precision()-1)<<5|shift), 9)
		e.putAll(weights[:order], e.precision())
	}
	e.putResiduals(&plan, order)
}

// fixedMayWin compares every eighth difference with the residuals chosen so far.
func (e *frameEncoder) fixedMayWin(samples []int64, fixedOrder, chosenOrder int) bool {
	var weights [32]int64
	copy(weights[:], fixedPredictors[fixedOrder])
	var fixed, chosen uint64
	for i := unrolled; i < len(samples); i += 8 {
		miss := samples[i] - prediction(samples[:i], &weights, fixedOrder)
		fixed, chosen = fixed+2*uint64(max(miss, -miss)), chosen+e.folded[0][i]
	}
	return chosenOrder == 0 || fixed < chosen
}

func (e *frameEncoder) putResiduals(plan *ricePlan, predictorOrder int) {
	method, size := 0, len(e.folded[0])>>plan.order
	if plan.wide {
		method = 1
	}
	e.put(uint64(method<<4|plan.order), 6)
	for p, parameter := range plan.parameters[:1<<plan.order] {
		e.put(uint64(parameter), 4+method)
		e.putRice(e.folded[0][max(p*size, predictorOrder):(p+1)*size], uint64(parameter))
	}
}
