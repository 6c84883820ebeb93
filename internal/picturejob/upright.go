package picturejob

import (
	"regexp"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// turner turns pixels the way that their orientation says, holding each such frame whole.
type turner struct {
	picture.Reader
	env    *media.Env
	pixels []byte

	turns       bool
	size, width int
	// In pixels: the next row's first pixel, and the steps to the right and down.
	start, right, down int
}

func (j *job) upright(r picture.Reader) picture.Reader { return &turner{Reader: r, env: j.work.Env} }

var xmpOrientation = regexp.MustCompile(`(tiff:Orientation\s*(?:=\s*["']|>)\s*)[1-8]`)

func (t *turner) NextFrame() (picture.Frame, error) {
	frame, err := t.Reader.NextFrame()
	t.turns = frame.Meta.Orientation > 1
	if err != nil || !t.turns {
		return frame, err
	}
	if err := t.env.Reserve(int64(max(0, frame.Height*frame.RowBytes()-cap(t.pixels)))); err != nil {
		return frame, err
	}
	if t.pixels, err = readWhole(t.pixels, t.Reader, &frame); err != nil {
		return frame, err
	}
	w, bottom, meta := frame.Width, (frame.Height-1)*frame.Width, &frame.Meta
	walk := [...][3]int{2: {w - 1, -1, w}, {bottom + w - 1, -1, -w}, {bottom, 1, -w}, {0, w, 1}, {bottom, -w, 1}, {bottom + w - 1, -w, -1}, {w - 1, w, -1}}[meta.Orientation]
	if meta.Orientation >= 5 {
		frame.Width, frame.Height, meta.Resolution.X, meta.Resolution.Y = frame.Height, frame.Width, meta.Resolution.Y, meta.Resolution.X
	}
	t.start = walk[0]
	t.right = walk[1]
	t.down = walk[2]
	t.size = frame.PixelBytes()
	t.width = frame.Width
	meta.Orientation = 1
	meta.XMP = xmpOrientation.ReplaceAll(meta.XMP, []byte("${1}1"))
	return frame, nil
}

func (t *turner) ReadRows(rows []byte) error {
	if !t.turns {
		return t.Reader.ReadRows(rows)
	}
	// Going by narrow columns keeps both sides in cache when the turn is a quarter.
	const column = 64
	count := len(rows) / (t.width * t.size)
	for left := 0; left < t.width; left += column {
		for y := range count {
			from, to := (t.start+y*t.down+left*t.right)*t.size, (y*t.width+left)*t.size
			for range min(column, t.width-left) {
				if t.size == 3 {
					*(*[3]byte)(rows[to:]) = [3]byte(t.pixels[from:])
				} else {
					copy(rows[to:to+t.size], t.pixels[from:])
				}
				from, to = from+t.right*t.size, to+t.size
			}
		}
	}
	t.start += count * t.down
	return nil
}
