package picturejob

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/satkit-go/satkit/internal/picture"
)

// pageDelay is how long each page shows when pages become an animation.
const pageDelay = 100 * time.Millisecond

// write ends every job: it fits the frames to the output format, and writes them.
func (j *job) write(r picture.Reader) error {
	holds, name := j.output.Holds, strings.ToUpper(j.output.Name)
	info := r.Info()
	errSeveral := fmt.Errorf("it has several frames, and %s holds one; pick one with --frame K, or write GIF, PNG, WebP or TIFF", name)
	if info.Frames > 1 && holds&(picture.HoldsPages|picture.HoldsAnimation) == 0 {
		return errSeveral
	}
	if j.options.Write.Lossless && j.output.Name == "jpeg" {
		return errors.New("JPEG cannot be --lossless; write PNG, WebP or TIFF")
	}
	if !holds.Has(picture.HoldsEXIF) {
		r = j.upright(r)
	}
	fromPages := !info.Animated && info.Frames > 1 && holds.Has(picture.HoldsAnimation)
	info.Animated = fromPages || info.Animated && holds.Has(picture.HoldsAnimation) && (info.Frames > 1 || j.keepsFormat)
	var first picture.Frame
	var shared picture.Layout
	r = j.convert(r, func(frame *picture.Frame) picture.Layout {
		if !fromPages {
			return j.layoutFor(frame)
		}
		// An animation has one layout, and a later page may need more than the first.
		wide := picture.Frame{Layout: picture.Layout{Model: modelOf(false, hasAlpha(frame)), Depth: frame.Depth}}
		shared = cmp.Or(shared, j.layoutFor(&wide))
		if frame.Depth > shared.Depth {
			j.work.Env.Warn("some pages are narrowed to 8 bits")
		}
		return shared
	})
	var writer picture.Writer
	err := eachBlock(j.work.Env, r, func(b *block) (err error) {
		if b.y == 0 {
			frame := b.frame
			switch {
			case first.Width == 0:
				first = frame
				if !frame.Patch { // a turn may have changed the canvas
					info.Width, info.Height = frame.Width, frame.Height
				}
				writer, err = j.create(info)
			case holds&(picture.HoldsPages|picture.HoldsAnimation) == 0:
				return errSeveral
			case fromPages && (frame.Width != first.Width || frame.Height != first.Height):
				return fmt.Errorf("its pages differ in size, so they make no animated %s; pick one with --frame K, or write TIFF", name)
			}
			frame.Meta = j.metadataFor(&frame, picture.Change{})
			if fromPages {
				frame.Delay, frame.Bits = pageDelay, 0
			}
			if err == nil {
				err = writer.NextFrame(frame)
			}
		}
		if err != nil {
			return err
		}
		return writer.WriteRows(b.rows)
	})
	if err != nil {
		return err
	}
	j.closeAccount()
	return writer.Close()
}

func (j *job) create(info picture.Info) (picture.Writer, error) {
	out, err := j.work.Output()
	if err != nil {
		return nil, err
	}
	return j.output.Create(j.work.Env, out, info, j.options.Write)
}

// layoutFor is the nearest layout to the frame's that the output holds.
func (j *job) layoutFor(frame *picture.Frame) picture.Layout {
	holds := j.output.Holds
	alpha := hasAlpha(frame)
	depth := cmp.Or(j.options.Depth, frame.Depth)
	if depth == 16 && !holds.Has(picture.HoldsDeep) {
		j.work.Env.Warn(strings.ToUpper(j.output.Name) + " holds 8 bits a sample, not 16")
		depth = 8
	}
	if frame.Model == picture.Indexed && depth == 8 && holds.Has(picture.HoldsPalette) && (!alpha || holds.Has(picture.HoldsPaletteAlpha)) {
		return frame.Layout
	}
	gray := frame.Model.IsGray() && holds.Has(picture.HoldsGray)
	if alpha && holds.Has(picture.HoldsAlpha) {
		return picture.Layout{Model: modelOf(gray && holds.Has(picture.HoldsGrayAlpha), true), Depth: depth}
	}
	if b := j.options.Background; alpha && (b.R != b.G || b.G != b.B) {
		gray = false
	}
	return picture.Layout{Model: modelOf(gray, false), Depth: depth}
}
