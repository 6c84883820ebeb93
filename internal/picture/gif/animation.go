package gif

import (
	"bufio"
	"bytes"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/delta"
	"github.com/satkit-go/satkit/internal/picture/palette"
)

// heldBytes of patches may wait for the header, whose palette grows until it is written.
const heldBytes = 256 << 10

// animator writes an animation of whole frames as what changed.
type animator struct {
	*writer
	reducer reducer
	first   picture.Frame

	shared   palette.Set // the global table
	entries  int         // that it needs, which may be one more for transparency
	held     []byte
	isHeaded bool

	best, trial codedPatch
	packed      *bufio.Writer
}

// codedPatch is one way to write a patch.
type codedPatch struct {
	indexes     []byte
	colours     []color.NRGBA // its own table, or nil
	transparent int           // or −1
	data        bytes.Buffer
}

func (c *codedPatch) size() int {
	if c.colours == nil {
		return c.data.Len()
	}
	return c.data.Len() + 3<<depthFor(len(c.colours))
}

func (a *animator) Rules(first *picture.Frame) delta.Rules {
	a.first = *first
	return delta.Rules{RGBA: true, Blends: true, OnlyBlends: true, Clears: true, Restores: true, Prepare: a.prepare}
}

func (a *animator) prepare(next, last delta.Canvas) error {
	if a.packed == nil {
		if err := a.allocate(); err != nil {
			return err
		}
	}
	return a.reducer.reduce(next, last)
}

func (a *animator) allocate() error {
	// A pixel has 4 bytes in each of the reducer's frames, 3 indexes, and up to 1.5 bytes
	// of code in each of 3 buffers, which grow by doubling.
	const pixelBytes = 2*4 + 3 + 3*3
	if err := checkSize(&a.first); err != nil {
		return err
	}
	count := a.first.Width * a.first.Height
	if err := a.quantizing.Set(palette.WorkingBytes(count) + pixelBytes*int64(count)); err != nil {
		return err
	}
	a.reducer = reducer{env: a.env, source: make([]byte, 4*count), changed: make([]byte, 4*count), indexes: make([]byte, count)}
	a.best.indexes, a.trial.indexes = make([]byte, count), make([]byte, count)
	a.packed = bufio.NewWriter(nil)
	return nil
}

func (a *animator) WritePatch(p *delta.Patch) error {
	a.frame = p.Frame
	a.best.data.Reset()
	choices := []delta.Gaps{delta.NoGaps}
	if p.GapShare() > 0 {
		choices = append(choices, delta.BusyGaps, delta.AllGaps)
	}
	// Without a transparent index, some decoders clear to a colour, or ignore all later ones.
	wantsClear := p.IsFirst || p.Dispose == picture.DisposeClear
	var pixels []byte
	indexes := a.trial.indexes[:p.Width*p.Height]
	for _, gaps := range choices {
		pixels, indexes = p.AppendRows(a.reducer.changed[:0], 0, p.Height, gaps), a.trial.indexes[:len(indexes)]
		if colours := exactColours(indexes, pixels, wantsClear); colours != nil {
			a.try(indexes, colours)
		}
	}
	if a.best.data.Len() == 0 { // an area that is drawn again has colours from several frames
		a.try(indexes, dither(a.env, indexes, pixels, p.Width, 4, true))
	}
	a.tryShared(p.IsFirst)
	return a.writeBest()
}

// exactColours returns nil if they are too many. A clear entry that is only wanted comes
// first, unless there is no room for it.
func exactColours(indexes, pixels []byte, wantsClear bool) []color.NRGBA {
	var set palette.Set
	if wantsClear {
		set.Add(color.NRGBA{})
	}
	switch {
	case set.Index(indexes, pixels, 4):
		return set.Colours
	case wantsClear:
		return exactColours(indexes, pixels, false)
	}
	return nil
}

// try codes the trial's indexes with a table of their own, and keeps the smaller patch.
func (a *animator) try(indexes []byte, colours []color.NRGBA) {
	a.trial.indexes, a.trial.colours, a.trial.transparent = indexes, colours, slices.Index(colours, color.NRGBA{})
	a.pack(&a.trial, len(colours))
	if a.best.data.Len() == 0 || a.trial.size() < a.best.size() {
		a.best, a.trial = a.trial, a.best
	}
}

func (a *animator) pack(c *codedPatch, entries int) {
	c.data.Reset()
	a.packed.Reset(&c.data)
	_ = a.writeIndexes(a.packed, c.indexes, depthFor(entries)) // a Buffer does not fail
	_ = a.packed.Flush()
}

// tryShared moves the best patch to the global table, if that has room and is no worse.
func (a *animator) tryShared(isFirst bool) {
	own := &a.best
	if isFirst {
		for _, c := range own.colours {
			a.shared.Add(c)
		}
		a.entries, own.colours = len(own.colours), nil
		return
	}
	grown := a.shared
	places, fits := placesIn(&grown, own.colours)
	needed := int(slices.Max(places)) + 1
	if !fits || a.isHeaded && (len(grown.Colours) > len(a.shared.Colours) || needed > a.entries) {
		return
	}
	a.trial.indexes, a.trial.colours, a.trial.transparent = a.trial.indexes[:len(own.indexes)], nil, -1
	for i, index := range own.indexes {
		a.trial.indexes[i] = places[index]
	}
	if own.transparent >= 0 {
		a.trial.transparent = int(places[own.transparent])
	}
	if a.pack(&a.trial, needed); a.trial.size() <= own.size() {
		a.best, a.trial = a.trial, a.best
		a.shared, a.entries = grown, max(a.entries, needed)
	}
}

// placesIn adds a patch's colours to a table. Its clear one takes any place that it does not use.
func placesIn(table *palette.Set, colours []color.NRGBA) (places []byte, fits bool) {
	places = make([]byte, len(colours))
	var isUsed [palette.MaxColours]bool
	for i, c := range colours {
		if c.A == 0 {
			continue
		}
		if places[i], fits = table.Add(c); !fits {
			return places, false
		}
		isUsed[places[i]] = true
	}
	if i := slices.Index(colours, color.NRGBA{}); i >= 0 {
		places[i] = byte(slices.Index(isUsed[:], false))
	}
	return places, true
}

func (a *animator) writeBest() error {
	a.held = a.appendControl(a.held, a.best.transparent)
	a.held = a.appendDescriptor(a.held, tableOf(a.best.colours))
	a.held = append(a.held, a.best.data.Bytes()...)
	if len(a.held) < heldBytes {
		return nil
	}
	return a.flush()
}

func (a *animator) flush() error {
	if !a.isHeaded {
		a.frame, a.isHeaded = a.first, true
		background := a.background()
		colours := slices.Concat(a.shared.Colours, make([]color.NRGBA, max(a.entries-len(a.shared.Colours), 0)))
		if _, err := a.out.Write(a.header(tableOf(colours), background)); err != nil {
			return err
		}
	}
	_, err := a.out.Write(a.held)
	a.held = a.held[:0]
	return err
}

// background finds the source's colour in the new table.
func (a *animator) background() byte {
	if behind := a.source().behind; behind.A != 0 {
		if index, fits := a.shared.Add(behind); fits {
			return index
		}
	}
	return 0
}

func (a *animator) Close() error {
	if a.packed != nil {
		if err := a.flush(); err != nil {
			return err
		}
	}
	return a.writer.Close()
}
