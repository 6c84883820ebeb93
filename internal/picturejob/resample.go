package picturejob

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// These are the parts of a picture.Reader and a picture.Shrinker that give one frame's rows.
type (
	rowSource       interface{ ReadRows(rows []byte) error }
	shrunkRowSource interface {
		ReadShrunkRow(row []byte) (factor int, err error)
	}
)

// scaling is what a resize does to a stored frame.
type scaling struct {
	across, down axis
	isSideways   bool
}

func (s scaling) changes() bool { return s.across.changes() || s.down.changes() }

func (s scaling) change() picture.Change {
	return picture.Change{Size: s.changes(), Geometry: s.across.crops() || s.down.crops()}
}

// resizeTo resamples each frame to exactly this stored size, and states no change.
// The caller holds the size to the limits.
func (p *pass) resizeTo(r picture.Reader, width, height int) picture.Reader {
	info := r.Info()
	if info.Animated {
		info.Width, info.Height = width, height
	}
	return p.resample(r, info, func(frame *picture.Frame) (scaling, error) {
		return scaling{across: scaledAxis(frame.Width, width), down: scaledAxis(frame.Height, height)}, nil
	})
}

// resample scales each whole frame as plan says, by Lanczos 3.
func (p *pass) resample(r picture.Reader, info picture.Info, plan func(*picture.Frame) (scaling, error)) *resampler {
	return &resampler{
		src: r, pass: p, info: info, plan: plan,
		direct: directRows{src: r, conversion: conversion{env: p.env}}, across: acrossPass{env: p.env}, down: downPass{env: p.env},
	}
}

type resampler struct {
	src      picture.Reader
	shrinker shrunkRowSource // is src, or nil
	pass     *pass
	info     picture.Info
	plan     func(*picture.Frame) (scaling, error)

	direct directRows
	across acrossPass
	down   downPass
	last   rowSource // of those that this frame goes through

	small *media.Hold // counts the buffers that are too small to count themselves; or nil
}

func (r *resampler) Info() picture.Info { return r.info }

func (r *resampler) NextFrame() (picture.Frame, error) {
	frame, err := r.src.NextFrame()
	if err != nil {
		return frame, err
	}
	s, err := r.plan(&frame)
	if r.last = r.src; err != nil || !s.changes() {
		return frame, err
	}
	r.direct.stored, r.last = frame, &r.direct
	frame = r.pass.inLayout(frame, direct(&frame))
	frame.Bits, frame.Key = 0, nil
	if s.goesDownFirst(&frame) {
		r.addDownPass(&frame, s.down)
		r.addAcrossPass(&frame, s.across, nil)
	} else {
		r.addAcrossPass(&frame, s.across, r.shrinker)
		r.addDownPass(&frame, s.down)
	}
	return frame, nil
}

func (r *resampler) ReadRows(rows []byte) error {
	if err := r.last.ReadRows(rows); err != nil || r.small == nil {
		return err
	}
	return r.small.Set(r.smallBytes())
}

func (r *resampler) smallBytes() (bytes int64) {
	lookup, across, down := &r.direct.conversion, &r.across, &r.down
	for _, b := range [...]*buffer{
		&lookup.stored, &lookup.expanded, &lookup.rescaled,
		&across.band, &across.columns, &across.terms, &across.sums, &across.narrowed, &across.result,
		&down.ring, &down.pixels, &down.sums, &down.weights,
	} {
		if b.hold == nil {
			bytes += int64(cap(b.bytes))
		}
	}
	if across.windows.hold == nil {
		bytes += across.windows.bytesFor(len(across.windows.byFactor))
	}
	return bytes
}

// maxSidewaysWindow is the most memory that is spent on the order of the passes.
const maxSidewaysWindow = 16 << 20

// goesDownFirst takes the upright picture's width first, so that it comes out the same however
// it is stored. The order shows at hard corners, since each pass saturates. That is worth
// going without shrunk rows, which only the pass across can take.
func (s scaling) goesDownFirst(frame *picture.Frame) bool {
	return s.isSideways && s.down.maxTaps() <= maxSidewaysWindow/frame.RowBytes()
}

func (r *resampler) addAcrossPass(frame *picture.Frame, across axis, shrinker shrunkRowSource) {
	if across.changes() {
		r.across.start(r.last, shrinker, frame, across)
		r.last, frame.Width = &r.across, across.to
	}
}

func (r *resampler) addDownPass(frame *picture.Frame, down axis) {
	if down.changes() {
		r.down.start(r.last, frame, down)
		r.last, frame.Height = &r.down, down.to
	}
}

// directRows looks up a frame's palette, if it has one.
type directRows struct {
	src        picture.Reader
	stored     picture.Frame
	conversion conversion
}

func (d *directRows) ReadRows(rows []byte) error {
	return d.conversion.readRows(rows, direct(&d.stored), d.src, &d.stored)
}
