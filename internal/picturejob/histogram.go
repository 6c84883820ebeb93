package picturejob

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// histogram counts colour samples at 16 bits, where an 8-bit level is 257 steps.
type histogram struct {
	shallow [256]int64
	deep    []int64 // nil until there is a 16-bit frame
}

// histogram reads every frame. With visibleOnly it leaves out fully transparent pixels.
func (j *job) histogram(r picture.Reader, visibleOnly bool) (*histogram, error) {
	h := new(histogram)
	return h, eachBlock(j.work.Env, j.convert(r, direct), func(b *block) error {
		h.add(b.rows, b.frame.Layout, visibleOnly)
		return nil
	})
}

func (h *histogram) add(rows []byte, layout picture.Layout, visibleOnly bool) {
	if layout.Depth == 8 {
		countLevels(h.shallow[:], rows, layout.Model, visibleOnly)
		return
	}
	if h.deep == nil {
		h.deep = make([]int64, 1<<16)
	}
	countLevels(h.deep, media.View[uint16](rows), layout.Model, visibleOnly)
}

func countLevels[T vec.Level](counts []int64, samples []T, model picture.Model, visibleOnly bool) {
	if !model.HasAlpha() {
		for _, sample := range samples {
			counts[sample]++
		}
		return
	}
	for last := model.Channels() - 1; len(samples) > 0; samples = samples[last+1:] {
		for c := 0; c < last && (!visibleOnly || samples[last] != 0); c++ {
			counts[samples[c]]++
		}
	}
}

func (h *histogram) at(level int) (count int64) {
	if level%257 == 0 {
		count = h.shallow[level/257]
	}
	if h.deep != nil {
		count += h.deep[level]
	}
	return count
}

// levels is the histogram in 256 equal bins.
func (h *histogram) levels() (bins [256]int64, total int64) {
	bins = h.shallow
	for level, count := range h.deep {
		bins[level>>8] += count
	}
	for _, count := range bins {
		total += count
	}
	return bins, total
}

// bounds leaves at most one sample in so many below low, and as many above high.
func (h *histogram) bounds(oneIn int64) (low, high int) {
	_, total := h.levels()
	high = 0xFFFF
	for seen := h.at(low); seen <= total/oneIn && low < 0xFFFF; seen += h.at(low) {
		low++
	}
	for seen := h.at(high); seen <= total/oneIn && high > 0; seen += h.at(high) {
		high--
	}
	return low, high
}
