package picturejob

import (
	"cmp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// fit changes frames to the nearest that the output holds, and reports what that loses.
func (j *job) fit(r picture.Reader) picture.Reader {
	info, holds := r.Info(), j.output.Holds
	if info.Animated && info.Frames > 1 {
		r = &unpatcher{Reader: r, job: j}
	}
	switch {
	case j.animatesPages(info):
		r = j.pass.upright(asAnimation(r)) // one tag cannot serve every page
	case j.writesUpright():
		r = j.pass.upright(r)
	}
	if info.Animated && info.Frames > 1 && !holds.Has(picture.HoldsAnimation) {
		r = j.asPages(r)
	}
	if j.options.SRGB && !holds.Has(picture.HoldsICC) {
		r = eachFrame(r, dropSRGBProfile)
	}
	r = j.pass.convert(r, j.layoutFor)
	if !holds.Has(picture.HoldsAlpha) {
		r = &flattener{Reader: r, pass: j.pass, background: j.options.Background}
	}
	return r
}

// layoutFor keeps alpha, even where that is then to be flattened.
func (j *job) layoutFor(frame *picture.Frame) picture.Layout {
	holds, alpha, depth := j.output.Holds, hasAlpha(frame), j.depthFor(frame)
	if frame.Model == picture.Indexed && depth == 8 && holds.Has(picture.HoldsPalette) && (!alpha || holds.Has(picture.HoldsPaletteAlpha)) {
		return frame.Layout
	}
	gray := frame.Model.IsGray() && holds.Has(picture.HoldsGray)
	switch background := j.options.Background; {
	case alpha && holds.Has(picture.HoldsAlpha):
		gray = gray && holds.Has(picture.HoldsGrayAlpha)
	case alpha && background != nil:
		gray = gray && background.R == background.G && background.G == background.B
	}
	return picture.Layout{Model: picture.DirectModel(gray, alpha), Depth: depth}
}

func (j *job) depthFor(frame *picture.Frame) int {
	depth := cmp.Or(j.options.Depth, frame.Depth)
	if !j.output.Holds.Has(picture.HoldsDeep) {
		depth = 8
	}
	if depth == j.options.Depth {
		j.work.Env.Heed(settingDepth)
	} else if depth < frame.Depth {
		j.work.Env.Lose(media.LostDepth, j.outputName()+" holds 8 bits a sample, not 16")
	}
	return depth
}
