package gif

import (
	"compress/lzw"
	"image/color"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// reader holds each frame whole, since its palette depends on the indexes in use.
type reader struct {
	src    *media.Source
	survey *survey
	frames int // begun

	unpacker lzw.Reader
	scratch  *picture.Scratch
	pixels   []byte // the frame's unread rows
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	if _, err := src.Spool(); err != nil {
		return nil, err
	}
	s, err := newSurvey(env, src, options)
	if err != nil {
		return nil, err
	}
	if err := src.Rewind(); err != nil {
		return nil, err
	}
	return &reader{src: src, survey: s, scratch: picture.NewScratch(env)}, src.Skip(s.blocksAt)
}

func (r *reader) Info() picture.Info { return r.survey.info }

func (r *reader) NextFrame() (picture.Frame, error) {
	info := r.survey.info
	if r.frames == info.Frames {
		return picture.Frame{}, io.EOF
	}
	r.frames++
	p, c, err := r.nextPatch()
	if err == nil {
		err = r.decode(&p)
	}
	if err != nil {
		return picture.Frame{}, media.Undecodable("GIF", err)
	}
	frame := picture.Frame{
		Width: p.width, Height: p.height, Layout: picture.Layout{Model: picture.Indexed, Depth: 8},
		Palette: p.palette(c, int(slices.Max(r.pixels))), Delay: c.delay(), Meta: r.survey.meta,
	}
	source := r.survey.source
	source.waits, frame.Meta.Native = c.waits(), &source
	if info.Animated {
		frame.Patch, frame.Blend = true, true
		frame.X, frame.Y, frame.Dispose = p.x, p.y, c.dispose()
		r.cutToScreen(&frame)
	}
	return frame, nil
}

// nextPatch stops at an image's data.
func (r *reader) nextPatch() (p patch, c control, err error) {
	for err == nil {
		var introducer byte
		switch introducer, err = r.src.ReadByte(); introducer {
		case introducesImage:
			p, err = readPatch(r.src, r.survey.global)
			return p, c, err
		case introducesExtension:
			c, err = r.passExtension(c)
		}
	}
	return p, c, err
}

// passExtension returns the control block that is in force after it.
func (r *reader) passExtension(before control) (control, error) {
	switch label, err := r.src.ReadByte(); {
	case err != nil:
		return before, err
	case label == labelControl:
		return readControl(r.src)
	case label == labelPlainText:
		before = control{}
	}
	return before, (&subBlocks{src: r.src}).skip()
}

// pass is the first row of some, and the step to the next (appendix E).
type pass struct{ y, down int }

func (r *reader) decode(p *patch) (err error) {
	if r.pixels, err = r.scratch.Sized(p.width * p.height); err != nil {
		return err
	}
	blocks := &subBlocks{src: r.src}
	r.unpacker.Reset(blocks, lzw.LSB, p.codeSize)
	passes := []pass{{0, 1}}
	if p.interlaced {
		passes = []pass{{0, 8}, {4, 8}, {2, 4}, {1, 2}}
	}
	for _, pass := range passes {
		for y := pass.y; y < p.height; y += pass.down {
			if _, err := io.ReadFull(&r.unpacker, r.pixels[y*p.width:][:p.width]); err != nil {
				return err
			}
		}
	}
	if r.frames == r.survey.info.Frames {
		return nil // the survey has told of the file's end
	}
	return blocks.skip()
}

func (r *reader) cutToScreen(frame *picture.Frame) {
	width := min(frame.Width, r.survey.info.Width-frame.X)
	height := min(frame.Height, r.survey.info.Height-frame.Y)
	if width < 1 || height < 1 { // only its delay is left
		frame.X, frame.Y = 0, 0
		frame.Width, frame.Height = 1, 1
		frame.Palette = []color.NRGBA{{}}
		frame.Dispose = picture.DisposeKeep
		r.pixels = []byte{0}
		return
	}
	for y := 1; y < height && width < frame.Width; y++ {
		copy(r.pixels[y*width:][:width], r.pixels[y*frame.Width:])
	}
	frame.Width, frame.Height = width, height
}

func (r *reader) ReadRows(rows []byte) error {
	r.pixels = r.pixels[copy(rows, r.pixels):]
	return nil
}
