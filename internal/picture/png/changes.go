package png

import (
	"bytes"
	"image"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
)

// Ways of writing a patch are compared on strips from its top to its bottom.
const (
	trialStrips     = 2
	trialStripBytes = 64 << 10
)

// patchTrial is the memory for that.
type patchTrial struct {
	row, filtered []byte
	packed        bytes.Buffer
}

// Rules keep to what every decoder does alike. Some blend no colour key or 16 bits,
// and clear a picture without an alpha channel to black.
func (w *writer) Rules(first *picture.Frame) delta.Rules {
	stored, width := storageFor(first), first.Width
	hasAlpha := stored.model.HasAlpha()
	rules := delta.Rules{Blends: hasAlpha && first.Depth == 8, Clears: hasAlpha, Restores: stored.bits >= 8}
	if stored.model == picture.Indexed {
		rules.Palette = withTransparent(first.Palette, 1<<stored.bits)
		rules.Blends = rules.Palette != nil
	}
	if stored.bits < 8 { // ffmpeg misplaces packed rows that are narrower than the canvas
		rules.Widen = func(area image.Rectangle) image.Rectangle { return image.Rect(0, area.Min.Y, width, area.Max.Y) }
	}
	return rules
}

// withTransparent is nil if a palette has neither a transparent entry nor room for one.
func withTransparent(entries []color.NRGBA, room int) []color.NRGBA {
	switch {
	case slices.ContainsFunc(entries, delta.IsTransparent):
		return entries
	case len(entries) >= room:
		return nil
	}
	return append(slices.Clip(entries), color.NRGBA{})
}

func (w *writer) WritePatch(p *delta.Patch) error {
	frame := p.Frame
	if p.IsFirst {
		frame.Patch, w.stored = false, storageFor(&frame)
		// A row, a strip of at least one row, and its packing.
		if err := w.env.Reserve(3 * int64(frame.RowBytes())); err != nil {
			return err
		}
	}
	gaps, err := w.choosePacking(p)
	if err != nil {
		return err
	}
	frame.Blend = gaps != delta.NoGaps
	err = w.NextFrame(frame)
	for y := 0; err == nil && y < p.Height; y++ {
		w.patches.row = p.AppendRows(w.patches.row[:0], y, y+1, gaps)
		err = w.WriteRows(w.patches.row)
	}
	return err
}

// choosePacking finds the gaps that pack best, and sets isUnfiltered. Filters suit
// photos, but hide the repeats in drawings and in pictures of few colours.
func (w *writer) choosePacking(p *delta.Patch) (best delta.Gaps, _ error) {
	choices := []delta.Gaps{delta.NoGaps}
	if p.GapShare() > 0 {
		choices = append(choices, delta.AllGaps)
	}
	least, bestIsUnfiltered := -1, false
	for _, gaps := range choices {
		for _, w.isUnfiltered = range []bool{false, true} {
			size, err := w.trialSize(p, gaps)
			if err != nil {
				return best, err
			}
			if size < least || least < 0 {
				least, best, bestIsUnfiltered = size, gaps, w.isUnfiltered
			}
		}
	}
	w.isUnfiltered = bestIsUnfiltered || !w.stored.takesFilters()
	return best, nil
}

func (w *writer) trialSize(p *delta.Patch, gaps delta.Gaps) (size int, _ error) {
	if err := w.startLines(p.Frame); err != nil {
		return 0, err
	}
	t, rows := &w.patches, max(1, trialStripBytes/p.RowBytes())
	step := max(rows, (p.Height+trialStrips-1)/trialStrips)
	for top := (step - rows) / 2; top < p.Height; top += step {
		t.filtered = t.filtered[:0]
		for y := top; y < min(top+rows, p.Height); y++ {
			t.row = p.AppendRows(t.row[:0], y, y+1, gaps)
			if err := w.store(t.row); err != nil {
				return 0, err
			}
			t.filtered = w.appendFiltered(t.filtered)
		}
		size += deflate(&t.packed, t.filtered, drawingLevel, true)
	}
	return size, nil
}
