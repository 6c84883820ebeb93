package jxl

import "image"

// header is what precedes the frames (ISO/IEC 18181-1, annex D).
type header struct {
	size, previewSize image.Point
	orientation       int
	hasPreview        bool
	isAnimated        bool
	hasTimecodes      bool
	depth             depth
	channels          []channel // beside colour
	isXYB             bool      // colours were converted for lossy coding
	colour            colourEncoding

	orientationField, depthField, colourField field
	profileField                              field // which is last, and may be empty
}

const orientationBits = 3

type depth struct {
	bits    int
	isFloat bool
}

func (d depth) isBeyond16() bool { return d.isFloat || d.bits > 16 }

type channel struct {
	kind            int
	isPremultiplied bool
}

// The kinds of channel.
const (
	alphaChannel  = 0
	depthChannel  = 1
	spotChannel   = 2
	blackChannel  = 4
	sensorChannel = 5
)

// readHeader stops before any profile.
func readHeader(r *bitReader) *header {
	h := &header{size: readSize(r), orientation: 1, depth: depth{bits: 8}, isXYB: true, colour: srgb}
	if isDefault := r.flag(); !isDefault {
		h.readMetadata(r)
	}
	if isDefault := r.flag(); !isDefault {
		h.skipTransforms(r)
	}
	h.profileField = field{r.at, r.at}
	return h
}

func (h *header) readMetadata(r *bitReader) {
	hasExtras := r.flag()
	if hasExtras {
		h.readExtras(r)
	}
	h.depthField.start = r.at
	h.depth = readDepth(r)
	h.depthField.end = r.at
	r.skip(1) // whether 16 bits suffice for decoding
	for range r.number(coding{{0, 0}, {1, 0}, {2, 4}, {1, 12}}) {
		h.channels = append(h.channels, readChannel(r))
	}
	h.isXYB = r.flag()
	h.colourField.start = r.at
	h.colour = readColourEncoding(r)
	h.colourField.end = r.at
	if hasToneMapping := hasExtras && !r.flag(); hasToneMapping {
		r.skip(3*halfBits + 1)
	}
	r.skipExtensions()
}

func (h *header) readExtras(r *bitReader) {
	h.orientationField = field{r.at, r.at + orientationBits}
	h.orientation = 1 + r.read(orientationBits)
	if suggestsSize := r.flag(); suggestsSize {
		readSize(r)
	}
	if h.hasPreview = r.flag(); h.hasPreview {
		h.previewSize = readPreviewSize(r)
	}
	if h.isAnimated = r.flag(); h.isAnimated {
		r.number(coding{{100, 0}, {1000, 0}, {1, 10}, {1, 30}}) // ticks
		r.number(coding{{1, 0}, {1001, 0}, {1, 8}, {1, 10}})    // in so many seconds
		r.number(coding{{0, 0}, {0, 3}, {0, 16}, {0, 32}})      // plays
		h.hasTimecodes = r.flag()
	}
}

func (h *header) skipTransforms(r *bitReader) {
	if hasMatrix := h.isXYB && !r.flag(); hasMatrix {
		r.skip(16 * halfBits)
	}
	present := r.read(3)
	for i, weights := range []int{15, 55, 210} { // for upsampling by 2, 4 and 8
		r.skip((present >> i & 1) * weights * halfBits)
	}
}

func readSize(r *bitReader) image.Point {
	if inEighths := r.flag(); inEighths {
		return readSides(r, func() int { return 8 * (1 + r.read(5)) })
	}
	return readSides(r, func() int { return r.number(coding{{1, 9}, {1, 13}, {1, 18}, {1, 30}}) })
}

func readPreviewSize(r *bitReader) image.Point {
	if inEighths := r.flag(); inEighths {
		return readSides(r, func() int { return 8 * r.number(coding{{16, 0}, {32, 0}, {1, 5}, {33, 9}}) })
	}
	return readSides(r, func() int { return r.number(coding{{1, 6}, {65, 8}, {321, 10}, {1345, 12}}) })
}

func readSides(r *bitReader, side func() int) image.Point {
	height := side()
	shape := [8]image.Point{1: {1, 1}, {12, 10}, {4, 3}, {3, 2}, {16, 9}, {5, 4}, {2, 1}}[r.read(3)]
	if shape.Y == 0 {
		return image.Pt(side(), height)
	}
	return image.Pt(height*shape.X/shape.Y, height)
}

var integerBitsCoding = coding{{8, 0}, {10, 0}, {12, 0}, {1, 6}}

func readDepth(r *bitReader) depth {
	if isFloat := r.flag(); !isFloat {
		return depth{bits: r.number(integerBitsCoding)}
	}
	bits := r.number(coding{{32, 0}, {16, 0}, {24, 0}, {1, 6}})
	r.skip(4) // the exponent's
	return depth{bits: max(bits, 16), isFloat: true}
}

func write16Bits(w *bitWriter) {
	w.write(0, 1)
	w.number(integerBitsCoding, 16)
}

func readChannel(r *bitReader) (c channel) {
	if isPlainAlpha := r.flag(); isPlainAlpha {
		return c
	}
	c.kind = r.number(enumCoding)
	readDepth(r)
	r.number(coding{{0, 0}, {3, 0}, {4, 0}, {1, 3}}) // how much smaller it is
	r.skipName()
	switch c.kind {
	case alphaChannel:
		c.isPremultiplied = r.flag()
	case spotChannel:
		r.skip(4 * halfBits)
	case sensorChannel:
		r.number(coding{{1, 0}, {0, 2}, {3, 4}, {19, 8}})
	}
	return c
}
