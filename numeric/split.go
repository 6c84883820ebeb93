package numeric

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"
)

var errWeights = errors.New("numeric: weights must not be negative, and their sum must be from 1 to 2⁶⁴ − 1")

// Split divides x by weights into parts that add up to it exactly. Each part is within
// one step of its true share: the steps left over after truncating go to the parts that
// lost most, and among equals to the first. A weight of 0 gets 0, and the parts of −x are
// those of x, negated. It is an error if a weight is negative, or if they sum to 0 or past 64 bits.
func Split[R Integer, S Scale, W Integer](x Fixed[R, S], weights ...W) ([]Fixed[R, S], error) {
	var total uint64
	for _, weight := range weights {
		var fits bool
		if total, fits = AddChecked(total, uint64(weight)); !fits || weight < 0 {
			return nil, errWeights
		}
	}
	if total == 0 {
		return nil, errWeights
	}
	type loss struct {
		part      int
		remainder uint64
	}
	amount, sign := valueOf(x.rep, ones).steps.low, signMask(x.rep)
	parts, losses, left := make([]Fixed[R, S], len(weights)), make([]loss, len(weights)), amount
	for i, weight := range weights {
		high, low := bits.Mul64(amount, uint64(weight))
		share, remainder := bits.Div64(high, low, total)
		parts[i].rep, losses[i] = R(share)^sign-sign, loss{i, remainder}
		left -= share
	}
	slices.SortFunc(losses, func(a, b loss) int {
		return cmp.Or(cmp.Compare(b.remainder, a.remainder), cmp.Compare(a.part, b.part))
	})
	for _, loss := range losses[:left] {
		parts[loss.part].rep += sign | 1
	}
	return parts, nil
}
