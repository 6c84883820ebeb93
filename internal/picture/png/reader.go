package png

import (
	"encoding/binary"
	"image/color"
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	env    *media.Env
	chunks chunkReader
	meta   metadataReader

	storage
	interlaced bool
	base       picture.Frame // what every frame shares
	info       picture.Info
	control    []byte // the fcTL of the frame to come
	raster     *raster
	frames     int
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	r := &reader{env: env, chunks: chunkReader{src: src}, info: picture.Info{Frames: 1}}
	r.meta.env, r.meta.native = env, new(native)
	if !options.SameFormat || options.AllMetadata {
		if _, err := src.Spool(); err != nil {
			return nil, err
		}
	}
	if head, err := media.ReadExactly(src, int64(len(signature))); err != nil {
		return nil, media.CutShort("PNG", err)
	} else if string(head) != signature {
		return nil, damaged("its signature is altered, as by a transfer in text mode")
	}
	err := r.chunks.begin()
	for first := true; err == nil && (first || r.chunks.name != "IDAT"); first = false {
		var c chunk
		if r.chunks.name == "IEND" || first != (r.chunks.name == "IHDR") {
			return nil, damaged("IHDR or IDAT is missing or out of place")
		}
		if c, err = r.chunks.take(); err == nil {
			err = r.parseEarly(c, options)
		}
	}
	if err != nil {
		return nil, err
	}
	if r.model == picture.Indexed && r.base.Palette == nil {
		return nil, damaged("the palette is missing")
	}
	r.meta.native.storage, r.meta.isLate = r.storage, true
	if src.File() != nil {
		return r, r.meta.readAhead(src, r.chunks)
	}
	return r, nil
}

func (r *reader) parseEarly(c chunk, options picture.ReadOptions) error {
	switch data := c.data; c.name {
	case "IHDR":
		return r.parseHeader(data, options)
	case "PLTE":
		if len(data) == 0 || len(data)%3 != 0 || len(data) > 768 {
			return damaged("a bad palette")
		}
		r.base.Palette = nil
		for i := 0; r.model == picture.Indexed && i < min(len(data), 3<<r.bits); i += 3 {
			r.base.Palette = append(r.base.Palette, color.NRGBA{R: data[i], G: data[i+1], B: data[i+2], A: 255})
		}
	case "tRNS":
		for i := range min(len(data), len(r.base.Palette)) {
			r.base.Palette[i].A = data[i]
		}
		if (r.model == picture.Gray || r.model == picture.RGB) && len(data) == 2*r.model.Channels() {
			r.base.Key, r.base.Model = new([3]uint16), r.model.WithAlpha()
			for i := range r.model.Channels() {
				r.base.Key[i] = binary.BigEndian.Uint16(data[2*i:]) & (1<<r.bits - 1)
			}
		}
	case "acTL":
		if len(data) != 8 || word(data) == 0 {
			return damaged("a bad acTL")
		}
		r.info = picture.Info{Frames: word(data), Animated: true, Width: r.base.Width, Height: r.base.Height, Plays: word(data[4:])}
		return options.CheckAnimation(r.info)
	case "fcTL":
		r.control = data
	default:
		return r.meta.add(c)
	}
	return nil
}

func (r *reader) parseHeader(data []byte, options picture.ReadOptions) error {
	if len(data) != 13 {
		return damaged("a bad IHDR")
	}
	for model, colourType := range colourTypes {
		if colourType == data[9] {
			r.storage = storage{model, int(data[8])}
		}
	}
	depths := map[picture.Model][]int{picture.Gray: {1, 2, 4, 8, 16}, picture.Indexed: {1, 2, 4, 8}, picture.RGB: {8, 16}, picture.GrayAlpha: {8, 16}, picture.RGBA: {8, 16}}
	r.base = picture.Frame{Width: word(data), Height: word(data[4:]), Layout: picture.Layout{Model: r.model, Depth: max(8, r.bits)}, Bits: r.bits % 8}
	r.interlaced = data[12] == 1
	if !slices.Contains(depths[r.model], r.bits) || data[10]|data[11] != 0 || data[12] > 1 || r.base.Width == 0 || r.base.Height == 0 {
		return damaged("an impossible size, depth, colour type or method")
	}
	return options.CheckSize(r.base.Width, r.base.Height)
}

func (r *reader) Info() picture.Info { return r.info }

func (r *reader) NextFrame() (picture.Frame, error) {
	if err := r.advance(); err != nil {
		return picture.Frame{}, err
	}
	frame := r.base
	frame.Palette, frame.Meta = slices.Clone(frame.Palette), r.meta.result()
	if r.info.Animated {
		if err := r.place(&frame); err != nil {
			return frame, err
		}
	}
	r.frames, r.control = r.frames+1, nil
	r.raster = &raster{storage: r.storage, frame: frame, data: &imageData{chunks: &r.chunks, name: r.chunks.name}}
	return frame, r.raster.start(r.env, r.interlaced)
}

// advance stops at a frame's data, or returns io.EOF at a sound end.
func (r *reader) advance() (err error) {
	if r.raster != nil {
		err, r.raster = r.raster.finish(), nil
	}
	for err == nil {
		switch name := r.chunks.name; {
		case name == "IEND" && r.frames != r.info.Frames:
			return damaged("frames are missing")
		case name == "IEND":
			if err = r.chunks.end(); err == nil {
				err = io.EOF
			}
		case (name == "IDAT" || name == "fdAT") && r.frames < r.info.Frames && (r.control != nil || !r.info.Animated):
			return nil
		case name == "IDAT" || name == "fdAT":
			if r.frames == 0 {
				r.env.Warn("the still picture for viewers without animation is dropped")
			}
			err = r.chunks.next()
		default:
			var c chunk
			if c, err = r.chunks.take(); err == nil && name == "fcTL" {
				r.control = c.data
			} else if err == nil && !r.meta.hasAll {
				err = r.meta.add(c)
			}
		}
	}
	return err
}

func (r *reader) place(frame *picture.Frame) error {
	c := r.control
	if len(c) != 26 || c[24] > 2 || c[25] > 1 {
		return damaged("a bad fcTL")
	}
	frame.Width = word(c[4:])
	frame.Height = word(c[8:])
	frame.X = word(c[12:])
	frame.Y = word(c[16:])
	if frame.Width == 0 || frame.Height == 0 || frame.X+frame.Width > r.info.Width || frame.Y+frame.Height > r.info.Height {
		return damaged("a frame lies outside the picture")
	}
	count := time.Duration(binary.BigEndian.Uint16(c[20:]))
	perSecond := time.Duration(binary.BigEndian.Uint16(c[22:]))
	if perSecond == 0 {
		perSecond = 100
	}
	frame.Delay = count * time.Second / perSecond
	frame.Dispose = picture.Dispose(c[24])
	frame.Blend = c[25] == 1
	frame.Patch = true
	return nil
}

func (r *reader) ReadRows(rows []byte) error { return r.raster.readRows(rows) }
