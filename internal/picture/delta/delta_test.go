package delta

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const width, height = 21, 14

var rgba8 = picture.Layout{Model: picture.RGBA, Depth: 8}

// player is a Coder that draws each patch as a decoder would.
type player struct {
	picture.Writer
	rules  Rules
	gaps   Gaps
	canvas []byte
	shown  [][]byte
	frames []picture.Frame
}

func (p *player) Rules(*picture.Frame) Rules { return p.rules }
func (p *player) Close() error               { return nil }

func (p *player) WritePatch(patch *Patch) error {
	gaps, size := NoGaps, patch.PixelBytes()
	if patch.GapShare() > 0 {
		gaps = p.gaps
	}
	pixels, before, cleared := patch.AppendRows(nil, 0, patch.Height, gaps), slices.Clone(p.canvas), slices.Clone(p.canvas)
	for i := range len(pixels) / size {
		pixel, at := pixels[i*size:][:size], ((patch.Y+i/patch.Width)*width+patch.X+i%patch.Width)*size
		if blends := gaps != NoGaps || p.rules.OnlyBlends; !blends || pixel[size-1] != 0 {
			copy(p.canvas[at:], pixel)
		}
		clear(cleared[at : at+size])
	}
	p.shown, p.frames = append(p.shown, slices.Clone(p.canvas)), append(p.frames, patch.Frame)
	p.canvas = [...][]byte{picture.DisposeKeep: p.canvas, picture.DisposeClear: cleared, picture.DisposePrevious: before}[patch.Dispose]
	return nil
}

func (p *player) play(env *media.Env, layout picture.Layout, frames [][]byte) error {
	p.canvas = make([]byte, len(frames[0]))
	w := Wrap(env, picture.Info{Animated: true, Frames: len(frames)}, p)
	for _, pixels := range frames {
		if err := w.NextFrame(picture.Frame{Width: width, Height: len(pixels) / width / layout.PixelBytes(), Layout: layout}); err != nil {
			return err
		}
		for row := range slices.Chunk(pixels, width*layout.PixelBytes()) {
			if err := w.WriteRows(row); err != nil {
				return err
			}
		}
	}
	return w.Close()
}

func painted(canvas []byte, area image.Rectangle, pixel ...byte) []byte {
	canvas = slices.Clone(canvas)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			copy(canvas[(y*width+x)*len(pixel):], pixel)
		}
	}
	return canvas
}

// scribbles are frames that each repeat one of the last two, with up to two boxes more.
func scribbles(random *rand.Rand, size int, alphas []byte) [][]byte {
	frames := [][]byte{make([]byte, width*height*size)}
	for range 60 {
		frame := frames[max(0, len(frames)-1-random.IntN(2))]
		for range random.IntN(3) {
			alpha := alphas[random.IntN(len(alphas))]
			pixel := append(bytes.Repeat([]byte{byte(random.IntN(4)) & alpha}, size-1), alpha)
			frame = painted(frame, image.Rect(random.IntN(width+1), random.IntN(height+1), random.IntN(width+1), random.IntN(height+1)), pixel...)
		}
		frames = append(frames, frame)
	}
	return frames[1:]
}

func TestPatchesShowTheFrames(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i, rules := range []Rules{
		{}, {Restores: true}, {Blends: true, Clears: true, Widen: WidenToBlocks}, {Blends: true, Clears: true, Restores: true},
		{Blends: true, OnlyBlends: true, Clears: true}, {Blends: true, OnlyBlends: true, Clears: true, Restores: true},
	} {
		layouts, alphas := []picture.Layout{rgba8, {Model: picture.GrayAlpha, Depth: 8}}, []byte{0, 255, 255}
		if !rules.Blends {
			layouts = append(layouts, picture.Layout{Model: picture.Gray, Depth: 8}, picture.Layout{Model: picture.RGB, Depth: 16})
		}
		if !rules.OnlyBlends {
			alphas = append(alphas, 99)
		}
		for _, layout := range layouts {
			for _, gaps := range []Gaps{NoGaps, AllGaps, BusyGaps} {
				p, frames := &player{rules: rules, gaps: gaps}, scribbles(random, layout.PixelBytes(), alphas)
				if err := p.play(new(media.Env), layout, frames); err != nil || !slices.EqualFunc(p.shown, frames, bytes.Equal) {
					t.Errorf("rules %d, %v, gaps %d: the frames differ; error %v", i, layout, gaps, err)
				}
			}
		}
	}
}

