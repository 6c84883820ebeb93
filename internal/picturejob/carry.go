package picturejob

import (
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
)

// carriage is the plan to keep a JPEG's coefficients wherever the steps allow.
type carriage struct {
	carrier    *jpeg.Carrier
	edit       *jpeg.Edit // nil without steps
	hasStarted bool       // the frame suits the plan
}

// planCarriage returns nil for a job that would change every block. It comes before the steps wrap the input.
func (j *job) planCarriage(in *input, steps []Step) *carriage {
	plan := &carriage{carrier: jpeg.NewCarrier(in.Reader, in.blame)}
	changesCoding := j.options.Write.Quality != 0 || j.options.Write.Subsampling != 0
	if plan.carrier == nil || !j.keepsFormat || changesCoding || changesEveryBlock(changeOf(steps)) {
		return nil
	}
	if j.options.SRGB && plan.carrier.HasInks() { // it is the reader that converts them, and no step
		return nil
	}
	if len(steps) > 0 {
		plan.edit = new(jpeg.Edit)
	}
	for _, step := range steps {
		if tone, isTone := step.(*tones); isTone {
			var isOffset bool
			if plan.edit.Offset, isOffset = tone.usualOffset(); !isOffset {
				return nil
			}
		}
	}
	in.Reader = plan.carrier
	return plan
}

func changesEveryBlock(change picture.Change) bool { return change.MovesPixels() || change.ColourSpace }

// startCarriage takes the frame as it comes out of the chain, when every stage has stated its change.
func (j *job) startCarriage(frame *picture.Frame) {
	if plan := j.carriage; plan != nil {
		plan.hasStarted = !changesEveryBlock(j.pass.change) && plan.carrier.Start(frame, plan.edit)
	}
}

// carry writes the frame that r has begun, and reads to the end.
func (j *job) carry(r picture.Reader, frame picture.Frame) (io.Closer, error) {
	out, err := j.openOutput()
	if err != nil {
		return nil, err
	}
	file, err := j.carriage.carrier.Carry(out, frame, j.options.Write, r)
	if err != nil {
		return nil, err
	}
	if _, err := r.NextFrame(); !isEnd(err) {
		return nil, err
	}
	return file, nil
}

// begun gives again a frame that was taken from its Reader.
type begun struct {
	picture.Reader
	first *picture.Frame
}

func (b *begun) NextFrame() (picture.Frame, error) {
	if first := b.first; first != nil {
		b.first = nil
		return *first, nil
	}
	return b.Reader.NextFrame()
}

// usualOffset finds what the tones add to most of the 8-bit levels that have room for it.
func (t *tones) usualOffset() (offset int, found bool) {
	const white = 255
	var levels [2*white + 1]int // by what is added to them, from -white
	for level := range white + 1 {
		pixel := slices.Repeat([]uint8{uint8(level)}, 3)
		if t.at8().Apply(pixel, pixel, 3); pixel[0] == pixel[1] && pixel[1] == pixel[2] {
			levels[white+int(pixel[0])-level]++
		}
	}
	most := slices.Max(levels[:])
	offset = slices.Index(levels[:], most) - white
	return offset, 2*most > white+1-max(offset, -offset)
}
