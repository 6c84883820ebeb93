package picturejob

import (
	"fmt"
	"image/color"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/formats"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

type testImage = picturetest.Image

var (
	gray8  = picture.Layout{Model: picture.Gray, Depth: 8}
	rgb8   = picture.Layout{Model: picture.RGB, Depth: 8}
	rgba8  = picture.Layout{Model: picture.RGBA, Depth: 8}
	rgba16 = picture.Layout{Model: picture.RGBA, Depth: 16}
)

func everyLayout() []picture.Layout {
	layouts := []picture.Layout{{Model: picture.Indexed, Depth: 8}}
	for _, model := range []picture.Model{picture.Gray, picture.GrayAlpha, picture.RGB, picture.RGBA} {
		layouts = append(layouts, picture.Layout{Model: model, Depth: 8}, picture.Layout{Model: model, Depth: 16})
	}
	return layouts
}

// rowOf makes a picture one pixel high.
func rowOf(layout picture.Layout, samples ...uint16) testImage {
	img := testImage{Frame: picture.Frame{Width: len(samples) / layout.Model.Channels(), Height: 1, Layout: layout}}
	if layout.Depth == 16 {
		img.Pixels = media.View[byte](samples)
	}
	for i := 0; layout.Depth == 8 && i < len(samples); i++ {
		img.Pixels = append(img.Pixels, byte(samples[i]))
	}
	return img
}

// wild makes a picture whose samples are, half the time, at or beside the ends or the middle.
func wild(random *rand.Rand, width, height int, layout picture.Layout) testImage {
	white := 1<<layout.Depth - 1
	next := func() int {
		if edges := []int{0, 1, white / 2, white/2 + 1, white - 1, white}; random.IntN(2) == 0 {
			return edges[random.IntN(len(edges))]
		}
		return random.IntN(white + 1)
	}
	samples := make([]uint16, width*height*layout.Model.Channels())
	for i := range samples {
		samples[i] = uint16(next())
	}
	img := rowOf(layout, samples...)
	img.Width, img.Height = width, height
	for layout.Model == picture.Indexed && len(img.Palette) < 256 {
		img.Palette = append(img.Palette, color.NRGBA{R: byte(next()), G: byte(next()), B: byte(next()), A: byte(next())})
	}
	return img
}

// pixel is red, green, blue and alpha, in steps of some depth.
type pixel [4]float64

const alphaAt = 3

func whiteOf(depth int) float64 { return float64(int(1)<<depth - 1) }

// pixelsOf spells out a picture of any layout, unrounded at a depth.
func pixelsOf(img testImage, depth int) []pixel {
	pixels := make([]pixel, img.Width*img.Height)
	for i := range pixels {
		sample := func(channel int) float64 {
			if at := i*img.Model.Channels() + channel; img.Depth == 8 {
				return float64(img.Pixels[at])
			}
			return float64(media.View[uint16](img.Pixels)[i*img.Model.Channels()+channel])
		}
		p := pixel{sample(0), sample(0), sample(0), whiteOf(img.Depth)}
		if img.Model == picture.Indexed {
			entry := img.Palette[img.Pixels[i]]
			p = pixel{float64(entry.R), float64(entry.G), float64(entry.B), float64(entry.A)}
		} else if !img.Model.IsGray() {
			p[1], p[2] = sample(1), sample(2)
		}
		if img.Model.HasAlpha() {
			p[alphaAt] = sample(img.Model.Channels() - 1)
		}
		for c := range p {
			pixels[i][c] = p[c] * whiteOf(depth) / whiteOf(img.Depth)
		}
	}
	return pixels
}

func encode(t *testing.T, format string, info picture.Info, images ...testImage) []byte {
	t.Helper()
	var file media.Buffer
	options := picture.WriteOptions{Compression: picture.CompressionFast}
	if err := picturetest.Write(new(media.Env), formats.Find(format), &file, info, options, 64, images...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes
}

func stillFile(t *testing.T, img testImage) []byte { return encode(t, "png", picture.Info{}, img) }

func pagesFile(t *testing.T, pages ...testImage) []byte {
	return encode(t, "tiff", picture.Info{}, pages...)
}

// animationFile takes its canvas from the first frame.
func animationFile(t *testing.T, plays int, patches ...testImage) []byte {
	for i := range patches {
		patches[i].Patch = true
	}
	return encode(t, "png", picture.Info{Animated: true, Width: patches[0].Width, Height: patches[0].Height, Plays: plays}, patches...)
}

// trial is a job on files in memory.
type trial struct {
	options          Options
	format           string // "" keeps the input's
	inPlace, isPiped bool
}

type outcome struct {
	job    *job
	file   []byte
	info   picture.Info
	frames []testImage
	notes  media.Notes
	budget *picturetest.Meter
}

func (o outcome) lost() (kinds []media.LossKind) {
	for _, loss := range o.notes.Losses {
		kinds = append(kinds, loss.Kind)
	}
	return kinds
}

func (o outcome) warns(text string) bool {
	return slices.ContainsFunc(o.notes.Warnings, func(warning string) bool { return strings.Contains(warning, text) })
}

func (tr trial) run(t *testing.T, do func(*job) error, files ...[]byte) outcome {
	t.Helper()
	o := outcome{budget: new(picturetest.Meter)}
	work := &batch.Work{Env: &media.Env{Threads: 2, Budget: o.budget}, Format: tr.format, InPlace: tr.inPlace}
	defer work.Env.Close()
	for i, file := range files {
		source := media.FromBytes(file)
		if tr.isPiped {
			source = media.FromPipe(source)
		}
		defer func() { _ = source.Close() }()
		work.Names, work.Sources = append(work.Names, fmt.Sprint("input ", i+1)), append(work.Sources, source)
	}
	var out media.Buffer
	o.job = newJob(work, tr.options)
	o.job.openOutput = func() (io.Writer, error) { return &out, nil }
	err := do(o.job)
	if o.file, o.notes = out.Bytes, work.Env.Notes(); err == nil && o.file != nil {
		o.info, o.frames, err = picturetest.Read(new(media.Env), o.job.output, media.FromBytes(o.file), picture.ReadOptions{}, 64)
	}
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func (tr trial) process(t *testing.T, file []byte, steps ...Step) outcome {
	t.Helper()
	return tr.run(t, func(j *job) error { return j.process(arrange(steps, tr.options.Wraps)) }, file)
}

func (tr trial) mix(t *testing.T, mode filters.Mode, weights []float64, files ...[]byte) outcome {
	t.Helper()
	mix, err := filters.NewPictureMix(mode, len(files), weights)
	if err != nil {
		t.Fatal(err)
	}
	return tr.run(t, func(j *job) error { return j.mix(mix) }, files...)
}

// stepsOf reads steps such as "gain 2".
func stepsOf(t *testing.T, texts ...string) (steps []Step) {
	t.Helper()
	for _, text := range texts {
		name, amount, _ := strings.Cut(text, " ")
		step, err := StepKinds[slices.IndexFunc(StepKinds, func(kind StepKind) bool { return kind.Name == name })].Parse(amount)
		if err != nil {
			t.Fatal(err)
		}
		steps = append(steps, step)
	}
	return steps
}

func overlayOf(t *testing.T, layer []byte, place Place, share float64) Step {
	t.Helper()
	path := filepath.Join(t.TempDir(), "layer")
	if err := os.WriteFile(path, layer, 0o600); err != nil {
		t.Fatal(err)
	}
	step, err := Overlay(Options{}, path, place, share)
	if err != nil {
		t.Fatal(err)
	}
	return step
}
