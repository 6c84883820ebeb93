package picturejob

import (
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/internal/picture/webp"
)

// writesUpright reports whether the output is to do without an orientation tag. Browsers
// may pass over that of WebP and PNG, and a picture that is resized into one is meant for them.
func (j *job) writesUpright() bool {
	isForBrowsers := j.options.Resize != nil && !j.keepsFormat && (j.output == webp.Format || j.output == png.Format)
	return !j.output.Holds.Has(picture.HoldsEXIF) || j.usesVips || isForBrowsers
}

// upright turns pixels the way that their orientation says, holding each such frame whole.
func (p *pass) upright(r picture.Reader) picture.Reader { return &turner{Reader: r, pass: p} }

type turner struct {
	picture.Reader
	pass   *pass
	turns  bool
	stored buffer
	frame  picture.Frame // upright
	walk   walk
}

// walk leads through stored pixels in their upright order. It counts in pixels.
type walk struct {
	start       int // the first of the next upright row
	right, down int
}

// walkFor takes one of EXIF's orientations 2 to 8, and the stored size.
func walkFor(orientation, width, height int) walk {
	topRight, bottomLeft := width-1, (height-1)*width
	bottomRight := bottomLeft + topRight
	return [...]walk{
		2: {start: topRight, right: -1, down: width},
		3: {start: bottomRight, right: -1, down: -width},
		4: {start: bottomLeft, right: 1, down: -width},
		5: {start: 0, right: width, down: 1},
		6: {start: bottomLeft, right: -width, down: 1},
		7: {start: bottomRight, right: -width, down: -1},
		8: {start: topRight, right: width, down: -1},
	}[orientation]
}

// isSideways reports whether an orientation's stored rows are upright columns.
func isSideways(orientation int) bool { return orientation >= 5 }

// startsAt reports whether the stored corner that shows at the top left is on the right, and at the bottom.
func startsAt(orientation int) (right, bottom bool) {
	if orientation <= 1 {
		return false, false
	}
	corner := walkFor(orientation, 2, 2).start // of four pixels, 1 and 3 are on the right, and 2 and 3 below
	return corner%2 == 1, corner >= 2
}

func (t *turner) NextFrame() (picture.Frame, error) {
	frame, err := t.Reader.NextFrame()
	meta := &frame.Meta
	t.turns = err == nil && meta.Orientation > 1
	if !t.turns {
		t.stored.free()
		return frame, err
	}
	if err := t.stored.readFrame(t.pass.env, t.Reader, &frame); err != nil {
		return frame, err
	}
	t.pass.state(picture.Change{Geometry: true})
	t.walk = walkFor(meta.Orientation, frame.Width, frame.Height)
	if isSideways(meta.Orientation) {
		frame.Width, frame.Height = frame.Height, frame.Width
		meta.Resolution.X, meta.Resolution.Y = meta.Resolution.Y, meta.Resolution.X
	}
	meta.Orientation = 1
	t.frame = frame
	return frame, nil
}

func (t *turner) ReadRows(rows []byte) error {
	if !t.turns {
		return t.Reader.ReadRows(rows)
	}
	// Going by narrow columns keeps both sides in cache when the turn is a quarter.
	const column = 64
	stored, walk, width, size := t.stored.bytes, t.walk, t.frame.Width, t.frame.PixelBytes()
	count := len(rows) / t.frame.RowBytes()
	for left := 0; left < width; left += column {
		for y := range count {
			from, to := (walk.start+y*walk.down+left*walk.right)*size, (y*width+left)*size
			for range min(column, width-left) {
				if size == 3 {
					*(*[3]byte)(rows[to:]) = [3]byte(stored[from:])
				} else {
					copy(rows[to:to+size], stored[from:])
				}
				from, to = from+walk.right*size, to+size
			}
		}
	}
	t.walk.start += count * walk.down
	return nil
}
