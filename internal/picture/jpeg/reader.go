package jpeg

import (
	"cmp"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

type reader struct {
	*planes
	src            *media.Source
	isYCC          bool // the first three components are
	started, ended bool
	y              int
	black          []byte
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
		p.meta.addPiece(picture.Piece{Kind: picture.Inks, Name: "the inks"})
	}
	return r, nil
}

// subsampling is 444 for any layout that we do not write.
func (d *decoder) subsampling() int {
	c := d.components
	if len(c) == 3 && c[0].h == 2*c[1].h && c[1].h == c[2].h && c[1].v == c[2].v {
		switch c[0].v {
		case c[1].v:
			return 422
		case 2 * c[1].v:
			return 420
		}
	}
	return 444
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: 1} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if r.started {
		return picture.Frame{}, r.end()
	}
	r.started = true
	frame := picture.Frame{Width: r.width, Height: r.height, Layout: picture.Layout{Model: picture.RGB, Depth: 8}}
	coding := &native{subsampling: r.subsampling(), hasJFIF: r.meta.hasJFIF}
	for i := range coding.quant {
		coding.quant[i] = *r.components[min(i, len(r.components)-1)].quant
	}
	frame.Meta = r.meta.finish(r.env)
	frame.Meta.Native = coding
	switch len(r.components) {
	case 1:
		frame.Model = picture.Gray
	case 4:
		frame.Meta.ICC = nil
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

func (r *reader) ReadRows(pixels []byte) error {
	for dst := range slices.Chunk(pixels, r.width*min(len(r.components), 3)) {
		rows, err := r.rows(r.y)
		if err != nil {
			return err
		}
		r.y++
		switch {
		case r.isYCC:
			toRGB(dst, rows[0], rows[1], rows[2])
		case len(r.components) == 1:
			copy(dst, rows[0])
		default:
			interleave(dst, rows[:3])
		}
		if rows[3] != nil {
			r.applyBlack(dst, rows[3])
		}
	}
	return nil
}

// applyBlack follows Adobe, whose files hold inks inverted: 255 is none.
func (r *reader) applyBlack(rgb, black []byte) {
	for i := 0; r.isYCC && i < len(rgb); i++ {
		rgb[i] = ^rgb[i]
	}
	r.black = media.Sized(r.black, len(rgb))
	interleave(r.black, [][]byte{black, black, black})
	vec.Multiply(rgb, rgb, r.black)
}
