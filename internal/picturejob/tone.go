package picturejob

import (
	"image/color"
	"slices"
	"sync"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/numeric/vec"
)

// tones is the Step for one or more neighbouring tones. They are compiled to one curve
// for a depth when a picture first needs it, so a sample that clips counts once.
type tones struct {
	chain  []filters.Tone
	at8    func() *filters.Curve[uint8]
	at16   func() *filters.Curve[uint16]
	isIdle func() bool
}

func newTones(chain ...filters.Tone) *tones {
	t := &tones{
		chain: chain,
		at8:   sync.OnceValue(func() *filters.Curve[uint8] { return filters.NewCurve[uint8](chain...) }),
		at16:  sync.OnceValue(func() *filters.Curve[uint16] { return filters.NewCurve[uint16](chain...) }),
	}
	// The larger table is built only for the rare chain that does nothing to the smaller.
	t.isIdle = sync.OnceValue(func() bool { return isIdentity(t.at8()) && isIdentity(t.at16()) })
	return t
}

// joinTones makes one step of each run of tones. A step that stands alone keeps its curves.
func joinTones(steps []Step) (joined []Step) {
	var last *tones
	for _, step := range steps {
		next, isTone := step.(*tones)
		if isTone && last != nil {
			next = newTones(slices.Concat(last.chain, next.chain)...)
			joined[len(joined)-1] = next
		} else {
			joined = append(joined, step)
		}
		last = next
	}
	return joined
}

func (t *tones) wrapping() *tones {
	var chain []filters.Tone
	for _, tone := range t.chain {
		chain = append(chain, tone.Wrapping())
	}
	return newTones(chain...)
}

func isIdentity[T vec.Level](curve *filters.Curve[T]) bool {
	var results [3]T
	for level := T(0); ; level++ {
		grey := [3]T{level, level, level}
		if curve.Apply(results[:], grey[:], 3).Total() > 0 || results != grey {
			return false
		}
		if level == ^T(0) {
			return true
		}
	}
}

// canClip tries black and white, since no tone's result falls as its input rises.
func (t *tones) canClip(depth int) bool {
	layout := picture.Layout{Model: picture.RGB, Depth: depth}
	ends := append(make([]byte, layout.PixelBytes()), slices.Repeat([]byte{0xFF}, layout.PixelBytes())...)
	return t.apply(ends, ends, layout).Total() > 0
}

// apply takes any layout but a palette's.
func (t *tones) apply(dst, src []byte, layout picture.Layout) filters.Clips {
	if layout.Depth == 16 {
		return t.at16().Apply(media.View[uint16](dst), media.View[uint16](src), layout.Model.Channels())
	}
	return t.at8().Apply(dst, src, layout.Model.Channels())
}

func (t *tones) stage() stage { return stageTone }

func (t *tones) change() picture.Change { return picture.Change{Levels: !t.isIdle()} }

func (t *tones) wrap(p *pass, src picture.Reader) (picture.Reader, error) {
	if slices.ContainsFunc(t.chain, filters.Tone.PerChannel) {
		src = p.convert(src, inColour)
	}
	return &toner{Reader: src, pass: p, tones: t}, nil
}

// toner changes samples, or only the palette of a frame that has one.
type toner struct {
	picture.Reader
	pass   *pass
	tones  *tones
	layout picture.Layout
	// entryClips is what the three samples of each entry of the palette did.
	entryClips [256]filters.Clips
}

func (t *toner) NextFrame() (picture.Frame, error) {
	frame, err := t.Reader.NextFrame()
	if err != nil {
		return frame, err
	}
	if t.tones.canClip(frame.Depth) {
		t.pass.env.Heed(settingOverflow)
	}
	t.layout, frame.Key = frame.Layout, nil
	if frame.Model == picture.Indexed {
		frame.Palette = t.tonePalette(frame.Palette)
	} else {
		frame.Bits = 0
	}
	return frame, nil
}

func (t *toner) tonePalette(palette []color.NRGBA) []color.NRGBA {
	toned := make([]color.NRGBA, len(palette))
	rgb := make([]uint8, 3)
	for i, entry := range palette {
		rgb[0], rgb[1], rgb[2] = entry.R, entry.G, entry.B
		t.entryClips[i] = t.tones.at8().Apply(rgb, rgb, 3)
		toned[i] = color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: entry.A}
	}
	return toned
}

func (t *toner) ReadRows(rows []byte) error {
	if err := t.Reader.ReadRows(rows); err != nil {
		return err
	}
	var clips filters.Clips
	if t.layout.Model == picture.Indexed {
		for _, index := range rows {
			clips = clips.Add(t.entryClips[index])
		}
	} else {
		clips = t.tones.apply(rows, rows, t.layout)
	}
	t.pass.countClips(clips)
	return nil
}
