package picturejob

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

// sizeOf reads a size such as "1600" or "10x10 fill".
func sizeOf(t *testing.T, text string) *Size {
	t.Helper()
	text, fill := strings.CutSuffix(text, " fill")
	size, err := ParseSize(text, fill)
	if err != nil {
		t.Fatal(err)
	}
	return size
}

func (tr trial) resize(t *testing.T, file []byte, size string, steps ...Step) outcome {
	t.Helper()
	tr.options.Resize = sizeOf(t, size)
	return tr.process(t, file, append(tr.options.steps(), steps...)...)
}

// resampled reads the result so many rows at a time.
func resampled(t *testing.T, img testImage, width, height, rowsPerCall int) testImage {
	t.Helper()
	p := &pass{env: new(media.Env)}
	r := p.resizeTo(&still{frame: img.Frame, unread: img.Pixels}, width, height)
	frame, err := r.NextFrame()
	got := testImage{Frame: frame, Pixels: media.Sized([]byte(nil), frame.Height*frame.RowBytes())}
	for rows := range slices.Chunk(got.Pixels, rowsPerCall*frame.RowBytes()) {
		if err == nil {
			err = r.ReadRows(rows)
		}
	}
	if err != nil || frame.Width != width || frame.Height != height || p.change != (picture.Change{}) {
		t.Fatalf("%dx%d, %+v, %v", frame.Width, frame.Height, p.change, err)
	}
	return got
}

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{
		"1600": "1600x1067", "1600px": "1600x1067", "90pxx50px": "75x50", "1600x1000": "1500x1000", "1600×1200": "1600x1067", "1600X": "1600x1067", "x100": "150x100",
		"3000": "3000x2000", "9000x9000": "3000x2000", "x2001": "3000x2000", "9000x1999": "2999x1999", "1": "1x1",
		"50%": "1500x1000", "33.35 %": "1001x667", "0.001%": "1x1", "200%": "6000x4000", "100.001%": "3000x2000",
		"100x100 fill": "100x100 of 150x100 from 25,0", "9000x101 fill": "9000x101 of 9000x6000 from 0,2949", "300x200 fill": "300x200",
	} {
		across, down := sizeOf(t, text).axes(3000, 2000)
		got := fmt.Sprintf("%dx%d", across.to, down.to)
		if across.crops() || down.crops() {
			got += fmt.Sprintf(" of %dx%d from %d,%d", across.scaled, down.scaled, across.skip, down.skip)
		}
		if got != want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestBadSizesNameTheirCause(t *testing.T) {
	for cause, texts := range map[string][]string{
		"above zero":   {"0", "0x5", "5x0", "x0", "0%", "-4", "-4%"},
		"cannot read":  {"", "x", "px", "big", "1x2x3", "50%x50%", "nan", "1e999", "1600x1200!", "2px0"},
		"whole number": {"0.5", "1.5x", "1.000", "2.000x1.000"},
		"limit":        {"3000000000", "1x1e30"},
		"both sides":   {"16 fill", "16x fill", "x16 fill", "50% fill"},
	} {
		for _, text := range texts {
			if _, err := ParseSize(strings.CutSuffix(text, " fill")); err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q: %v", text, err)
			}
		}
	}
}

// lanczosInFloats scales rows, weighted by alpha, and gives them as columns, rounded and saturated.
func lanczosInFloats(pixels []pixel, from, to int, white float64) []pixel {
	rows, ratio := len(pixels)/from, float64(from)/float64(to)
	result := make([]pixel, rows*to)
	for i := range result {
		row, centre := pixels[i%rows*from:][:from], (float64(i/rows)+0.5)*ratio
		var sum pixel
		var total float64
		for k, p := range row {
			weight, x := 1.0, math.Pi*(float64(k)+0.5-centre)/max(ratio, 1)
			if math.Abs(x) >= 3*math.Pi {
				continue
			} else if x != 0 {
				weight = 3 * math.Sin(x) * math.Sin(x/3) / (x * x)
			}
			total += weight
			weight *= p[alphaAt]
			sum = pixel{sum[0] + weight*p[0], sum[1] + weight*p[1], sum[2] + weight*p[2], sum[alphaAt] + weight}
		}
		for c, by := range [4]float64{sum[alphaAt], sum[alphaAt], sum[alphaAt], total} {
			if sum[alphaAt] > 0 {
				result[i][c] = min(max(math.Round(sum[c]/by), 0), white)
			}
		}
	}
	return result
}

var resizes = [][4]int{{67, 45, 40, 27}, {67, 45, 9, 6}, {13, 9, 70, 41}, {40, 33, 40, 7}, {1, 50, 1, 9}, {50, 1, 7, 3}, {1, 1, 5, 5}, {30000, 1, 7, 1}, {1, 30000, 1, 7}}

