package jxl

import (
	"cmp"
	"image"
	"math/bits"

	"github.com/satkit-go/satkit/internal/picture"
)

// frames is the outline of all that follows the header.
type frames struct {
	first frame // that is shown, with those before it as its layers
	shown int
	end   int // in bytes
}

// frame is what a frame's header and table of contents say (annex F).
type frame struct {
	kind       int
	isModular  bool
	size       image.Point
	shrinking  int // of what is coded
	groupSide  int
	passes     int
	duration   int
	isLast     bool
	isComplete bool // it covers the canvas

	header    field // up to the sizes of its sections, which start at a whole byte
	fateField field // which says whether it is the last, and if not how it is kept
	end       int   // in bytes
}

// The kinds of frame.
const (
	regularFrame   = 0
	coarseFrame    = 1
	referenceFrame = 2
)

func readFrames(r *bitReader, h *header, options picture.ReadOptions) (all frames, err error) {
	if h.hasPreview {
		if _, err := readFrame(r, h, h.previewSize, options); err != nil {
			return all, err
		}
	}
	for count := 1; ; count++ {
		f, err := readFrame(r, h, h.size, options)
		if err := cmp.Or(err, picture.CheckFrames(count)); err != nil {
			return all, err
		}
		if all.shown == 0 { // each layer is decoded on a canvas of its own
			if err := options.CheckAnimation(picture.Info{Width: h.size.X, Height: h.size.Y, Frames: count}); err != nil {
				return all, err
			}
			all.first = f
		}
		if f.isLast || f.duration > 0 {
			all.shown++
		}
		if all.end = f.end; f.isLast {
			return all, nil
		}
	}
}

func readFrame(r *bitReader, h *header, canvas image.Point, options picture.ReadOptions) (frame, error) {
	r.align()
	f := frame{size: canvas, shrinking: 1, groupSide: 256, passes: 1, isLast: true, isComplete: true, header: field{start: r.at}}
	if isDefault := r.flag(); !isDefault {
		f.readCoding(r, h)
		f.readPlace(r)
		f.readFate(r, h)
		r.skipName()
		f.skipFilters(r)
		r.skipExtensions()
	}
	if err := cmp.Or(r.err("frame"), options.CheckSize(f.size.X, f.size.Y)); err != nil {
		return f, err
	}
	f.readContents(r)
	return f, r.err("frame")
}

func (f *frame) readCoding(r *bitReader, h *header) {
	const usesCoarseFrame = 32
	f.kind, f.isModular = r.read(2), r.flag()
	hasOwnCoarse := r.long()&usesCoarseFrame == 0
	if isYCbCr := !h.isXYB && r.flag(); isYCbCr && hasOwnCoarse {
		r.skip(3 * 2) // subsampling
	}
	if hasOwnCoarse {
		f.shrinking = 1 << r.read(2)
		r.skip(2 * len(h.channels))
	}
	if f.isModular {
		f.groupSide = 128 << r.read(2)
	} else if h.isXYB {
		r.skip(2 * 3) // scales of quantisation
	}
	if f.kind != referenceFrame {
		f.readPasses(r)
	}
	if f.kind == coarseFrame {
		f.shrinking <<= 3 * (1 + r.read(2))
	}
}

func (f *frame) readPasses(r *bitReader) {
	if f.passes = r.number(coding{{1, 0}, {2, 0}, {3, 0}, {4, 3}}); f.passes == 1 {
		return
	}
	scales := r.number(coding{{0, 0}, {1, 0}, {2, 0}, {3, 1}})
	r.skip(2*(f.passes-1) + 2*scales)
	for range scales {
		r.number(coding{{0, 0}, {1, 0}, {2, 0}, {0, 3}})
	}
}

