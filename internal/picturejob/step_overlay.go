package picturejob

import (
	"fmt"
	"image"
	"slices"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric"
)

const settingMargin media.Setting = "margin"

// overlay is the Step that lays one picture over each frame. The layer is brought to
// the frame's colours and orientation, so that the frame itself streams as it is stored.
type overlay struct {
	layer    picture.Frame // upright, with an alpha channel
	pixels   []byte
	warnings []string // about the layer, for every input
	place    Place
	opacity  opacity
	limits   picture.ReadOptions
}

// Overlay reads the first frame of a layer, and returns the step that lays it over
// pictures. Share is its opacity, from 0 to 1.
func Overlay(options Options, path string, place Place, share float64) (Step, error) {
	o := &overlay{place: place, limits: picture.ReadOptions{MaxPixels: options.MaxPixels}, opacity: opacity{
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
	if o.place.namesAnEdge() {
		p.env.Heed(settingMargin)
	}
	return &overlayer{Reader: src, overlay: o, pass: p, fromSource: conversion{env: p.env}, fromLayer: conversion{env: p.env}}, nil
}

type overlayer struct {
	picture.Reader
	overlay *overlay
	pass    *pass

	source, frame         picture.Frame // before and after
	layer                 fittedLayer
	area                  image.Rectangle // of the layer, among the frame's stored pixels
	y                     int
	fromSource, fromLayer conversion
	converted             buffer // a row of the layer
}

func (o *overlayer) NextFrame() (_ picture.Frame, err error) {
	if o.source, err = o.Reader.NextFrame(); err != nil {
		return o.source, err
	}
	area := o.overlay.place.area(uprightSize(&o.overlay.layer), uprightSize(&o.source))
	o.area, o.y = storedArea(area, &o.source), 0
	if !o.area.Overlaps(image.Rect(0, 0, o.source.Width, o.source.Height)) {
		o.pass.env.Warn("the layer lies wholly outside the picture; see --at")
	}
	if err := o.layer.fit(o.pass.env, o.overlay, area.Size(), &o.source); err != nil {
		return o.source, fmt.Errorf("the layer: %w", err)
	}
	o.frame = o.pass.inLayout(o.source, widest(direct(&o.source), picture.Layout{Model: o.layer.frame.Model.WithoutAlpha()}))
	o.frame.Bits, o.frame.Key = 0, nil
	return o.frame, nil
}

func (o *overlayer) ReadRows(rows []byte) error {
	if err := o.fromSource.readRows(rows, o.frame.Layout, o.Reader, &o.source); err != nil {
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

// layerPixels gives part of a row of the layer, in the frame's channels and depth.
func (o *overlayer) layerPixels(from image.Point, count int) ([]byte, error) {
	layer, layout := &o.layer.frame, withAlpha(&o.frame)
	stored := o.layer.pixels[(from.Y*layer.Width+from.X)*layer.PixelBytes():][:count*layer.PixelBytes()]
	if layer.Layout == layout {
		return stored, nil
	}
	if err := o.converted.resize(o.pass.env, count*layout.PixelBytes()); err != nil {
		return nil, err
	}
	return o.converted.bytes, o.fromLayer.run(o.converted.bytes, layout, stored, layer)
}