func TestResizeFollowsItsModel(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 1))
	for _, layout := range everyLayout() {
		for _, sides := range resizes {
			img, white := wild(random, sides[0], sides[1], layout), whiteOf(layout.Depth)
			got := resampled(t, img, sides[2], sides[3], 1+random.IntN(50))
			want := lanczosInFloats(lanczosInFloats(pixelsOf(img, img.Depth), sides[0], sides[2], white), sides[1], sides[3], white)
			// Weights have 14 bits, so deep samples are true to some ten-thousandths, and thousands of taps add up.
			allowed := 1.01 + white*(0.0006+float64(sides[0]*sides[1])/4e6)
			if hasAlpha(&img.Frame) {
				allowed += 2
			}
			for i, p := range pixelsOf(got, got.Depth) {
				for c := range p {
					shows := min(p[alphaAt], want[i][alphaAt]) / white
					if c == alphaAt {
						shows = 1
					}
					if math.Abs(p[c]-want[i][c])*shows > allowed {
						t.Fatalf("%v, %v: pixel %d is %v, want %v", layout, sides, i, p, want[i])
					}
				}
			}
		}
	}
}

func TestFlatColourStaysFlatWhateverAlphaDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 2))
	for _, layout := range everyLayout() {
		for _, sides := range resizes {
			img := wild(random, 1, 1, layout)
			colour := pixelsOf(img, img.Depth)[0]
			img.Width, img.Height, img.Pixels = sides[0], sides[1], bytes.Repeat(img.Pixels, sides[0]*sides[1])
			hasHoles := layout.Model.HasAlpha() && random.IntN(2) == 0
			for hole := range slices.Chunk(img.Pixels, img.PixelBytes()) {
				if hasHoles && random.IntN(3) == 0 {
					hole[0] ^= 0x80 // a colour that must not show
					clear(hole[len(hole)-img.Depth/8:])
				}
			}
			for _, p := range pixelsOf(resampled(t, img, sides[2], sides[3], 7), img.Depth) {
				if p[alphaAt] > 0 && [3]float64(p[:]) != [3]float64(colour[:]) || !hasHoles && p[alphaAt] != colour[alphaAt] {
					t.Fatalf("%v, %v: %v became %v", layout, sides, colour, p)
				}
			}
		}
	}
}

// storedAs gives the picture that shows as upright does, under an orientation.
func storedAs(upright testImage, orientation int) testImage {
	stored, size := upright, upright.PixelBytes()
	if isSideways(orientation) {
		stored.Width, stored.Height = upright.Height, upright.Width
	}
	stored.Meta.Orientation, stored.Pixels = orientation, make([]byte, len(upright.Pixels))
	w := walkFor(orientation, stored.Width, stored.Height)
	for i := range upright.Width * upright.Height {
		copy(stored.Pixels[(w.start+i/upright.Width*w.down+i%upright.Width*w.right)*size:][:size], upright.Pixels[i*size:])
	}
	return stored
}

func TestEveryOrientationGivesTheSamePicture(t *testing.T) {
	upright, toPAM := wild(rand.New(rand.NewPCG(13, 3)), 61, 40, rgba8), trial{format: "pam"}
	for _, size := range []string{"25x", "x25", "170%", "20x20 fill", "30x7 fill", "40x40 fill", "90x101 fill"} {
		want := toPAM.resize(t, pagesFile(t, upright), size).file
		for orientation := 2; orientation <= 8; orientation++ {
			file := pagesFile(t, storedAs(upright, orientation))
			if !bytes.Equal(toPAM.resize(t, file, size).file, want) {
				t.Errorf("%s differs under orientation %d", size, orientation)
			}
			if kept := (trial{}).resize(t, file, size).frames[0].Meta.Orientation; kept != orientation {
				t.Errorf("orientation %d became %d", orientation, kept)
			}
		}
	}
}

func TestFillCropsAboutTheCentre(t *testing.T) {
	got := trial{}.resize(t, stillFile(t, rowOf(gray8, 10, 20, 30, 40, 50)), "2x1 fill")
	if !bytes.Equal(got.frames[0].Pixels, []byte{20, 30}) || got.job.pass.change != (picture.Change{Size: true, Geometry: true}) {
		t.Errorf("%v, %+v", got.frames[0].Pixels, got.job.pass.change)
	}
}

func TestOvershootSaturatesUncounted(t *testing.T) {
	got := trial{}.resize(t, stillFile(t, rowOf(gray8, 0, 0, 0, 0, 255, 255, 255, 255)), "400%")
	row := got.frames[0].Pixels[:32]
	if row[12] != 0 || row[19] != 255 || got.job.pass.clips.Total() != 0 || got.job.pass.change != (picture.Change{Size: true}) {
		t.Errorf("%v, %+v", row, got.job.pass)
	}
}

