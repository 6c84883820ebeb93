package picturejob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
	"github.com/satkit-go/satkit/numeric/vec"
)

const (
	deepWhite     = 0xFFFF
	stepsPerLevel = deepWhite / 0xFF // of 16 bits, in a level of 8
)

// histogram counts colour samples, of either depth.
type histogram struct {
	visibleOnly bool // it leaves out fully transparent pixels
	shallow     [256]int64
	deep        []int64 // nil until there is a 16-bit frame
}

func (h *histogram) addFrames(p *pass, r picture.Reader) error {
	return eachBlock(p.env, p.convert(r, direct), func(b *block) error {
		h.add(b.rows.bytes, b.frame.Layout, 1)
		return nil
	})
}

// addAnimation gives what addFrames does, at the cost of the patches and not of the canvas
// times the frames. Pixels count for all the frames to come, until they are replaced.
func (h *histogram) addAnimation(c *composer) error {
	toCome := int64(c.info.Frames)
	addArea := func(patch *picture.Frame, times int64) {
		for y := range patch.Height {
			h.add(c.area(patch, y), patch.Layout, times)
		}
	}
	for isFirst := true; ; isFirst, toCome = false, toCome-1 {
		patch, err := c.nextPatch()
		if isEnd(err) {
			return nil
		}
		if err != nil {
			return err
		}
		if isFirst { // the canvas starts as one transparent pixel, repeated
			h.add(make([]byte, patch.PixelBytes()), patch.Layout, toCome*int64(c.info.Width)*int64(c.info.Height))
		}
		if c.last.Dispose != picture.DisposeKeep {
			addArea(&c.last, -toCome)
			c.dispose()
			addArea(&c.last, toCome)
		}
		addArea(&patch, -toCome)
		if err := c.draw(patch); err != nil {
			return err
		}
		addArea(&patch, toCome)
	}
}

// add counts each sample so many times.
func (h *histogram) add(pixels []byte, layout picture.Layout, times int64) {
	if layout.Depth == 8 {
		countLevels(h.shallow[:], pixels, layout.Model, h.visibleOnly, times)
		return
	}
	if h.deep == nil {
		h.deep = make([]int64, deepWhite+1)
	}
	countLevels(h.deep, media.View[uint16](pixels), layout.Model, h.visibleOnly, times)
}

func countLevels[T vec.Level](counts []int64, samples []T, model picture.Model, visibleOnly bool, times int64) {
	if !model.HasAlpha() {
		for _, sample := range samples {
			counts[sample] += times
		}
		return
	}
	for alpha := model.Channels() - 1; len(samples) > 0; samples = samples[alpha+1:] {
		if visibleOnly && samples[alpha] == 0 {
			continue
		}
		for _, sample := range samples[:alpha] {
			counts[sample] += times
		}
	}
}

// at takes a level of 16 bits.
func (h *histogram) at(level int) (count int64) {
	if level%stepsPerLevel == 0 {
		count = h.shallow[level/stepsPerLevel]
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
		bins[level/len(bins)] += count
	}
	for _, count := range bins {
		total += count
	}
	return bins, total
}

// clips is what tones that treat every channel alike would clip.
func (h *histogram) clips(t *tones) filters.Clips {
	clips := countClips(h.shallow[:], t.at8())
	if h.deep != nil {
		clips = clips.Add(countClips(h.deep, t.at16()))
	}
	return clips
}

func countClips[T vec.Level](counts []int64, curve *filters.Curve[T]) (clips filters.Clips) {
	sample := make([]T, 1)
	for level, count := range counts {
		sample[0] = numeric.SaturateCast[T](level)
		one := curve.Apply(sample, sample, 1)
		clips = clips.Add(filters.Clips{Low: one.Low * count, High: one.High * count})
	}
	return clips
}

// bounds leaves at most one sample in so many below low, and as many above high.
// Both are levels of 16 bits.
func (h *histogram) bounds(oneIn int64) (low, high int) {
	_, total := h.levels()
	high = deepWhite
	for seen := h.at(low); seen <= total/oneIn && low < deepWhite; seen += h.at(low) {
		low++
	}
	for seen := h.at(high); seen <= total/oneIn && high > 0; seen += h.at(high) {
		high--
	}
	return low, high
}
