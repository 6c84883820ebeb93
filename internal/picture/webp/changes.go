package webp

import (
	"image"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
)

// placedJob is a frame with its place on the canvas.
type placedJob struct {
	frameJob
	frame picture.Frame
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
	job := w.filling
	job.pixels = p.AppendRows(job.pixels, 0, p.Height, delta.NoGaps)
	share := p.GapShare()
	if share == 0 {
		return w.startJob()
	}
	gapped, err := w.gapped.Sized(len(job.pixels))
	if err != nil {
		return err
	}
	if w.encoding.Lossless || share == 1 {
		p.AppendRows(gapped[:0], 0, p.Height, delta.AllGaps)
	} else {
		copy(gapped, job.pixels)
		p.OpenBlockGaps(gapped)
	}
	// Gaps cost a plane of alpha and spoil prediction, so they must save a good part.
	const worthwhile = 80 // per cent
	if share == 1 || 100*surprises(gapped, p.Width) < worthwhile*surprises(job.pixels, p.Width) {
		copy(job.pixels, gapped)
		job.frame.Blend = true
	}
	return w.startJob()
}

// surprises counts the pixels that are like neither the one before nor the one above.
// It tells which of two patches codes smaller, in far less time than coding both.
func surprises(rgba []byte, width int) (count int) {
	pixels := media.View[uint32](rgba)
	for i := 1; i < len(pixels); i++ {
		if pixels[i] != pixels[i-1] && (i < width || pixels[i] != pixels[i-width]) {
			count++
		}
	}
	return count
}
