package webp

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

type reader struct {
	info   picture.Info
	meta   picture.Metadata
	frames []coded
	decoded
}

// coded is a frame that has been measured but not decoded.
type coded struct {
	picture.Frame
	bitstream chunk
	alpha     []byte
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := media.ReadExactly(src, 12)
	if err == nil {
		file, err = media.ReadExactly(src, int64(binary.LittleEndian.Uint32(file[4:]))-4)
	}
	if err != nil {
		return nil, media.CutShort("WebP", err)
	}
	chunks, err := splitChunks(file)
	if err != nil {
		return nil, err
	}
	r, own := new(reader), &native{lossless: true}
	seen := map[string]bool{}
	for _, c := range chunks {
		// Where a profile or metadata comes twice, other readers take the first.
		if seen[c.name] && slices.Contains([]string{"ICCP", "EXIF", "XMP "}, c.name) {
			continue
		}
		seen[c.name] = true
		if err := r.parse(c, own); err != nil {
			return nil, err
		}
	}
	if !r.info.Animated {
		still, err := measure(chunks)
		if err != nil {
			return nil, err
		}
		r.frames, r.info = []coded{still}, picture.Info{}
	}
	largest := 0
	for _, f := range r.frames {
		if r.info.Animated && (f.X+f.Width > r.info.Width || f.Y+f.Height > r.info.Height) {
			return nil, damaged("a frame lies outside the picture")
		}
		if err := options.CheckSize(max(f.Width, r.info.Width), max(f.Height, r.info.Height)); err != nil {
			return nil, err
		}
		own.lossless = own.lossless && f.bitstream.name == "VP8L"
		largest = max(largest, f.Width*f.Height)
	}
	r.info.Frames, r.meta.Native = len(r.frames), own
	if err := options.CheckAnimation(r.info); err != nil {
		return nil, err
	}
	if len(r.frames) == 0 {
		return nil, damaged("it has no frame")
	}
	if err := media.CheckMetadata(int64(len(r.meta.ICC) + len(r.meta.EXIF) + len(r.meta.XMP) + len(own.chunks))); err != nil {
		return nil, err
	}
	if err := env.Reserve(int64(len(file)) + 6*int64(largest)); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *reader) parse(c chunk, own *native) error {
	if len(c.data) < map[string]int{"VP8X": 10, "ANIM": 6, "ANMF": 16}[c.name] {
		return damaged("a short " + c.name + " chunk")
	}
	switch data := c.data; c.name {
	case "VP8X":
		r.info.Animated = data[0]&hasAnimation != 0
		r.info.Width = uint24(data[4:]) + 1
		r.info.Height = uint24(data[7:]) + 1
	case "ANIM":
		r.info.Plays = int(binary.LittleEndian.Uint16(data[4:]))
	case "ANMF":
		inner, err := splitChunks(data[16:])
		if err != nil {
			return err
		}
		f, err := measure(inner)
		f.X = 2 * uint24(data)
		f.Y = 2 * uint24(data[3:])
		f.Delay = time.Duration(uint24(data[12:])) * time.Millisecond
		f.Dispose = picture.Dispose(data[15] & disposes)
		f.Patch = true
		f.Blend = data[15]&doesNotBlend == 0
		r.frames = append(r.frames, f)
		return err
	case "ICCP":
		r.meta.ICC = data
	case "EXIF":
		r.meta.EXIF = bytes.TrimPrefix(data, []byte("Exif\x00\x00"))
		r.meta.Orientation = exif.Orientation(r.meta.EXIF)
	case "XMP ":
		r.meta.XMP = data
	case "ALPH", "VP8 ", "VP8L":
	default:
		own.chunks = appendChunk(own.chunks, c.name, data)
	}
	return nil
}

// measure reads a frame's size from its bitstream's header.
func measure(chunks []chunk) (f coded, err error) {
	f.Layout = picture.Layout{Model: picture.RGB, Depth: 8}
	for _, c := range chunks {
		f.bitstream = c
		switch {
		case c.name == "ALPH":
			f.alpha, f.Model = c.data, picture.RGBA
		case c.name == "VP8 " && len(c.data) >= 10:
			f.Width, f.Height = uint24(c.data[6:])&0x3FFF, uint24(c.data[7:])>>8&0x3FFF
		case c.name == "VP8L" && len(c.data) >= 5:
			bits := int(binary.LittleEndian.Uint32(c.data[1:]))
			f.Width = bits&0x3FFF + 1
			f.Height = bits>>14&0x3FFF + 1
			f.Model = picture.DirectModel(false, bits>>28&1 != 0)
			f.alpha = nil
		}
		if f.Width > 0 && f.Height > 0 {
			return f, nil
		}
	}
	return f, damaged("a frame has no pixels")
}

func (r *reader) Info() picture.Info { return r.info }

func (r *reader) NextFrame() (_ picture.Frame, err error) {
	if len(r.frames) == 0 {
		return picture.Frame{}, io.EOF
	}
	f := r.frames[0]
	r.frames, f.Meta = r.frames[1:], r.meta
	r.decoded, err = decode(f)
	return f.Frame, err
}
