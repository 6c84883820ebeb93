package picturejob

import (
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// pageDelay is how long each page shows when pages become an animation.
const pageDelay = 100 * time.Millisecond

func (j *job) animatesPages(info picture.Info) bool {
	return !info.Animated && info.Frames > 1 && j.output.Holds.Has(picture.HoldsAnimation)
}

// widestPage finds the one layout that holds every page of input i.
func (j *job) widestPage(i int) (picture.Layout, error) {
	layout := narrowest
	err := j.lookAhead(i, func(side *job) error {
		in, err := side.read(i, picture.ReadOptions{})
		for err == nil {
			var page picture.Frame
			if page, err = in.NextFrame(); err == nil {
				layout = widest(layout, direct(&page))
			}
		}
		if isEnd(err) {
			return nil
		}
		return err
	})
	return layout, err
}

func asAnimation(pages picture.Reader) picture.Reader {
	return eachFrame(pages, func(page *picture.Frame) { page.Delay, page.Bits, page.Key = pageDelay, 0, nil })
}

// asPages reports the timing that an animation loses as pages.
func (j *job) asPages(animation picture.Reader) picture.Reader {
	repeats := animation.Info().Plays != 1
	message := j.outputName() + " holds pages, so the animation's timing and loop count are dropped"
	return eachFrame(animation, func(frame *picture.Frame) {
		if repeats || frame.Delay > 0 {
			j.work.Env.Lose(media.LostFrames, message)
		}
	})
}
