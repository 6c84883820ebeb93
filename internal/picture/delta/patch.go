package delta

import (
	"image"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
)

const (
	rgbaBytes = 4
	opaque    = 0xFF
)

// Patch is the part of a frame that must be drawn. Its Frame has the place and the
// disposal; Blend is the coder's to set, for pixels with gaps.
type Patch struct {
	picture.Frame
	IsFirst bool // and so it fills the canvas

	shown, under Canvas // after it is drawn, and before
	blends       bool
	isRepeat     bool // nothing changed, so its area may be anywhere
}

// Gaps says which unchanged pixels of a patch are left transparent. What packs best
// depends on the picture, so a coder tries them.
type Gaps uint8

// The kinds of gap.
const (
	NoGaps   Gaps = iota
	AllGaps       // every unchanged pixel
	BusyGaps      // only runs of several colours, so that flat areas stay flat
)

func (p *Patch) area() image.Rectangle { return image.Rect(p.X, p.Y, p.X+p.Width, p.Y+p.Height) }

func (p *Patch) place(area image.Rectangle) {
	p.Patch, p.X, p.Y, p.Width, p.Height = true, area.Min.X, area.Min.Y, area.Dx(), area.Dy()
}

// dispose returns the canvas as the disposal leaves it, and the one that is then spare.
func (p *Patch) dispose() (left, spare Canvas) {
	if p.Dispose == picture.DisposePrevious {
		return p.under, p.shown
	}
	for y := p.Y; p.Dispose == picture.DisposeClear && y < p.Y+p.Height; y++ {
		clear(p.shown.row(p.area(), y))
	}
	return p.shown, p.under
}

// Row is row y of the patch, without gaps.
func (p *Patch) Row(y int) []byte { return p.shown.row(p.area(), p.Y+y) }

// markChanged is for row y of the patch.
func (p *Patch) markChanged(changed []bool, y int) int {
	return markChanged(changed, p.under.row(p.area(), p.Y+y), p.Row(y))
}

func (p *Patch) isOpaque(row []byte, x int) bool {
	if p.Model == picture.Indexed {
		return p.Palette[row[x]].A == opaque
	}
	return row[(x+1)*p.shown.pixelBytes-1] == opaque
}

// gapByte is every byte of a gap: a palette's first transparent entry, or else 0.
func (p *Patch) gapByte() byte {
	return byte(max(slices.IndexFunc(p.Palette, IsTransparent), 0))
}

// IsTransparent reports whether a palette's entry can serve for gaps.
func IsTransparent(entry color.NRGBA) bool { return entry.A == 0 }

// GapShare is the share of the patch that gaps could take. It is 0 if a pixel that changed
// is not opaque: decoders round a blend in their own ways.
func (p *Patch) GapShare() float64 {
	if !p.blends || p.IsFirst {
		return 0
	}
	changed, unchanged := make([]bool, p.Width), 0
	for y := range p.Height {
		unchanged += p.Width - p.markChanged(changed, y)
		row := p.Row(y)
		for x, differs := range changed {
			if differs && !p.isOpaque(row, x) {
				return 0
			}
		}
	}
	return float64(unchanged) / float64(p.Width*p.Height)
}

// AppendRows appends rows of the patch, from top up to bottom. Gaps need a GapShare above 0.
func (p *Patch) AppendRows(pixels []byte, top, bottom int, gaps Gaps) []byte {
	changed := make([]bool, p.Width)
	for y := top; y < bottom; y++ {
		pixels = append(pixels, p.Row(y)...)
		if gaps != NoGaps {
			p.markChanged(changed, y)
			p.openGaps(pixels[len(pixels)-p.RowBytes():], changed, gaps)
		}
	}
	return pixels
}

func (p *Patch) openGaps(row []byte, changed []bool, gaps Gaps) {
	size, gap := p.shown.pixelBytes, p.gapByte()
	for start, end := 0, 0; start < p.Width; start = end + 1 {
		for end = start; end < p.Width && !changed[end]; {
			end++
		}
		run := row[start*size : end*size]
		if len(run) == 0 {
			continue
		}
		isFlat := string(run[size:]) == string(run[:len(run)-size])
		if gaps == AllGaps || !isFlat || !p.isOpaque(run, 0) {
			for i := range run {
				run[i] = gap
			}
		}
	}
}
