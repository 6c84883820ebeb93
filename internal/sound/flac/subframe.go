package flac

import (
	"math/bits"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
)

// subframe is one channel of a frame, and the best coding found for it.
type subframe struct {
	samples       []int64
	depth, wasted int
	linear        model

	size        int // in bits; 0 until choose
	kind, order int
	weights     [32]int64
	shift       int
	rice        ricePlan
	folded      [2][]uint64 // the chosen residuals, and room for a trial's
}

// reset returns room for the samples.
func (s *subframe) reset(count, depth int) []int64 {
	*s = subframe{samples: media.Sized(s.samples, count), depth: depth, folded: s.folded}
	if len(s.folded[0]) != count {
		s.folded = [2][]uint64{make([]uint64, count), make([]uint64, count)}
	}
	return s.samples
}

func (s *subframe) precision() int { return min((s.depth+s.wasted)/2+5, 15) }

func (s *subframe) fit(r lags) {
	var used int64
	for _, v := range s.samples {
		used |= v
		if used&1 != 0 {
			break
		}
	}
	s.linear = fit(r, len(s.samples), s.precision()+s.depth)
	s.wasted = bits.TrailingZeros64(uint64(used)) % 64
	s.depth -= s.wasted
}

// isDoubtful reports whether the model's estimate is a poor guide, as it is where
// residuals are a step or two.
func (s *subframe) isDoubtful() bool {
	return s.wasted > 0 || s.linear.bits < 1.5*float64(len(s.samples))
}

// choose settles the coding, once, and returns its size. It takes the wasted bits off the samples.
func (s *subframe) choose() int {
	if s.size > 0 {
		return s.size
	}
	for i := 0; s.wasted > 0 && i < len(s.samples); i++ {
		s.samples[i] >>= s.wasted
	}
	s.kind, s.size = typeConstant, s.depth
	if !slices.ContainsFunc(s.samples, func(v int64) bool { return v != s.samples[0] }) {
		return s.size
	}
	s.kind, s.size = typeVerbatim, len(s.samples)*s.depth
	if n := len(s.linear.weights); n > 0 {
		weights, shift := s.linear.quantize(s.precision())
		s.try(typeLinear+n, n, 9+n*s.precision(), &weights, shift)
	}
	var fixed [32]int64
	order := bestFixedOrder(s.samples)
	copy(fixed[:], fixedPredictors[order])
	if s.isDoubtful() || s.mayBeBetter(&fixed, order) {
		s.try(typeFixed+order, order, 0, &fixed, 0)
	}
	return s.size
}

func (s *subframe) try(kind, order, overhead int, weights *[32]int64, shift int) {
	if residuals(s.folded[1], s.samples, weights, order, uint(shift)) >= 1<<32-1 {
		return // section 9.2.7.3 forbids it
	}
	plan := planRice(s.folded[1], order)
	if size := plan.bits + overhead + order*s.depth; size < s.size {
		s.kind = kind
		s.order = order
		s.size = size
		s.weights = *weights
		s.shift = shift
		s.rice = plan
		s.folded[0], s.folded[1] = s.folded[1], s.folded[0]
	}
}

// mayBeBetter compares the length of every eighth residual of a predictor with those chosen so far.
func (s *subframe) mayBeBetter(weights *[32]int64, order int) bool {
	var other, chosen int
	for i := unrolled; i < len(s.samples); i += 8 {
		miss := s.samples[i] - prediction(s.samples[:i], weights, order)
		other += bits.Len64(uint64(miss<<1 ^ miss>>63))
		chosen += bits.Len64(s.folded[0][i])
	}
	return s.order == 0 || other < chosen
}

func (s *subframe) write(w *bitWriter) {
	s.choose()
	w.put(uint64(s.kind<<1|min(s.wasted, 1)), 8)
	if s.wasted > 0 {
		w.put(1, s.wasted)
	}
	switch s.kind {
	case typeConstant:
		w.putAll(s.samples[:1], s.depth)
		return
	case typeVerbatim:
		w.putAll(s.samples, s.depth)
		return
	}
	w.putAll(s.samples[:s.order], s.depth)
	if s.kind > typeLinear {
		w.put(uint64((s.precision()-1)<<5|s.shift), 9)
		w.putAll(s.weights[:s.order], s.precision())
	}
	method, size := 0, len(s.samples)>>s.rice.order
	if s.rice.wide {
		method = 1
	}
	w.put(uint64(method<<4|s.rice.order), 6)
	for p, parameter := range s.rice.parameters[:1<<s.rice.order] {
		w.put(uint64(parameter), 4+method)
		w.putRice(s.folded[0][max(p*size, s.order):(p+1)*size], uint64(parameter))
	}
}
