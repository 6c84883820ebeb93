package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/sound"
)

// removeDCKind takes away each channel's constant offset. It comes before the user's steps.
var removeDCKind = StepKind{Name: "remove-dc"}

type removeDC struct {
	offsets []float64 // shares of full scale, once settled
}

func (removeDC) change(before sound.Change) sound.Change { return ofLevel(before) }

func (removeDC) settle(before preview) (Step, error) {
	found := new(offsetMeter)
	_, err := before.measure([]Step{watchDC{found}}, false)
	return removeDC{found.offsets()}, err
}

func (r removeDC) wrap(p *pass, src anyStream) (anyStream, error) {
	return atWidth(r, p, src, centre[int16], centre[int32], centre[float64])
}

func centre[T filters.Sound](r removeDC, p *pass, src stream[T]) (stream[T], error) {
	clips, channels := p.clips.stage(!p.width.IsFloat(), 0), p.header.Channels
	var kept []T
	return func(dst []T) (int, error) {
		samples := inputFor(&p.clips, dst, &kept)
		n, err := src(samples)
		clips.run(n, func(from, to int) filters.Clips {
			// The ledger may ask for a part that starts in the middle of a frame.
			first := from % channels
			offsets := append(r.offsets[first:channels:channels], r.offsets[:first]...)
			return filters.RemoveOffsets(dst[from:to], samples[from:to], offsets, p.width.Bits())
		})
		return n, err
	}, nil
}
