package vips

import (
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// reader knows its frame from the container, and starts vips only when a row is asked for.
type reader struct {
	env     *media.Env
	decoder decoder
	found   *still.Picture
	frame   picture.Frame
	begun   bool

	decoding *decoding
	samples  *restorer // nil if the decoded rows are the frame's
	scratch  *picture.Scratch
	rowsLeft int
}

func (d decoder) open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	if err := Program.Check(); err != nil {
		return nil, err
	}
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	found, err := d.read(env, file, options)
	if err != nil {
		return nil, err
	}
	frame := picture.Frame{
		Width: found.Shown.Dx(), Height: found.Shown.Dy(), Layout: picture.Layout{Model: found.Model, Depth: depthFor(found.Bits)}, Meta: found.Meta,
	}
	frame.Meta.Native = found.Coding
	return &reader{env: env, decoder: d, found: found, frame: frame, scratch: picture.NewScratch(env), rowsLeft: frame.Height}, nil
}

// depthFor is the depth of frames that holds so many bits.
func depthFor(bits int) int {
	if bits > 8 {
		return 16
	}
	return 8
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: 1} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if r.begun {
		return picture.Frame{}, io.EOF
	}
	r.begun = true
	return r.frame, nil
}

func (r *reader) ReadRows(rows []byte) error {
	if r.decoding == nil {
		if err := r.start(); err != nil {
			return err
		}
	}
	if err := r.fill(rows); err != nil {
		return err
	}
	if r.rowsLeft -= len(rows) / r.frame.RowBytes(); r.rowsLeft > 0 {
		return nil
	}
	if err := r.skipRows(r.found.Size.Y - r.found.Shown.Max.Y); err != nil {
		return err
	}
	return r.decoding.finish()
}

func (r *reader) start() (err error) {
	if r.decoding, err = r.decoder.start(r.env, r.found); err != nil {
		return err
	}
	decoded := &r.decoding.frame
	isFinished := r.found.DecodedBits == decoded.Depth && !r.found.NarrowRange && !r.found.Premultiplied
	if decoded.Width != r.frame.Width || decoded.Layout != r.frame.Layout || !isFinished {
		r.samples = newRestorer(r.found, decoded.Layout, r.frame.Layout)
	}
	return r.skipRows(r.found.Shown.Min.Y)
}

func (r *reader) fill(rows []byte) error {
	if r.samples == nil {
		return r.decoding.readRows(rows)
	}
	for size := r.frame.RowBytes(); len(rows) > 0; rows = rows[size:] {
		decoded, err := r.nextRow()
		if err != nil {
			return err
		}
		r.samples.restore(rows[:size], decoded[r.found.Shown.Min.X*r.decoding.frame.PixelBytes():])
	}
	return nil
}

func (r *reader) nextRow() ([]byte, error) {
	row, err := r.scratch.Sized(r.decoding.frame.RowBytes())
	if err != nil {
		return nil, err
	}
	return row, r.decoding.readRows(row)
}

func (r *reader) skipRows(count int) (err error) {
	for ; count > 0 && err == nil; count-- {
		_, err = r.nextRow()
	}
	return err
}
