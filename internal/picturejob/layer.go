package picturejob

import (
	"image"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// fittedLayer is an overlay's layer at the size, in the colour space and in the stored
// order of one frame. The frames of a file mostly share it.
type fittedLayer struct {
	frame  picture.Frame
	pixels []byte // the overlay's own, if they fit as they are
	own    buffer

	size    image.Point // upright
	madeFor picture.Frame
}

func (l *fittedLayer) fit(env *media.Env, o *overlay, size image.Point, under *picture.Frame) (err error) {
	if old := &l.madeFor; size == l.size && under.Layout == old.Layout &&
		under.Meta.Orientation == old.Meta.Orientation && sameColours(&under.Meta, &old.Meta) {
		return nil
	}
	l.size, l.madeFor = size, *under
	isResized := size != uprightSize(&o.layer)
	if !isResized && under.Meta.Orientation <= 1 && sameColours(&o.layer.Meta, &under.Meta) {
		l.frame, l.pixels = o.layer, o.pixels
		return nil
	}
	// What is done to the layer is no change to the picture, so it has a pass of its own.
	aside := &pass{env: env}
	frames := aside.convert(&still{frame: o.layer, unread: o.pixels}, func(layer *picture.Frame) picture.Layout {
		return picture.Layout{Model: layer.Model, Depth: max(layer.Depth, under.Depth)}
	})
	frames = aside.inColoursOf(frames, func() *picture.Metadata { return &under.Meta })
	if isResized {
		if err := o.limits.CheckSize(size.X, size.Y); err != nil {
			return err
		}
		frames = aside.resizeTo(frames, size.X, size.Y)
	}
	frames = aside.upright(eachFrame(frames, func(layer *picture.Frame) { layer.Meta.Orientation = undoing(under.Meta.Orientation) }))
	if l.frame, err = frames.NextFrame(); err == nil {
		err = l.own.readFrame(env, frames, &l.frame)
	}
	l.pixels = l.own.bytes
	if err == nil {
		_, _ = frames.NextFrame() // at the end, each stage gives its memory back
	}
	return err
}
