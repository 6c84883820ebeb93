package gif

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture/delta"
	"github.com/satkit-go/satkit/internal/picture/palette"
)

// reducer gives the whole frames of an animation colours that GIF can show. It dithers
// only the pixels that changed, so that still areas neither flicker nor take up room.
type reducer struct {
	env     *media.Env
	source  []byte // the last frame, before it was reduced
	changed []byte // a frame that is clear wherever it is like the last
	indexes []byte

	scene     *palette.Mapper // fitted to the last large change; nil while all is exact
	sceneMiss palette.Miss
}

const (
	// hiddenNoise is a change in levels that is less than dithering's own.
	hiddenNoise = 3
	// pixelsPerEntry is how many pixels it takes to be worth an entry in a patch's own palette.
	pixelsPerEntry = 12
	leastEntries   = 32
)

// reduce is a delta.Rules.Prepare.
func (r *reducer) reduce(next, last delta.Canvas) error {
	r.hardenAlpha(next.Pixels)
	if new(palette.Set).Index(r.indexes, next.Pixels, 4) {
		copy(r.source, next.Pixels)
		return nil
	}
	if r.scene != nil {
		delta.IgnoreNoise(next, r.source, hiddenNoise)
	}
	count, erases := r.findChanges(next.Pixels, last.Pixels)
	mapper := r.chooseColours(count, erases)
	if mapper == nil {
		return nil
	}
	r.env.Lose(media.LostDepth, ditherLoss)
	mapper.Dither(r.indexes, r.changed, next.Width, 4)
	for i, index := range r.indexes {
		if int(index) < len(mapper.Colours) {
			c := mapper.Colours[index]
			copy(next.Pixels[4*i:], []byte{c.R, c.G, c.B})
		}
	}
	return nil
}

// hardenAlpha makes each pixel opaque, or all zeros.
func (r *reducer) hardenAlpha(pixels []byte) {
	isPartial := false
	for i := 0; i < len(pixels); i += 4 {
		alpha := pixels[i+3]
		isPartial = isPartial || alpha != 0 && alpha != 255
		if alpha < 128 {
			clear(pixels[i : i+4])
		} else {
			pixels[i+3] = 255
		}
	}
	if isPartial {
		r.env.Lose(media.LostAlpha, partialAlphaLoss)
	}
}

// findChanges fills changed and source, and gives every other pixel the colour that it
// shows already. It counts the pixels to draw, and reports whether any became clear.
func (r *reducer) findChanges(next, last []byte) (count int, erases bool) {
	pixels, shown := media.View[uint32](next), media.View[uint32](last)
	source, changed := media.View[uint32](r.source), media.View[uint32](r.changed)
	for i, pixel := range pixels {
		switch pixel {
		case source[i]:
			pixels[i], changed[i] = shown[i], 0
		case 0:
			source[i], changed[i], erases = 0, 0, true
		default:
			source[i], changed[i] = pixel, pixel
			count++
		}
	}
	return count, erases
}

// chooseColours returns the palette for what changed, or nil to keep it exact.
func (r *reducer) chooseColours(count int, erases bool) *palette.Mapper {
	// To erase a pixel, a whole area is cleared and drawn again, all of it from one palette.
	var exact palette.Set
	isExact := !erases && exact.Index(r.indexes, r.changed, 4)
	switch {
	case isExact && len(exact.Colours)*pixelsPerEntry <= count:
		return nil
	case r.sceneSuits():
		return r.scene
	case isExact:
		return nil
	case erases:
		copy(r.changed, r.source)
	case r.scene != nil && count < len(r.indexes)/4:
		size := min(max(count/pixelsPerEntry, leastEntries), palette.MaxColours-1)
		return palette.NewMapper(palette.Fit(r.changed, 4, size))
	}
	r.scene = palette.NewMapper(palette.Fit(r.changed, 4, palette.MaxColours-1))
	r.sceneMiss = r.scene.Miss(r.changed, 4)
	return r.scene
}

// sceneSuits reports whether the scene's palette is nearly as good for what changed as it
// was for the scene. Keeping it saves a table, and keeps colours steady.
func (r *reducer) sceneSuits() bool {
	if r.scene == nil {
		return false
	}
	const unseen = 3 * hiddenNoise * hiddenNoise
	miss := r.scene.Miss(r.changed, 4)
	return miss.Mean <= r.sceneMiss.Mean*5/4+unseen/3 && miss.Worst <= r.sceneMiss.Worst*5/4+unseen
}
