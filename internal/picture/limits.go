package picture

import (
	"cmp"
	"fmt"

	"github.com/satkit-go/satkit/internal/media"
)

// The limits that every reader keeps. Each is far above what real files need, and
// is checked before the work or the memory that it bounds is spent.
const (
	// DefaultMaxPixels is the limit on a picture's size, unless the user moves it.
	DefaultMaxPixels = 512_000_000
	// MaxRowBytes bounds a row, of which every stage of a job holds a few.
	MaxRowBytes = 64 << 20
	// MaxFrames bounds the frames of an animation and the pages of a file: nine
	// hours at 30 a second. A Netpbm stream, which holds nothing back, may go on for ever.
	MaxFrames = 1_000_000
	// MaxPieces bounds a file's chunks, segments, extensions and comments, other than
	// those of its pixels. Some programs write one or two for every frame.
	MaxPieces = 250_000

	// widestPixel is the bytes of 16-bit RGBA, which a job may turn any pixel into.
	widestPixel = 8
	// An animation's canvas times its frames may be canvasPasses times the limit on
	// pixels: by default 31,000 frames of 1920x1080. However low that limit is set,
	// leastCanvasWork, which takes seconds, is allowed.
	canvasPasses    = 128
	leastCanvasWork = 1_000_000_000
)

func (o ReadOptions) maxPixels() int64 { return cmp.Or(o.MaxPixels, DefaultMaxPixels) }

// CheckSize refuses a picture or canvas with too many pixels, or with rows that would
// pass MaxRowBytes in the widest layout. A reader calls it before it allocates anything
// by a size that the file states.
func (o ReadOptions) CheckSize(width, height int) error {
	if limit := o.maxPixels(); width > 0 && int64(height) > limit/int64(width) {
		return media.OverLimit(fmt.Sprintf("%d pixels: the picture is %dx%d; --max-pixels moves the limit", limit, width, height))
	}
	if width > MaxRowBytes/widestPixel {
		return media.OverLimit(fmt.Sprintf("%d pixels in a row: the picture is %dx%d", MaxRowBytes/widestPixel, width, height))
	}
	return nil
}

// CheckRow refuses a stored row of too many bytes, for a format whose pixels may
// have more than four samples.
func CheckRow(bytes int64) error {
	if bytes > MaxRowBytes {
		return media.OverLimit(fmt.Sprintf("%d MiB in a row", MaxRowBytes>>20))
	}
	return nil
}

// CheckFrames refuses too many frames or pages.
func CheckFrames(count int) error {
	if count > MaxFrames {
		return media.OverLimit(fmt.Sprintf("%d frames", MaxFrames))
	}
	return nil
}

// CheckAnimation refuses an animation whose canvas, frames, or canvas times frames are
// too many. The last is what composing costs, however few bytes each frame has.
func (o ReadOptions) CheckAnimation(info Info) error {
	if err := cmp.Or(o.CheckSize(info.Width, info.Height), CheckFrames(info.Frames)); err != nil {
		return err
	}
	// In floating point, since the user's limit may be the greatest integer.
	limit := max(float64(o.maxPixels())*canvasPasses, leastCanvasWork)
	if float64(info.Width)*float64(info.Height)*float64(info.Frames) > limit {
		return media.OverLimit(fmt.Sprintf("%.0f pixels in an animation: it has %d frames of %dx%d; --max-pixels moves the limit",
			limit, info.Frames, info.Width, info.Height))
	}
	return nil
}

const (
	// pieceOverhead is about what a piece's name, and its place in lists that grow, take.
	pieceOverhead = 256
	// metadataCopies is how often metadata may be in memory at once: as read, as
	// the job has corrected it, twice while XMP's packets are merged or split, and in the writer's form.
	metadataCopies = 5
	// holdStep spares ordinary files, and each small piece, a visit to the budget.
	holdStep = 1 << 20
)

// Tally counts a file's pieces of metadata against MaxPieces and media.MaxMetadata,
// and holds memory for them. Its errors end the job.
type Tally struct {
	hold        *media.Hold
	pieces      int
	bytes, held int64
}

// NewTally returns an empty Tally.
func NewTally(env *media.Env) *Tally { return &Tally{hold: env.NewHold()} }

// Add counts one more piece, before its bytes are read. One that is passed over has 0.
func (t *Tally) Add(bytes int64) error {
	t.pieces++
	if t.pieces > MaxPieces {
		return media.OverLimit(fmt.Sprintf("%d chunks, segments or comments", MaxPieces))
	}
	return t.Grow(bytes)
}

// Grow counts more bytes of a piece, such as those that it unpacks to.
func (t *Tally) Grow(bytes int64) error {
	t.bytes += bytes
	if err := media.CheckMetadata(t.bytes); err != nil {
		return err
	}
	needed := metadataCopies * (t.bytes + int64(t.pieces)*pieceOverhead)
	if needed < t.held+holdStep {
		return nil
	}
	t.held = needed
	return t.hold.Set(needed)
}

// Room is how many more bytes the file's metadata may have.
func (t *Tally) Room() int64 { return media.MaxMetadata - t.bytes }

// Reset starts the count again, for a stream that lets go of each frame's metadata.
func (t *Tally) Reset() { t.pieces, t.bytes = 0, 0 }