func TestPatchesAreTheLeast(t *testing.T) {
	blank := make([]byte, width*height*4)
	wall := painted(blank, image.Rect(0, 0, width, height), 9, 9, 9, 255)
	dot := func(canvas []byte, x int) []byte { return painted(canvas, image.Rect(x, 3, x+2, 5), 1, 2, 3, 255) }
	for name, c := range map[string]struct {
		frames [][]byte
		want   string // each patch's area and disposal
	}{
		"a repeat":            {[][]byte{wall, wall}, "(0,0)-(21,14) 0;(0,0)-(1,1) 0;"},
		"over a wall":         {[][]byte{wall, dot(wall, 1), dot(wall, 9)}, "(0,0)-(21,14) 0;(1,3)-(3,5) 2;(9,3)-(11,5) 0;"},
		"over nothing":        {[][]byte{dot(blank, 1), dot(blank, 9)}, "(0,0)-(21,14) 1;(9,3)-(11,5) 0;"},
		"erased after a wait": {[][]byte{dot(dot(blank, 1), 9), dot(dot(blank, 1), 9), dot(blank, 1)}, "(0,0)-(21,14) 0;(9,3)-(11,5) 1;(0,0)-(1,1) 0;"},
	} {
		p, got := &player{rules: Rules{Blends: true, OnlyBlends: true, Clears: true, Restores: true}}, ""
		err := p.play(new(media.Env), rgba8, c.frames)
		for _, f := range p.frames {
			got += fmt.Sprintf("%v %d;", image.Rect(f.X, f.Y, f.X+f.Width, f.Y+f.Height), f.Dispose)
		}
		if err != nil || got != c.want {
			t.Errorf("%s: got %s; error %v", name, got, err)
		}
	}
}

func TestOnlyNoiseIsIgnored(t *testing.T) {
	held := painted(make([]byte, width*height*4), image.Rect(0, 0, width, height), 100, 100, 100, 200)
	dot := image.Rect(2, 2, 3, 3)
	for name, c := range map[string]struct {
		next      []byte
		isIgnored bool
	}{
		"a speck":         {painted(held, dot, 103, 97, 100, 200), true},
		"a strong speck":  {painted(held, dot, 104, 100, 100, 200), false},
		"a step of alpha": {painted(held, dot, 100, 100, 100, 201), false},
		"a fade":          {painted(held, image.Rect(0, 0, 8, 8), 100, 100, 99, 200), false},
	} {
		want := slices.Clone(c.next)
		if c.isIgnored {
			want = held
		}
		if IgnoreNoise(Canvas{c.next, width, height, rgbaBytes}, held, 3); !bytes.Equal(c.next, want) {
			t.Errorf("%s: ignored is not %v", name, c.isIgnored)
		}
	}
}

func TestCanvasesAreCountedAndOfOneSize(t *testing.T) {
	frame := make([]byte, width*height*4)
	if err := new(player).play(&media.Env{HoldLimit: 3*int64(len(frame)) - 1}, rgba8, [][]byte{frame, frame}); !errors.Is(err, media.ErrLimit) {
		t.Errorf("past the limit: %v", err)
	}
	if err := new(player).play(new(media.Env), rgba8, [][]byte{frame, frame[width*4:]}); err == nil {
		t.Error("a shorter frame was taken")
	}
}
