package jpeg

import (
	"bufio"
	"bytes"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

type reader struct {
	*planes
	isYCC   bool // the first three components are
	started bool
	y       int
	black   []byte
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	p, err := newDecoder(env, src.Reader, options).newPlanes()
	if err != nil {
		return nil, err
	}
	r := &reader{planes: p}
	switch c := p.components; len(c) {
	case 2:
		return nil, media.Unsupported("JPEG", "two components")
	case 3:
		namedRGB := c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B'
		r.isYCC = p.meta.hasJFIF || p.meta.adobeTransform > 0 || !p.meta.hasAdobe && !namedRGB
		r.repeats = options.SameFormat && r.isYCC && p.subsampling() != 444
	case 4:
		r.isYCC = p.meta.adobeTransform == 2
		env.Warn(picture.CMYKWarning)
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
	coding := &native{subsampling: r.subsampling()}
	for i := range coding.quant {
		coding.quant[i] = *r.components[min(i, len(r.components)-1)].quant
	}
	frame.Meta = r.meta.finish(coding)
	switch len(r.components) {
	case 1:
		frame.Model = picture.Gray
	case 4:
		frame.Meta.ICC = nil
	}
	return frame, nil
}

func (r *reader) end() error {
	for r.stream != nil && r.decoded < r.mcusHigh {
		if err := r.decodeMCURow(); err != nil {
			return err
		}
	}
	if before := r.meta.size; r.stream != nil {
		r.stream = nil
		if extra, err := r.nextScan(); err != nil {
			return err
		} else if extra != nil {
			return damaged("a scan follows the last one")
		}
		if r.meta.size > before {
			r.env.Warn("metadata after the pixels is dropped")
		}
	}
	if rest, _ := r.bits.src.Peek(64); len(bytes.Trim(rest, "\x00\xff\r\n ")) > 0 && !r.meta.hasMPF {
		r.env.Warn("data after the end of the picture, such as a motion photo's video, is dropped")
	}
	return io.EOF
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

// DecodePart fills dst, which has rows of width pixels of so many samples, from a
// strip or tile of a TIFF. Its tables may come apart. Only YCbCr is converted.
func DecodePart(dst []byte, width, samples int, tables, data []byte, isYCC bool) error {
	height := len(dst) / (width * samples)
	d := newDecoder(new(media.Env), bufio.NewReader(bytes.NewReader(tables)), picture.ReadOptions{MaxPixels: int64(width+32) * 65536})
	if len(tables) > 0 {
		if _, err := d.readToScan(markerSOI); err != nil {
			return err
		}
	}
	d.bits.src.Reset(bytes.NewReader(data))
	p, err := d.newPlanes()
	if err != nil {
		return err
	}
	if d.width < width || d.height < height || len(d.components) != samples {
		return damaged("a part of a TIFF has the wrong size")
	}
	for y := range height {
		rows, err := p.rows(y)
		if err != nil {
			return err
		}
		for i := range samples {
			rows[i] = rows[i][:width]
		}
		if row := dst[y*width*samples:][:width*samples]; isYCC && samples == 3 {
			toRGB(row, rows[0], rows[1], rows[2])
		} else {
			interleave(row, rows[:samples])
		}
	}
	return nil
}
