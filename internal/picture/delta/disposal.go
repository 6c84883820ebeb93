package delta

import (
	"bytes"
	"image"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// difference is what a patch must draw to turn one canvas into another.
type difference struct {
	area   image.Rectangle
	pixels int
	erased image.Rectangle // around the pixels that become transparent, under Rules.OnlyBlends
}

// cost is a guess at the coded size, in which a pixel that stays counts for little.
func (d difference) cost() int { return 16*d.pixels + d.area.Dx()*d.area.Dy() }

// comparison is the memory for comparing one row.
type comparison struct {
	cleared []byte
	changed []bool
}

func newComparison(canvas Canvas) comparison {
	return comparison{cleared: media.Sized[byte](nil, canvas.Width*canvas.pixelBytes), changed: make([]bool, canvas.Width)}
}

// chooseDisposal gives the pending patch the disposal that leaves the least to draw,
// and returns where the next frame then differs.
func (w *writer) chooseDisposal() image.Rectangle {
	p := &w.pending
	best := w.differenceAfter(picture.DisposeKeep, p.area())
	if best.pixels == 0 {
		return best.area
	}
	own, toClear := p.area(), p.area().Union(best.erased)
	if p.isRepeat && !best.erased.Empty() {
		toClear = best.erased
	}
	try := func(dispose picture.Dispose, area image.Rectangle) {
		if d := w.differenceAfter(dispose, area); d.erased.Empty() && (d.cost() < best.cost() || !best.erased.Empty()) {
			best, p.Dispose = d, dispose
			p.place(area)
		}
	}
	if w.rules.Clears {
		try(picture.DisposeClear, toClear)
	}
	if w.rules.Restores && !p.IsFirst { // decoders disagree on what was there before the first
		try(picture.DisposePrevious, own)
	}
	return best.area
}

// differenceAfter compares the next frame with what disposing of an area would leave.
func (w *writer) differenceAfter(dispose picture.Dispose, area image.Rectangle) (d difference) {
	bounds, size, changed := w.next.bounds(), w.next.pixelBytes, w.comparison.changed
	for y := range w.next.Height {
		before, after := w.pending.shown.row(bounds, y), w.next.row(bounds, y)
		switch {
		case dispose == picture.DisposePrevious:
			before = w.pending.under.row(bounds, y)
		case dispose == picture.DisposeClear && area.Min.Y <= y && y < area.Max.Y:
			before = append(w.comparison.cleared[:0], before...)
			clear(before[area.Min.X*size : area.Max.X*size])
		}
		if bytes.Equal(before, after) {
			continue
		}
		d.pixels += markChanged(changed, before, after)
		d.area = d.area.Union(span(changed, y))
		if w.rules.OnlyBlends {
			for x := range changed {
				changed[x] = changed[x] && after[(x+1)*size-1] == 0
			}
			d.erased = d.erased.Union(span(changed, y))
		}
	}
	return d
}

// span is the part of row y from its first mark to its last.
func span(marks []bool, y int) image.Rectangle {
	left, right := slices.Index(marks, true), len(marks)
	if left < 0 {
		return image.Rectangle{}
	}
	for !marks[right-1] {
		right--
	}
	return image.Rect(left, y, right, y+1)
}

// markChanged sets a mark for each pixel of two rows, and counts those that differ.
func markChanged(changed []bool, before, after []byte) (count int) {
	size := len(before) / len(changed)
	for x := range changed {
		var differs bool
		if size == rgbaBytes { // the usual size is worth a comparison without a call
			differs = [rgbaBytes]byte(before[rgbaBytes*x:]) != [rgbaBytes]byte(after[rgbaBytes*x:])
		} else {
			differs = !bytes.Equal(before[size*x:][:size], after[size*x:][:size])
		}
		changed[x] = differs
		if differs {
			count++
		}
	}
	return count
}
