package webp

import (
	"image"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
)

// leastGapShare of a patch must be unchanged for gaps to be worth a second encoding.
const leastGapShare = 0.1

// placedJob is a frame with its place, and perhaps a second way to write it.
type placedJob struct {
	frameJob
	frame  picture.Frame
	gapped []byte // the pixels with gaps, or empty
}

// flags is the last byte of the frame's header.
func (job *placedJob) flags() (flags byte) {
	if !job.frame.Blend {
		flags |= doesNotBlend
	}
	if job.frame.Dispose == picture.DisposeClear {
		flags |= disposes
	}
	return flags
}

func (w *writer) encodeSmaller(job *placedJob) error {
	if err := job.encode(w.encoding); err != nil || len(job.gapped) == 0 {
		return err
	}
	other := job.frameJob
	other.pixels, other.chunks = job.gapped, nil
	err := other.encode(w.encoding)
	if err == nil && len(other.chunks) < len(job.chunks) {
		job.chunks, job.hasAlpha, job.frame.Blend = other.chunks, other.hasAlpha, true
	}
	return err
}

func (w *writer) Rules(first *picture.Frame) delta.Rules {
	w.begin(first)
	rules := delta.Rules{RGBA: true, Blends: true, Clears: true, Widen: toEvenCorner}
	if !w.encoding.Lossless {
		rules.Widen, rules.Prepare = delta.WidenToBlocks, w.ignoreUnseen
	}
	return rules
}

// toEvenCorner is for ANMF, which stores half of each offset.
func toEvenCorner(area image.Rectangle) image.Rectangle {
	area.Min = area.Min.Div(2).Mul(2)
	return area
}

// ignoreUnseen drops the changes that lossy coding would not show: the colours of
// transparent pixels, and noise of up to 3 levels at quality 90, or 5 from 80 down.
func (w *writer) ignoreUnseen(next, last delta.Canvas) error {
	for pixel := range slices.Chunk(next.Pixels, 4) {
		if pixel[3] == 0 {
			clear(pixel)
		}
	}
	delta.IgnoreNoise(next, last.Pixels, min((102-w.encoding.Quality)/4, 5))
	return nil
}

func (w *writer) WritePatch(p *delta.Patch) error {
	if err := w.NextFrame(p.Frame); err != nil {
		return err
	}
	job, share := w.filling, p.GapShare()
	if share == 1 { // nothing changed, so nothing is to be drawn
		job.pixels, job.frame.Blend = p.AppendRows(job.pixels, 0, p.Height, delta.AllGaps), true
		return w.startJob()
	}
	job.pixels = p.AppendRows(job.pixels, 0, p.Height, delta.NoGaps)
	switch {
	case share < leastGapShare:
	case w.encoding.Lossless:
		job.gapped = p.AppendRows(slices.Grow(job.gapped, len(job.pixels)), 0, p.Height, delta.AllGaps)
	default:
		if job.gapped = append(job.gapped, job.pixels...); !p.OpenBlockGaps(job.gapped) {
			job.gapped = job.gapped[:0]
		}
	}
	return w.startJob()
}
