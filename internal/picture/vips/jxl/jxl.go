// Package jxl knows the boxes of JPEG XL (ISO/IEC 18181-2) and the headers of its codestream
// (18181-1). It takes a file apart into coded pixels and an account of the rest, and adds
// metadata to an encoder's file. It decodes no pixel.
package jxl

import (
	"bytes"
	"image"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

const (
	formatName     = "JPEG XL"
	codestreamMark = "\xFF\x0A"
	containerMark  = "\x00\x00\x00\x0CJXL \r\n\x87\n"
)

func damaged(cause string) error { return media.Damaged(formatName, cause) }

var errCutShort = damaged("the file is cut short")

// Sniff looks at a file's start.
func Sniff(head []byte) bool {
	return bytes.HasPrefix(head, []byte(codestreamMark)) || bytes.HasPrefix(head, []byte(containerMark))
}

// Read finds a file's picture, or the first of its animation, and checks it against the limits.
func Read(env *media.Env, contents *io.SectionReader, options picture.ReadOptions) (*still.Picture, error) {
	f, err := parse(env, contents, options)
	if err != nil {
		return nil, err
	}
	h, p := f.header, f.found
	if err := h.checkSupported(); err != nil {
		return nil, err
	}
	p.Size, p.Shown = h.size, image.Rectangle{Max: h.size}
	p.Coding = still.Coding{Bits: min(max(h.depth.bits, 8), 16), Lossless: !h.isXYB && f.frames.first.isModular}
	if p.DecodedBits = 8; h.depth.bits > 8 {
		p.DecodedBits = 16
	}
	f.takeChannels()
	if h.hasPreview {
		p.Add(still.Thumbnail)
	}
	if f.frames.shown > 1 {
		env.Lose(media.LostFrames, "it is an animation, and only its first frame is read")
	}
	p.Orient(env, h.orientation)
	p.Bare = f.bare(env)
	return p, p.AddTrailing(io.NewSectionReader(bytes.NewReader(f.codestream), 0, int64(len(f.codestream))), int64(f.frames.end))
}

func (h *header) checkSupported() error {
	switch {
	case h.depth.isBeyond16() && !h.isXYB:
		return media.Unsupported(formatName, "lossless samples that are floating point, or of over 16 bits")
	case h.colour.space > graySpace:
		return media.Unsupported(formatName, "colours that are neither RGB nor grey")
	}
	for _, c := range h.channels {
		if c.kind == blackChannel {
			return media.Unsupported(formatName, "CMYK")
		}
	}
	return nil
}

func (f *file) takeChannels() {
	p, hasAlpha := f.found, false
	for _, c := range f.header.channels {
		switch {
		case c.kind == alphaChannel && !hasAlpha:
			hasAlpha, p.Premultiplied = true, c.isPremultiplied
		case c.kind == depthChannel:
			p.Add(picture.Piece{Kind: picture.Planes, Name: "the depth map"})
		default:
			p.Add(picture.Piece{Kind: picture.Planes, Name: "its channels other than colour and alpha"})
		}
	}
	p.Model = picture.DirectModel(f.header.colour.space == graySpace, hasAlpha)
}

// bare is the codestream of still.Picture.Bare, in the colour space that it puts in the account.
func (f *file) bare(env *media.Env) io.Reader {
	h, first := f.header, f.frames.first
	var edits []edit
	if h.orientation > 1 {
		edits = append(edits, edit{h.orientationField, func(w *bitWriter) { w.write(0, orientationBits) }})
	}
	if h.depth.isBeyond16() {
		env.Lose(media.LostDepth, "its samples are read as 16-bit integers, from black to white")
		edits = append(edits, edit{h.depthField, write16Bits})
	}
	if decoded := f.readColour(env); decoded != nil {
		edits = append(edits, edit{h.colourField, decoded.write}, edit{h.profileField, nil})
	}
	parts := []io.Reader{bytes.NewReader(splice(f.codestream, field{0, h.profileField.end}, edits...))}
	// A decoder may give the last frame, so the first is made the last.
	ending := splice(f.codestream, first.header)
	if !first.isLast {
		ending = splice(f.codestream, first.header, edit{first.fateField, func(w *bitWriter) { w.write(1, 1) }})
	}
	for _, part := range [][]byte{f.codestream[wholeBytes(h.profileField.end):wholeBytes(first.header.start)], ending, f.codestream[wholeBytes(first.header.end):first.end]} {
		parts = append(parts, bytes.NewReader(part))
	}
	return io.MultiReader(parts...)
}
