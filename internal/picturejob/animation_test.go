package picturejob

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/satkit-go/satkit/internal/oracle"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/palette"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

const filmWidth, filmHeight, filmFrames = 61, 45, 6

// film makes RGBA frames, each with its own delay.
func film(at func(frame int, p image.Point) [4]byte) (frames []testImage) {
	for i := range filmFrames {
		frame := blank(filmWidth, filmHeight, rgba8)
		frame.Delay = time.Duration(i+2) * 10 * time.Millisecond
		for k := range filmWidth * filmHeight {
			*(*[4]byte)(frame.Pixels[4*k:]) = at(i, image.Pt(k%filmWidth, k/filmWidth))
		}
		frames = append(frames, frame)
	}
	return frames
}

// speckled has 64 colours.
func speckled(p image.Point) [4]byte {
	n := byte((p.X*p.X*7 + p.Y*p.Y*13 + p.X*p.Y) % 251)
	return [4]byte{n & 3 * 80, n >> 2 & 3 * 80, n >> 4 & 3 * 80, 255}
}

func smooth(p image.Point) [4]byte {
	return [4]byte{byte(4 * p.X), byte(5 * p.Y), byte(p.X + p.Y), 255}
}

func transparent(image.Point) [4]byte { return [4]byte{} }

func spriteAt(frame int) image.Rectangle {
	return image.Rect(0, 0, 7, 7).Add(image.Pt(1+9*frame, 3+5*frame))
}

func spriteFilm(sprite [4]byte, behind func(image.Point) [4]byte) []testImage {
	return film(func(frame int, p image.Point) [4]byte {
		if p.In(spriteAt(frame)) {
			return sprite
		}
		return behind(p)
	})
}

var redSprite = [4]byte{255, 0, 0, 255}

// films have few enough colours for GIF.
func films() map[string][]testImage {
	return map[string][]testImage{
		"sprite":      spriteFilm(redSprite, speckled),
		"sticker":     spriteFilm(redSprite, transparent),
		"hole":        spriteFilm([4]byte{}, speckled),
		"translucent": spriteFilm([4]byte{0, 200, 9, 100}, speckled),
		"pan":         film(func(frame int, p image.Point) [4]byte { return speckled(p.Add(image.Pt(frame, 0))) }),
		"repeats":     film(func(frame int, p image.Point) [4]byte { return speckled(p.Add(image.Pt(frame/3, 0))) }),
		"corners": film(func(frame int, p image.Point) [4]byte {
			if p.X < frame && p.Y < 3 || p.X > filmWidth-2*frame && p.Y > filmHeight-3 {
				return redSprite
			}
			return speckled(p)
		}),
	}
}

// shownBy composes a file's frames, and joins their pixels.
func shownBy(t *testing.T, file []byte) []byte {
	return joined(trial{format: "pam"}.process(t, file).frames)
}

// joined has zeros for whatever is transparent.
func joined(frames []testImage) (pixels []byte) {
	for _, frame := range frames {
		pixels = append(pixels, frame.Pixels...)
	}
	for pixel := range slices.Chunk(pixels, 4) {
		if pixel[alphaAt] == 0 {
			clear(pixel)
		}
	}
	return pixels
}

// eachFilm writes every film in every format that holds it exactly.
func eachFilm(t *testing.T, check func(t *testing.T, name, format string, frames []testImage, o outcome)) {
	for name, frames := range films() {
		source := animationFile(t, 3, frames...)
		for _, format := range []string{"gif", "png", "webp"} {
			if format == "gif" && name == "translucent" || format == "webp" && testing.Short() && name != "sprite" {
				continue
			}
			t.Run(name+" as "+format, func(t *testing.T) {
				tr := trial{format: format, options: Options{Write: picture.WriteOptions{Lossless: true}}}
				check(t, name, format, frames, tr.process(t, source))
			})
		}
	}
}

func TestChangesShowTheSameFrames(t *testing.T) {
	eachFilm(t, func(t *testing.T, _, _ string, frames []testImage, o outcome) {
		sameDelay := func(a, b testImage) bool { return a.Delay == b.Delay }
		if !bytes.Equal(shownBy(t, o.file), joined(frames)) || !slices.EqualFunc(o.frames, frames, sameDelay) || o.info.Plays != 3 || o.lost() != nil {
			t.Errorf("the frames or their timing differ: %+v, %+v", o.info, o.notes)
		}
	})
}

func TestChangesAgreeWithOtherPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs many programs")
	}
	eachFilm(t, func(t *testing.T, name, format string, frames []testImage, o outcome) {
		path := filepath.Join(t.TempDir(), "film."+format)
		if err := os.WriteFile(path, o.file, 0o600); err != nil {
			t.Fatal(err)
		}
		var shown []byte
		switch {
		case format != "webp":
			shown = shownByFFmpeg(t, path)
		case name == "hole" || name == "translucent":
			return // ImageMagick 6 blends every frame of a WebP, whatever its flag
		default:
			shown = oracle.Run(t, nil, "convert", path, "-coalesce", "-depth", "8", "rgba:-")
		}
		if !bytes.Equal(joined([]testImage{{Pixels: shown}}), joined(frames)) {
			t.Error("it shows other frames")
		}
		if theirs := peerSize(t, format, frames); len(o.file)*10 > theirs*13 {
			t.Errorf("%d bytes, against %d", len(o.file), theirs)
		}
	})
}

// peerSize is what the format's usual optimiser makes of the frames.
func peerSize(t *testing.T, format string, frames []testImage) int {
	folder := t.TempDir()
	pattern, out := filepath.Join(folder, "%d.png"), filepath.Join(folder, "out")
	var paths []string
	for i, frame := range frames {
		paths = append(paths, fmt.Sprintf(pattern, i))
		if err := os.WriteFile(paths[i], stillFile(t, frame), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	switch format {
	case "gif":
		whole := oracle.Run(t, nil, "convert", slices.Concat([]string{"-dispose", "background"}, paths, []string{"gif:-"})...)
		return len(oracle.Run(t, whole, "gifsicle", "-O3"))
	case "png":
		oracle.Run(t, nil, "ffmpeg", "-v", "error", "-i", pattern, "-f", "apng", out)
	default:
		oracle.Run(t, nil, "img2webp", append(paths, "-o", out)...)
	}
	file, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	return len(file)
}

func TestDitheredStillAreasDoNotFlicker(t *testing.T) {
	hollow := func(p image.Point) [4]byte {
		if p.X+p.Y < 30 {
			return [4]byte{}
		}
		return smooth(p)
	}
	for name, frames := range map[string][]testImage{"opaque": spriteFilm(redSprite, smooth), "erased": spriteFilm(redSprite, hollow)} {
		got, want := shownBy(t, trial{format: "gif"}.process(t, animationFile(t, 0, frames...)).file), joined(frames)
		for i, size := len(frames[0].Pixels), len(frames[0].Pixels); i < len(want); i += 4 {
			if bytes.Equal(want[i:i+4], want[i-size:][:4]) && !bytes.Equal(got[i:i+4], got[i-size:][:4]) || got[i+alphaAt] != want[i+alphaAt] {
				t.Fatalf("%s: pixel %d of frame %d is %v", name, i%size/4, i/size+1, got[i:i+4])
			}
		}
		if quality := picturetest.PSNR(got, want); quality < 33 {
			t.Errorf("%s: %.1f dB", name, quality)
		}
	}
}

func TestAGIFLongerThanItsHeldPartKeeps256Colours(t *testing.T) {
	var frames []testImage
	for i := range 8 {
		frame := picturetest.Noise(230, 230+i, picture.Layout{Model: picture.Indexed, Depth: 8})
		frame.Height, frame.Pixels, frame.Palette[0].B = 230, frame.Pixels[:230*230], byte(i/6)
		frames = append(frames, frame)
	}
	o := trial{format: "gif"}.process(t, pagesFile(t, frames...))
	for i, got := range (trial{format: "pam"}).process(t, o.file).frames {
		if !bytes.Equal(picturetest.RGB8(got), picturetest.RGB8(frames[i])) || o.lost() != nil {
			t.Errorf("frame %d differs; lost %v", i+1, o.lost())
		}
	}
}

func TestLossyWebPNeitherDriftsNorLeavesGhosts(t *testing.T) {
	grey := func(image.Point) [4]byte { return [4]byte{120, 120, 120, 255} }
	for name, frames := range map[string][]testImage{
		"a ghost": spriteFilm(redSprite, grey),
		"a fade":  film(func(frame int, _ image.Point) [4]byte { return [4]byte{byte(99 + 2*frame), 99, 99, 255} }),
	} {
		got := shownBy(t, trial{format: "webp"}.process(t, animationFile(t, 0, frames...)).file)
		want := frames[filmFrames-1].Pixels
		for i, sample := range got[len(got)-len(want):] {
			isNearSprite := image.Pt(i/4%filmWidth, i/4/filmWidth).In(spriteAt(filmFrames - 1).Inset(-8))
			if miss := int(sample) - int(want[i]); !isNearSprite && max(miss, -miss) > 4 {
				t.Fatalf("%s: pixel %d is %d off", name, i/4, miss)
			}
		}
	}
}

func TestCarelessPatchesAreWrittenAgain(t *testing.T) {
	entries := []color.NRGBA{{R: 1, A: 255}, {G: 2, A: 255}, {}}
	patch := func(x int, indexes ...uint16) testImage {
		img := rowOf(picture.Layout{Model: picture.Indexed, Depth: 8}, indexes...)
		img.Palette, img.X, img.Patch, img.Blend = entries, x, true, true
		return img
	}
	for name, c := range map[string]struct {
		format string
		second testImage
		width  int
	}{
		"whole frames":        {"gif", patch(0, 0, 0, 1, 0), 1},
		"whole frames in PNG": {"png", patch(0, 0, 0, 1, 0), 1},
		"a loose rectangle":   {"gif", patch(1, 0, 1, 0), 1},
		"gaps":                {"gif", patch(0, 2, 0, 1, 2), 4},
		"gaps in PNG":         {"png", patch(0, 2, 0, 1, 2), 4},
	} {
		file, steps := encode(t, c.format, picture.Info{Animated: true, Width: 4, Height: 1}, patch(0, 0, 0, 0, 0), c.second), stepsOf(t, "brighten 9")
		o := trial{isPiped: true}.process(t, file, steps...)
		want := joined(trial{format: "pam"}.process(t, file, steps...).frames)
		if got := o.frames[1]; got.Width != c.width || got.Model != picture.Indexed || !bytes.Equal(shownBy(t, o.file), want) {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestFindingChangesIsCounted(t *testing.T) {
	file := animationFile(t, 0, blank(largeSide, largeSide, rgba8), rowOf(rgba8, 1, 2, 3, 255), rowOf(rgba8, 4, 5, 6, 255))
	for _, format := range []string{"gif", "png"} {
		var before, after runtime.MemStats
		o := trial{format: format}.run(t, func(j *job) error {
			discardOutput(j)
			runtime.ReadMemStats(&before)
			defer runtime.ReadMemStats(&after)
			return j.process(stepsOf(t, "gain 2"))
		}, file)
		if peak := o.budget.Peak(); peak < 4*largeBytes || !testing.Short() && int64(after.TotalAlloc-before.TotalAlloc) > peak+largeBytes {
			t.Errorf("%s: %d bytes allocated, and %d counted", format, after.TotalAlloc-before.TotalAlloc, peak)
		}
	}
}

// indexedFilm is an APNG of whole frames with one palette, which ends in the given entries.
func indexedFilm(t *testing.T, frames []testImage, others ...color.NRGBA) []byte {
	var set palette.Set
	indexed := slices.Clone(frames)
	for i, frame := range frames {
		indexed[i].Model, indexed[i].Pixels = picture.Indexed, nil
		for p := range slices.Chunk(frame.Pixels, 4) {
			index, _ := set.Add(color.NRGBA{R: p[0], G: p[1], B: p[2], A: p[3]})
			indexed[i].Pixels = append(indexed[i].Pixels, index)
		}
	}
	for i := range indexed {
		indexed[i].Palette, indexed[i].Bits = slices.Concat(set.Colours, others), 1 // as few as it needs
	}
	return animationFile(t, 0, indexed...)
}

func TestAnAPNGWithAPaletteGetsGaps(t *testing.T) {
	all := films()
	all["packed"] = film(func(frame int, p image.Point) [4]byte {
		if p.X < frame && p.Y%(filmHeight-1) == 0 {
			return redSprite
		}
		return [4]byte{0, speckled(p)[0], 0, 255}
	})
	for name, frames := range all {
		o := trial{}.process(t, indexedFilm(t, frames))
		if o.frames[0].Model != picture.Indexed || !bytes.Equal(shownBy(t, o.file), joined(frames)) {
			t.Errorf("%s: it shows other frames, as %v", name, o.frames[0].Layout)
		}
		if (name == "corners" || name == "packed") && !o.frames[filmFrames-1].Blend {
			t.Errorf("%s: all that lies between two changes is stored again", name)
		}
		t.Run(name+" by ffmpeg", func(t *testing.T) {
			if testing.Short() {
				t.Skip("it runs another program")
			}
			path := filepath.Join(t.TempDir(), "film.png")
			if err := os.WriteFile(path, o.file, 0o600); err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(joined([]testImage{{Pixels: shownByFFmpeg(t, path)}}), joined(frames)) {
				t.Error("it shows other frames")
			}
		})
	}
}

func TestAFullPaletteHasNoEntryForGaps(t *testing.T) {
	frames := films()["corners"]
	used := len(trial{}.process(t, indexedFilm(t, frames)).frames[0].Palette) - 1
	o := trial{}.process(t, indexedFilm(t, frames, slices.Repeat([]color.NRGBA{{A: 255}}, palette.MaxColours-used)...))
	if hasAlpha(&o.frames[0].Frame) || !bytes.Equal(shownBy(t, o.file), joined(frames)) {
		t.Errorf("it shows other frames, with %d colours", len(o.frames[0].Palette))
	}
}

func shownByFFmpeg(t *testing.T, path string) []byte {
	return oracle.Run(t, nil, "ffmpeg", "-v", "error", "-i", path, "-vsync", "0", "-f", "rawvideo", "-pix_fmt", "rgba", "-")
}