func TestAResizeThatChangesNothingDoesNothing(t *testing.T) {
	indexed := wild(rand.New(rand.NewPCG(13, 4)), 30, 20, picture.Layout{Model: picture.Indexed, Depth: 8})
	for name, file := range map[string][]byte{
		"JPEG":         encode(t, "jpeg", picture.Info{}, picturetest.Scene(30, 20)),
		"a palette":    stillFile(t, indexed),
		"pages":        pagesFile(t, blank(30, 20, gray8), blank(30, 20, rgb8)),
		"an animation": animationFile(t, 0, blank(30, 20, rgba8), rowOf(rgba8, 1, 2, 3, 4)),
	} {
		for _, size := range []string{"30", "1600x", "100%", "30x20 fill"} {
			if got := (trial{}).resize(t, file, size); !bytes.Equal(got.file, trial{}.process(t, file).file) || got.job.pass.change != (picture.Change{}) {
				t.Errorf("%s changed at %s: %+v", name, size, got.job.pass.change)
			}
		}
	}
}

func TestEachPageAndFrameIsResized(t *testing.T) {
	small := rowOf(picture.Layout{Model: picture.Indexed, Depth: 8}, 0, 1)
	small.Palette = []color.NRGBA{{R: 9, A: 255}, {G: 9, A: 255}}
	var got []string
	pages := trial{}.resize(t, pagesFile(t, small, blank(40, 20, rgba16), blank(10, 30, gray8), small), "10")
	animation := trial{}.resize(t, animationFile(t, 3, blank(40, 20, rgba8), rowOf(rgba8, 1, 2, 3, 4)), "10")
	for _, frame := range pages.frames {
		got = append(got, fmt.Sprint(frame.Width, frame.Height, frame.Model == picture.Indexed))
	}
	if !slices.Equal(got, []string{"2 1 true", "10 5 false", "3 10 false", "2 1 true"}) || !pages.job.pass.change.Size {
		t.Errorf("%q, %+v", got, pages.job.pass.change)
	}
	if want := (picture.Info{Frames: 2, Animated: true, Width: 10, Height: 5, Plays: 3}); animation.info != want {
		t.Errorf("%+v", animation.info)
	}
}

func TestAResultPastTheLimitsTakesNoMemory(t *testing.T) {
	frames := slices.Repeat([]testImage{blank(40, 40, gray8)}, 200)
	for name, c := range map[string]struct {
		file        []byte
		size, cause string
	}{
		"pixels":       {stillFile(t, frames[0]), "100000%", "40000x40000"},
		"any number":   {stillFile(t, frames[0]), "1e300%", "pixels"},
		"a row":        {stillFile(t, frames[0]), "9000000x1 fill", "in a row"},
		"an animation": {animationFile(t, 0, frames...), "50000%", "in an animation"},
	} {
		budget, options := new(picturetest.Meter), Options{Resize: sizeOf(t, c.size)}
		work := &batch.Work{Env: &media.Env{Budget: budget}, Names: []string{name}, Sources: []*media.Source{media.FromBytes(c.file)}}
		j := newJob(work, options)
		j.openOutput = func() (io.Writer, error) { return io.Discard, nil }
		if err := j.process(options.steps()); err == nil || !strings.Contains(err.Error(), c.cause) || budget.Peak() != 0 {
			t.Errorf("%s: %v, with %d bytes", name, err, budget.Peak())
		}
		work.Env.Close()
	}
}

func TestACropOfAJPEGIsTrueWhereAllItsDetailLies(t *testing.T) {
	const width, height = 4000, 160
	img := blank(width, height, gray8)
	for i := range img.Pixels {
		img.Pixels[i] = 128
		if x := float64(i % width); math.Abs(x-width/2) < height/2 {
			img.Pixels[i] = byte(128 + 60*math.Sin(2*math.Pi*x/9.3))
		}
	}
	file, toPAM := encode(t, "jpeg", picture.Info{}, img), trial{format: "pam"}
	got, want := toPAM.resize(t, file, "8x8 fill"), toPAM.resize(t, toPAM.process(t, file).file, "8x8 fill")
	if quality := picturetest.PSNR(got.frames[0].Pixels, want.frames[0].Pixels); quality < 40 {
		t.Errorf("%.1f dB", quality)
	}
}

func TestResizingManyInputsIsCounted(t *testing.T) {
	mix, _ := filters.NewPictureMix(filters.Add, 100, nil)
	for name, c := range map[string]struct {
		file  []byte
		depth int
	}{
		"JPEG":    {file: encode(t, "jpeg", picture.Info{}, blank(6000, 40, rgb8))},
		"alpha":   {file: stillFile(t, blank(3000, 40, rgba8))},
		"widened": {file: stillFile(t, blank(5000, 40, rgb8)), depth: 16},
	} {
		var before, after runtime.MemStats
		o := trial{format: "pam", options: Options{Resize: sizeOf(t, "10%"), Depth: c.depth}}.run(t, func(j *job) error {
			discardOutput(j)
			runtime.ReadMemStats(&before)
			defer runtime.ReadMemStats(&after)
			return j.mix(mix)
		}, slices.Repeat([][]byte{c.file}, 20)...)
		if allocated := int64(after.TotalAlloc - before.TotalAlloc); allocated > o.budget.Peak()+4*uncountedBytes {
			t.Errorf("%s: %d bytes allocated, and %d counted", name, allocated, o.budget.Peak())
		}
	}
}
