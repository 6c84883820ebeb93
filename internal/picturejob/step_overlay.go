package picturejob

import (
	"image"
	"slices"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
)

// Place puts a layer so many halves of the spare room from the top left, plus an offset.
type Place struct {
	Halves, Offset image.Point
}

// overlay is the Step that lays one picture over each upright frame.
type overlay struct {
	layer    picture.Frame // upright, with an alpha channel
	pixels   []byte
	warnings []string // about the layer, for every input
	place    Place
	opacity  opacity
}

// Overlay reads the first frame of a layer, and returns the step that lays it over
// pictures. Share is its opacity, from 0 to 1.
func Overlay(options Options, path string, place Place, share float64) (Step, error) {
	o := &overlay{place: place, opacity: opacity{
		at8:  numeric.SaturateFloat[uint8](float64(share*0xFF) + 0.5),
		at16: numeric.SaturateFloat[uint16](float64(share*0xFFFF) + 0.5),
	}}
	env := new(media.Env)
	defer env.Close()
	source, err := batch.OpenInput(env, path)
	if err != nil {
		return nil, err
	}
	work := &batch.Work{Env: env, Names: []string{path}, Sources: []*media.Source{source}}
	err = media.Guard(func() error { return o.load(newJob(work, Options{MaxPixels: options.MaxPixels, Frame: 1})) })
	notes := env.Notes()
	for _, warning := range notes.Warnings {
		o.warnings = append(o.warnings, "the layer: "+warning)
	}
	for _, damage := range notes.Losses { // no loss to an input, since the layer's file stays
		o.warnings = append(o.warnings, "the layer: "+damage.Message)
	}
	return o, err
}

func (o *overlay) load(j *job) error {
	in, err := j.read(0, picture.ReadOptions{CountFrames: true})
	if err != nil {
		return err
	}
	if in.Info().Frames > 1 {
		j.work.Env.Warn("only the first of its frames is used")
	}
	if hadInks(&in.first.Meta) {
		j.work.Env.Warn(picture.CMYKWarning)
	}
	frames := j.pass.convert(j.pass.upright(j.wholeFrames(in)), withAlpha)
	var pixels buffer
	if o.layer, err = frames.NextFrame(); err == nil {
		err = pixels.readFrame(j.work.Env, frames, &o.layer)
	}
	o.pixels = pixels.bytes
	j.reportDamage(&in.first)
	return in.blame(err)
}

func (o *overlay) stage() stage { return stageOverlay }

func (o *overlay) change() picture.Change { return picture.Change{Content: o.opacity.at16 > 0} }

func (o *overlay) wrap(p *pass, src picture.Reader) (picture.Reader, error) {
	// The layer is in memory once. Every job counts it, since any may be the last to run.
	if len(o.pixels) > uncountedBytes {
		if err := p.env.Reserve(int64(len(o.pixels))); err != nil {
			return nil, err
		}
	}
	for _, warning := range o.warnings {
		p.env.Warn(warning)
	}
	src = p.convert(p.upright(src), func(frame *picture.Frame) picture.Layout {
		return widest(direct(frame), picture.Layout{Model: o.layer.Model.WithoutAlpha()})
	})
	return &overlayer{Reader: src, overlay: o, env: p.env, conversion: conversion{env: p.env}}, nil
}

type overlayer struct {
	picture.Reader
	overlay *overlay
	env     *media.Env

	frame      picture.Frame
	area       image.Rectangle // of the layer, on the frame
	y          int
	conversion conversion
	converted  buffer // a row of the layer
}

func (o *overlayer) NextFrame() (_ picture.Frame, err error) {
	if o.frame, err = o.Reader.NextFrame(); err != nil {
		return o.frame, err
	}
	layer, place := &o.overlay.layer, o.overlay.place
	corner := image.Pt((o.frame.Width-layer.Width)*place.Halves.X/2, (o.frame.Height-layer.Height)*place.Halves.Y/2).Add(place.Offset)
	o.area, o.y = image.Rect(0, 0, layer.Width, layer.Height).Add(corner), 0
	if !o.area.Overlaps(image.Rect(0, 0, o.frame.Width, o.frame.Height)) {
		o.env.Warn("the layer lies wholly outside the picture; see --at")
	}
	// A layer without a profile, as most logos are, is taken to be in the picture's colours.
	if profileOf(&layer.Meta) != nil && !sameColours(&layer.Meta, &o.frame.Meta) {
		o.env.Warn("the layer has another colour profile than the picture, so its colours may shift")
	}
	o.frame.Bits, o.frame.Key = 0, nil
	return o.frame, nil
}

func (o *overlayer) ReadRows(rows []byte) error {
	if err := o.Reader.ReadRows(rows); err != nil {
		return err
	}
	size := o.frame.PixelBytes()
	for row := range slices.Chunk(rows, o.frame.RowBytes()) {
		covered := o.area.Intersect(image.Rect(0, o.y, o.frame.Width, o.y+1))
		o.y++
		if covered.Empty() {
			continue
		}
		top, err := o.layerPixels(covered.Min.Sub(o.area.Min), covered.Dx())
		if err != nil {
			return err
		}
		layOver(row[covered.Min.X*size:covered.Max.X*size], o.frame.Layout, top, o.overlay.opacity)
	}
	return nil
}

// layerPixels gives part of a row of the layer, in the frame's colours and depth.
func (o *overlayer) layerPixels(from image.Point, count int) ([]byte, error) {
	layer, layout := &o.overlay.layer, withAlpha(&o.frame)
	stored := o.overlay.pixels[(from.Y*layer.Width+from.X)*layer.PixelBytes():][:count*layer.PixelBytes()]
	if layer.Layout == layout {
		return stored, nil
	}
	if err := o.converted.resize(o.env, count*layout.PixelBytes()); err != nil {
		return nil, err
	}
	return o.converted.bytes, o.conversion.run(o.converted.bytes, layout, stored, layer)
}
