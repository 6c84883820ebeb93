package webp

import (
	"encoding/binary"
	"io"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// coded is a frame that has been measured but not decoded.
type coded struct {
	width, height    int
	model            picture.Model
	alpha, bitstream chunk
}

// Both bitstreams state a side in 14 bits.
const (
	sideBits = 14
	sideMask = 1<<sideBits - 1
)

func (f *coded) isLossless() bool { return f.bitstream.name == "VP8L" }

// take reports whether the chunk is part of the frame's pixels, and the first of its kind.
func (f *coded) take(file *io.SectionReader, c chunk) (bool, error) {
	switch {
	case f.bitstream.name != "":
		return false, nil
	case c.name == "ALPH" && f.alpha.name == "":
		f.alpha = c
		return true, nil
	case c.name == "VP8 ": // RFC 6386, section 9.1
		head, err := c.head(file, 10)
		if err != nil {
			return false, err
		}
		f.width = int(binary.LittleEndian.Uint16(head[6:])) & sideMask
		f.height = int(binary.LittleEndian.Uint16(head[8:])) & sideMask
		f.model = picture.DirectModel(false, f.alpha.name != "")
	case c.name == "VP8L": // section 3.4
		head, err := c.head(file, 5)
		if err != nil {
			return false, err
		}
		fields := int(binary.LittleEndian.Uint32(head[1:]))
		f.width = fields&sideMask + 1
		f.height = fields>>sideBits&sideMask + 1
		usesAlpha := fields>>(2*sideBits)&1 != 0
		f.model, f.alpha = picture.DirectModel(false, usesAlpha), chunk{}
	default:
		return false, nil
	}
	f.bitstream = c
	return true, nil
}

func (f *coded) check() error {
	if f.width == 0 || f.height == 0 {
		return damaged("a frame has no pixels")
	}
	return nil
}

// chunks reads those of the frame's pixels.
func (f *coded) chunks(file *io.SectionReader) (r io.Reader, size int64) {
	r, size = f.bitstream.whole(file)
	if f.alpha.name == "" {
		return r, size
	}
	alpha, alphaSize := f.alpha.whole(file)
	return io.MultiReader(alpha, r), alphaSize + size
}

func (f *coded) frame() picture.Frame {
	return picture.Frame{Width: f.width, Height: f.height, Layout: picture.Layout{Model: f.model, Depth: 8}}
}

// findCoded measures the frame among a run of chunks, and counts those that are no part of it.
func findCoded(file *io.SectionReader, at, end int64) (f coded, others int, err error) {
	for at < end {
		c, err := readChunkHeader(file, at)
		if err == nil && c.at+c.size > end {
			err = io.EOF
		}
		if err != nil {
			return f, others, media.CutShort("WebP", err)
		}
		if isTaken, err := f.take(file, c); err != nil {
			return f, others, err
		} else if !isTaken {
			others++
		}
		at = c.end()
	}
	return f, others, f.check()
}

// readPatch measures the frame in an ANMF chunk, and places it.
func readPatch(file *io.SectionReader, c chunk) (f coded, patch picture.Frame, others int, err error) {
	head, err := c.head(file, frameHeaderBytes)
	if err != nil {
		return f, patch, 0, err
	}
	f, others, err = findCoded(file, c.at+frameHeaderBytes, c.at+c.size)
	patch = f.frame()
	patch.X, patch.Y = 2*uint24(head), 2*uint24(head[3:])
	patch.Delay = time.Duration(uint24(head[12:])) * time.Millisecond
	patch.Patch, patch.Blend = true, head[15]&doesNotBlend == 0
	if head[15]&disposes != 0 {
		patch.Dispose = picture.DisposeClear
	}
	return f, patch, others, err
}
