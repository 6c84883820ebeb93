package vec

import "github.com/satkit-go/satkit/numeric"

// Clips counts the samples whose rounded result fell below or above the range.
type Clips struct {
	Low, High int64
}

// Add returns the sum of both counts.
func (c Clips) Add(d Clips) Clips { return Clips{c.Low + d.Low, c.High + d.High} }

// Total is Low + High.
func (c Clips) Total() int64 { return c.Low + c.High }

// clamp limits a result to least..greatest, and counts it if it had to.
func (c *Clips) clamp(result, least, greatest int64) int64 {
	c.Low += count(result < least)
	c.High += count(result > greatest)
	return min(max(result, least), greatest)
}

func count(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// runCounting returns how many elements the kernel did, and their clips.
func runCounting[To, From numeric.Integer](kernel countingKernel, dst []To, src []From, lo, hi From, x, y, z uint32) (int, Clips) {
	checkLengths(len(dst), len(src))
	n := inBlocks[To](len(dst))
	if kernel == nil || n == 0 {
		return 0, Clips{}
	}
	low, high := kernel(start(dst), start(src), n*sizeOf[To](), repeated(lo), repeated(hi), x, y, z)
	return n, Clips{int64(low / sizeOf[From]()), int64(high / sizeOf[From]())}
}