func (f *frame) readPlace(r *bitReader) {
	if isCropped := f.kind != coarseFrame && r.flag(); !isCropped {
		return
	}
	place := coding{{0, 8}, {256, 11}, {2304, 14}, {18688, 30}}
	canvas, corner := image.Rectangle{Max: f.size}, image.Point{}
	if f.kind != referenceFrame {
		corner = image.Pt(signed(r.number(place)), signed(r.number(place)))
	}
	f.size = image.Pt(r.number(place), r.number(place))
	f.isComplete = canvas.In(image.Rectangle{corner, corner.Add(f.size)})
}

func (f *frame) readFate(r *bitReader, h *header) {
	if f.kind == coarseFrame || f.kind == referenceFrame {
		if f.isLast = false; f.kind == referenceFrame {
			r.skip(3) // its slot, and whether it is kept before the colour transform
		}
		return
	}
	replaces := f.readBlending(r, h)
	for range h.channels {
		f.readBlending(r, h)
	}
	if h.isAnimated {
		f.duration = r.number(coding{{0, 0}, {1, 0}, {0, 8}, {0, 32}})
	}
	if h.hasTimecodes {
		r.skip(32)
	}
	f.fateField.start = r.at
	if f.isLast = r.flag(); !f.isLast {
		if slot := r.read(2); replaces && (f.duration == 0 || slot != 0) {
			r.skip(1)
		}
	}
	f.fateField.end = r.at
}

// readBlending reports whether the frame replaces the whole canvas.
func (f *frame) readBlending(r *bitReader, h *header) (replaces bool) {
	const replace, blend, addByAlpha, multiply = 0, 2, 3, 4
	mode := r.number(coding{{0, 0}, {1, 0}, {2, 0}, {3, 2}})
	usesAlpha := len(h.channels) > 0 && (mode == blend || mode == addByAlpha)
	if usesAlpha {
		r.number(coding{{0, 0}, {1, 0}, {2, 0}, {3, 3}})
	}
	if usesAlpha || mode == multiply {
		r.skip(1) // whether it clamps
	}
	if replaces = mode == replace && f.isComplete; !replaces {
		r.skip(2) // the slot that it is drawn over
	}
	return replaces
}

// skipFilters follows annex J.
func (f *frame) skipFilters(r *bitReader) {
	if isDefault := r.flag(); isDefault {
		return
	}
	if smooths := r.flag(); smooths {
		r.skipHalvesIf(6)
	}
	switch rounds := r.read(2); { // of the filter that keeps edges
	case rounds > 0 && f.isModular:
		r.skipHalvesIf(5)
		r.skipHalvesIf(3)
		r.skip(halfBits)
	case rounds > 0:
		r.skipHalvesIf(8)
		r.skipHalvesIf(5)
		r.skipHalvesIf(4)
	}
	r.skipExtensions()
}

// readContents reads the table of sections, and passes over them.
func (f *frame) readContents(r *bitReader) {
	groups := func(side int) int {
		side *= f.shrinking
		return ((f.size.X + side - 1) / side) * ((f.size.Y + side - 1) / side)
	}
	sections := 1
	if fine := groups(f.groupSide) * f.passes; fine != 1 {
		sections = 2 + groups(8*f.groupSide) + fine
	}
	if isReordered := r.flag(); isReordered {
		skipOrder(r, sections)
	}
	f.header.end = r.at
	r.align()
	size := 0
	for ; sections > 0 && !r.failed(); sections-- {
		size += r.number(coding{{0, 10}, {1024, 14}, {17408, 22}, {4211712, 30}})
	}
	r.align()
	r.skip(8 * size)
	f.end = r.at / 8
}

func skipOrder(r *bitReader, sections int) {
	const contexts = 8
	d := newDecoder(r, contexts)
	after := func(previous int) int { return d.next(min(bits.Len(uint(previous)), contexts-1)) }
	count, previous := after(sections), 0
	for r.require(count <= sections); count > 0 && !r.failed(); count-- {
		previous = after(previous)
	}
	d.finish()
}
