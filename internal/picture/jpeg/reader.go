package jpeg

import (
	"cmp"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	*planes
	src            *media.Source
	isYCC          bool // the first three components are
	started, ended bool
	y              int
	inks           inks
}

// countingReader tells where in a pipe its reader is.
type countingReader struct {
	io.Reader
	count int64
}

func (c *countingReader) Read(data []byte) (int, error) {
	n, err := c.Reader.Read(data)
	c.count += int64(n)
	return n, err
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	offset := src.Offset
	if src.File() == nil {
		pipe := &countingReader{Reader: src.Reader}
		src = media.FromPipe(pipe)
		offset = func() int64 { return pipe.count - int64(src.Buffered()) }
	}
	d := newDecoder(env, src.Reader, offset)
	d.checkSize = options.CheckSize
	p, err := d.newPlanes()
	if err != nil {
		return nil, err
	}
	r := &reader{planes: p, src: src}
	switch c := p.components; len(c) {
	case 2:
		return nil, media.Unsupported("JPEG", "two components")
	case 3:
		namedRGB := c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B'
		r.isYCC = p.meta.hasJFIF || p.meta.adobeTransform > 0 || !p.meta.hasAdobe && !namedRGB
		r.repeats = options.SameFormat && r.isYCC && p.subsampling() != 444
	case 4:
		r.isYCC = p.meta.adobeTransform == 2
	}
	return r, nil
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: 1} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if r.started {
		return picture.Frame{}, r.end()
	}
	r.started = true
	frame := picture.Frame{Width: r.width, Height: r.height, Layout: picture.Layout{Model: picture.RGB, Depth: 8}}
	frame.Meta = r.meta.finish(r.env)
	frame.Meta.Native = r.coding()
	switch len(r.components) {
	case 1:
		frame.Model = picture.Gray
	case 4:
		r.inks.settle(r.env, &frame.Meta)
	}
	return frame, nil
}

// end reads all that follows the rows that were asked for.
func (r *reader) end() error {
	if r.ended {
		return io.EOF
	}
	r.ended = true
	for r.stream != nil && r.decoded < r.mcusHigh {
		if err := r.decodeMCURow(); err != nil {
			return err
		}
	}
	if r.stream != nil {
		if extra, err := r.nextScan(); err != nil {
			return err
		} else if extra != nil {
			return damaged("a scan follows the last one")
		}
	}
	return cmp.Or(r.readTrailer(r.src), io.EOF)
}

func (r *reader) channels() int { return min(len(r.components), 3) }

func (r *reader) ReadRows(pixels []byte) error {
	for dst := range slices.Chunk(pixels, r.width*r.channels()) {
		rows, err := r.rows(r.y)
		if err != nil {
			return err
		}
		r.y++
		r.toPixels(dst, rows)
	}
	return nil
}

func (r *reader) toPixels(dst []byte, rows [4][]byte) {
	switch {
	case rows[3] != nil:
		r.inks.toRGB(dst, rows, r.isYCC)
	case r.isYCC:
		toRGB(dst, rows[0], rows[1], rows[2])
	case len(r.components) == 1:
		copy(dst, rows[0])
	default:
		interleave(dst, rows[:3])
	}
}
