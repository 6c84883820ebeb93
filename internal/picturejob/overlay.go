package picturejob

import (
	"image"
	"io"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/pnm"
)

// Place puts a layer so many halves of the spare room from the top left, plus an offset.
type Place struct {
	Halves, Offset image.Point
}

// still is a frame in memory.
type still struct {
	frame  picture.Frame
	pixels []byte
	given  bool
}

func (s *still) Info() picture.Info { return picture.Info{Frames: 1} }

func (s *still) NextFrame() (picture.Frame, error) {
	if s.given {
		return picture.Frame{}, io.EOF
	}
	s.given = true
	return s.frame, nil
}

func (s *still) ReadRows(rows []byte) error {
	s.pixels = s.pixels[copy(rows, s.pixels):]
	return nil
}

func load(r picture.Reader) (s still, err error) {
	if s.frame, err = r.NextFrame(); err == nil {
		s.pixels, err = readWhole(nil, r, &s.frame)
	}
	return s, err
}

// layer is read once, and converted once for each layout that a picture needs.
type layer struct {
	still
	place   Place
	opacity uint16
	mu      sync.Mutex
	layouts map[picture.Layout][]byte
}

func (l *layer) in(layout picture.Layout) []byte {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.layouts[layout] == nil {
		source := l.still
		converted, _ := load(&converter{Reader: &source, env: new(media.Env), choose: func(*picture.Frame) picture.Layout { return layout }}) // it is in memory
		l.layouts[layout] = converted.pixels
	}
	return l.layouts[layout]
}

// Overlay reads the layer's first frame, and returns the job that lays it over each
// input. Opacity is from 0 to 1.
func Overlay(options Options, path string, place Place, opacity float64) (batch.Job, error) {
	top := &layer{place: place, opacity: uint16(opacity*0xFFFF + 0.5), layouts: map[picture.Layout][]byte{}}
	env := new(media.Env)
	defer env.Close()
	err := media.Guard(func() error {
		source, err := batch.OpenInput(env, path)
		if err != nil {
			return err
		}
		work := &batch.Work{Env: env, Names: []string{path}, Sources: []*media.Source{source}}
		j := &job{work: work, options: Options{MaxPixels: options.MaxPixels, Frame: 1}, output: pnm.PAM}
		in, err := j.open(0, false)
		if err == nil {
			top.still, err = load(j.upright(j.wholeFrames(in)))
		}
		return err
	})
	return func(work *batch.Work) error {
		j := newJob(work, options)
		in, err := j.open(0, true)
		if err != nil {
			return err
		}
		base := j.convert(j.upright(j.wholeFrames(in)), func(frame *picture.Frame) picture.Layout {
			return picture.Layout{Model: modelOf(frame.Model.IsGray() && top.frame.Model.IsGray(), hasAlpha(frame)), Depth: max(frame.Depth, j.options.Depth)}
		})
		return j.write(&overlayer{Reader: j.tone(base, newCurves(nil)), layer: top})
	}, err
}

type overlayer struct {
	picture.Reader
	layer  *layer
	frame  picture.Frame
	area   image.Rectangle // of the layer, on the frame
	layout picture.Layout
	pixels []byte
	y      int
}

func (o *overlayer) NextFrame() (_ picture.Frame, err error) {
	if o.frame, err = o.Reader.NextFrame(); err != nil {
		return o.frame, err
	}
	top, place := &o.layer.frame, o.layer.place
	corner := image.Pt((o.frame.Width-top.Width)*place.Halves.X/2, (o.frame.Height-top.Height)*place.Halves.Y/2).Add(place.Offset)
	o.area, o.y = image.Rect(0, 0, top.Width, top.Height).Add(corner), 0
	o.layout = picture.Layout{Model: modelOf(o.frame.Model.IsGray(), true), Depth: o.frame.Depth}
	o.pixels, o.frame.Bits, o.frame.Key = o.layer.in(o.layout), 0, nil
	return o.frame, nil
}

func (o *overlayer) ReadRows(rows []byte) error {
	if err := o.Reader.ReadRows(rows); err != nil {
		return err
	}
	for row := range slices.Chunk(rows, o.frame.RowBytes()) {
		if part := o.area.Intersect(image.Rect(0, o.y, o.frame.Width, o.y+1)); !part.Empty() {
			from, size := part.Min.Sub(o.area.Min), o.frame.PixelBytes()
			top := o.pixels[(from.Y*o.area.Dx()+from.X)*o.layout.PixelBytes():][:part.Dx()*o.layout.PixelBytes()]
			layOver(row[part.Min.X*size:part.Max.X*size], o.frame.Layout, top, o.layer.opacity)
		}
		o.y++
	}
	return nil
}
