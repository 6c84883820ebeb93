package ffmpeg

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// chain reads an Ogg of several streams in a row, as a recorded broadcast is. Each of these links
// gets a run of its own: across them, ffmpeg keeps padding, drops another coding, and hides a change of rate.
type chain struct {
	*reader         // of the whole file, which only describes it
	links   []int64 // where those that are left start, and where the last one ends
	link    *reader // nil between links
	memory  *media.Hold
}

func (s *source) newReader() sound.Reader {
	if s.links == nil {
		return &reader{source: s}
	}
	return &chain{reader: &reader{source: s}, links: s.links, memory: s.env.NewHold()}
}

func (c *chain) Read(frames []byte) (filled int, _ error) {
	for filled < len(frames) && len(c.links) > 1 {
		if c.link == nil {
			if err := c.openLink(); err != nil {
				return 0, err
			}
		}
		n, err := c.link.Read(frames[filled:])
		if filled += n; errors.Is(err, io.EOF) {
			c.closeLink()
		} else if err != nil {
			return 0, err
		}
	}
	if filled == 0 && len(frames) > 0 {
		return 0, io.EOF
	}
	return filled, nil
}

// openLink gives it an Env of its own, so that its temporary files go when it ends.
func (c *chain) openLink() error {
	whole, env := c.source, new(media.Env)
	if err := c.memory.Set(programMemory); err != nil {
		return err
	}
	whole.env.Defer(env.Close)
	link, size := newSource(env, whole.container), c.links[1]-c.links[0]
	if err := link.load(media.FromFile(io.NewSectionReader(whole.contents, c.links[0], size), size)); err != nil {
		return fmt.Errorf("the stream at byte %d: %w", c.links[0], err)
	}
	if link.shape != whole.shape || link.header.Encoding != whole.header.Encoding {
		env.Lose(media.LostSound, "the rate, the channels or the depth change along the way, and ffmpeg made them all like the first")
		link.becomeLike(whole)
	}
	c.link = &reader{source: link}
	return nil
}

func (s *source) becomeLike(other *source) {
	if s.frames != sound.UnknownLength {
		s.frames = sound.Change{FromRate: s.header.Rate, ToRate: other.header.Rate}.Length(s.frames)
	}
	s.shape, s.header = other.shape, other.header
	s.conversion = slices.Concat([]string{"-ar", strconv.Itoa(s.shape.rate), "-ac", strconv.Itoa(s.shape.channels)},
		[]string{"-rematrix_maxval", "1"}) // or a downmix would be louder
}

func (c *chain) closeLink() {
	env, notes := c.source.env, c.link.source.env.Notes()
	for _, warning := range notes.Warnings {
		env.Warn(warning)
	}
	for _, loss := range notes.Losses {
		env.Lose(loss.Kind, loss.Message)
	}
	if c.links = c.links[1:]; len(c.links) == 1 {
		c.cutShort = c.link.cutShort || c.source.cutShort
		_ = c.memory.Set(0) // shrinking cannot fail
	} else if c.link.cutShort {
		env.Warn("one of its streams breaks off before the next starts")
	}
	c.link.source.env.Close()
	c.link = nil
}
