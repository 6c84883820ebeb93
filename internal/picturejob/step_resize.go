package picturejob

import (
	"fmt"

	"github.com/satkit-go/satkit/internal/picture"
)

func resize(size Size) Step {
	return &resizing{size: size, states: picture.Change{Size: true, Geometry: size.fills}}
}

// resizing scales frames as they are stored, so that the upright picture gets the size.
type resizing struct {
	size   Size
	states picture.Change
	in     *input // once it is suited to one
}

func (*resizing) stage() stage             { return stageSize }
func (r *resizing) change() picture.Change { return r.states }

func (r *resizing) suitedTo(in *input) Step {
	if !in.Info().Animated && in.Info().Frames != 1 {
		return &resizing{size: r.size, in: in} // each page states its own change, as it comes
	}
	if s := r.size.scalingOf(in.whole()); s.changes() {
		return &resizing{size: r.size, states: s.change(), in: in}
	}
	return nil
}

func (r *resizing) wrap(p *pass, src picture.Reader) (picture.Reader, error) {
	info := src.Info()
	if info.Animated {
		s := r.size.scalingOf(r.in.whole())
		info.Width, info.Height = s.across.to, s.down.to
		if err := r.in.options.CheckAnimation(info); err != nil {
			return nil, r.refuse(err)
		}
	}
	resized := p.resample(src, info, func(frame *picture.Frame) (scaling, error) {
		s := r.size.scalingOf(frame)
		if err := r.in.options.CheckSize(s.across.to, s.down.to); err != nil {
			return s, r.refuse(err)
		}
		p.state(s.change())
		return s, nil
	})
	// A step in between must see every pixel.
	if src == picture.Reader(r.in) && r.in.shrinker != nil {
		resized.shrinker = r.in
	}
	if r.in.isOneOfMany {
		resized.small = p.env.NewHold()
	}
	return resized, nil
}

func (r *resizing) refuse(overLimit error) error {
	return r.in.blame(fmt.Errorf("resized, it would be %w", overLimit))
}

// scalingOf brings the upright picture's axes to those of its frame.
func (s Size) scalingOf(frame *picture.Frame) (stored scaling) {
	orientation := frame.Meta.Orientation
	if stored.isSideways = isSideways(orientation); stored.isSideways {
		stored.down, stored.across = s.axes(frame.Height, frame.Width)
	} else {
		stored.across, stored.down = s.axes(frame.Width, frame.Height)
	}
	stored.across.isMirrored, stored.down.isMirrored = startsAt(orientation)
	return stored
}
