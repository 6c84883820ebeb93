package filters

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/satkit-go/satkit/numeric/vec"
)

// foreign hides an image's type, as another package's implementation does.
type foreign struct{ image.Image }

type cropper interface {
	SubImage(image.Rectangle) image.Image
}

// noisyImages has one of each standard type and subsampling.
func noisyImages(bounds image.Rectangle) (images []image.Image) {
	source := rand.NewChaCha8([32]byte{})
	random := rand.New(source)
	fill := func(planes ...[]byte) {
		for _, plane := range planes {
			_, _ = source.Read(plane)
		}
	}
	level := func() uint16 {
		return []uint16{0, 1, 0x0101, 0xFFFF, uint16(random.Uint32()), uint16(random.Uint32())}[random.IntN(6)]
	}
	deep := func() color.NRGBA64 { return color.NRGBA64{level(), level(), level(), level()} }
	var shallowPalette, deepPalette color.Palette
	for range 100 {
		shallowPalette = append(shallowPalette, color.RGBAModel.Convert(deep()), color.NRGBA{200, 100, 3, uint8(level())})
		deepPalette = append(deepPalette, deep())
	}
	for _, img := range []draw.Image{
		image.NewRGBA(bounds), image.NewRGBA64(bounds), image.NewNRGBA(bounds), image.NewNRGBA64(bounds),
		image.NewGray(bounds), image.NewGray16(bounds), image.NewAlpha(bounds), image.NewAlpha16(bounds),
	} {
		for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
			for x := bounds.Min.X; x < bounds.Max.X; x++ {
				c := deep()
				if y%3 == 0 { // an opaque row takes a shorter way
					c.A = 0xFFFF
				}
				img.Set(x, y, c)
			}
		}
		images = append(images, img)
	}
	for _, palette := range []color.Palette{shallowPalette, deepPalette} {
		img := image.NewPaletted(bounds, palette)
		for i := range img.Pix {
			img.Pix[i] = uint8(random.IntN(len(palette)))
		}
		images = append(images, img)
	}
	straight, inks := image.NewNRGBA(bounds), image.NewCMYK(bounds)
	fill(straight.Pix, inks.Pix)
	images = append(images, straight, inks)
	for ratio := image.YCbCrSubsampleRatio444; ratio <= image.YCbCrSubsampleRatio410; ratio++ {
		img := image.NewNYCbCrA(bounds, ratio)
		fill(img.Y, img.Cb, img.Cr, img.A)
		images = append(images, img, &img.YCbCr)
	}
	return images
}

// modelStraight is a colour with straight alpha, worked out in floats.
func modelStraight(c color.Color, white float64) (p [4]float64) {
	shares := func(top float64, r, g, b, a uint32) [4]float64 {
		return [4]float64{float64(r) * white / top, float64(g) * white / top, float64(b) * white / top, float64(a) * white / top}
	}
	switch c := c.(type) {
	case color.NRGBA:
		return shares(255, uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A))
	case color.NRGBA64:
		return shares(65535, uint32(c.R), uint32(c.G), uint32(c.B), uint32(c.A))
	case color.YCbCr:
		return modelStraight(color.NYCbCrA{YCbCr: c, A: 255}, white)
	case color.NYCbCrA:
		r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		return shares(255, uint32(r), uint32(g), uint32(b), uint32(c.A))
	case color.CMYK:
		left := func(ink uint8) float64 { return math.Round(float64(255-ink) * float64(255-c.K) / 255) }
		return [4]float64{left(c.C), left(c.M), left(c.Y), 255}
	}
	r, g, b, a := c.RGBA()
	p = shares(65535, r, g, b, a)
	for i := range 3 {
		p[i] = math.Round(p[i] * white / max(p[3], 1))
	}
	return p
}

// checkImage compares the result with a curve run on each pixel alone.
func checkImage[T vec.Level](t *testing.T, src, got image.Image, gotClips Clips, steps []Tone) {
	t.Helper()
	white, curve, model := float64(^T(0)), NewCurve[T](steps...), got.ColorModel()
	var clips Clips
	for y := src.Bounds().Min.Y; y < src.Bounds().Max.Y; y++ {
		for x := src.Bounds().Min.X; x < src.Bounds().Max.X; x++ {
			in := modelStraight(src.At(x, y), white)
			p := []T{T(in[0]), T(in[1]), T(in[2]), T(in[3])}
			if model == color.GrayModel || model == color.Gray16Model {
				clips = clips.Add(curve.Apply(p[:1], p[:1], 1))
				p[1], p[2] = p[0], p[0]
			} else {
				clips = clips.Add(curve.Apply(p, p, 4))
			}
			want, have := [4]float64{float64(p[0]), float64(p[1]), float64(p[2]), float64(p[3])}, modelStraight(got.At(x, y), white)
			if model == color.RGBAModel || model == color.RGBA64Model {
				r, g, b, _ := got.At(x, y).RGBA()
				for i, stored := range []uint32{r, g, b} {
					want[i], have[i] = math.Round(want[i]*want[3]/white), float64(stored)*white/65535
				}
			}
			if have != want {
				t.Fatalf("at %d,%d, %#v becomes %v, not %v", x, y, src.At(x, y), have, want)
			}
		}
	}
	if gotClips != clips {
		t.Errorf("it counts %+v, not %+v", gotClips, clips)
	}
}

func TestEveryTypeOfImage(t *testing.T) {
	bounds := image.Rect(-7, -3, 30, 6)
	untouched := noisyImages(bounds)
	chains := [][]Tone{
		nil,
		{Brighten(40)},
		{Contrast(factorOf(1.5)), Gain(factorOf(1.1)), Brighten(-9.5)},
		{ChannelGain(factorOf(2), factorOf(1), factorOf(0.5))},
	}
	crops := []image.Rectangle{bounds, image.Rect(-5, -1, 8, 4), image.Rect(3, 1, 30, 6), image.Rect(29, 5, 30, 6), {}}
	for i, whole := range noisyImages(bounds) {
		t.Run(fmt.Sprintf("%d %T", i, whole), func(t *testing.T) {
			palette, _ := whole.ColorModel().(color.Palette)
			deep := len(palette) == 100
			switch whole.(type) {
			case *image.RGBA64, *image.NRGBA64, *image.Gray16, *image.Alpha16:
				deep = true
			}
			check := checkImage[uint8]
			if deep {
				check = checkImage[uint16]
			}
			for n, steps := range chains {
				for m, crop := range crops {
					if deep && m != n && m != len(crops)-1 { // a deep curve is slow to compile
						continue
					}
					part := whole.(cropper).SubImage(crop)
					for _, src := range []image.Image{part, foreign{part}} {
						got, clips := ApplyToImage(src, steps...)
						if got.Bounds() != src.Bounds() {
							t.Fatalf("bounds %v become %v", src.Bounds(), got.Bounds())
						}
						check(t, src, got, clips, steps)
					}
				}
			}
			if !reflect.DeepEqual(whole, untouched[i]) {
				t.Error("the source has changed")
			}
		})
	}
}

func TestTheTypeOfTheCopy(t *testing.T) {
	area, tint := image.Rect(0, 0, 2, 2), ChannelGain(factorOf(2), factorOf(1), factorOf(1))
	for _, c := range []struct {
		src  image.Image
		step Tone
		want string
	}{
		{image.NewRGBA(area), tint, "RGBA"},
		{image.NewRGBA64(area), tint, "RGBA64"},
		{image.NewNRGBA(area), tint, "NRGBA"},
		{image.NewNRGBA64(area), tint, "NRGBA64"},
		{image.NewGray(area), Tone{}, "Gray"},
		{image.NewGray(area), tint, "RGBA"},
		{image.NewGray16(area), Tone{}, "Gray16"},
		{image.NewGray16(area), tint, "RGBA64"},
		{image.NewPaletted(area, nil), tint, "Paletted"},
		{image.White, tint, "Uniform"},
		{image.NewYCbCr(area, image.YCbCrSubsampleRatio420), tint, "RGBA"},
		{image.NewCMYK(area), tint, "RGBA"},
		{image.NewNYCbCrA(area, image.YCbCrSubsampleRatio420), tint, "NRGBA"},
		{image.NewAlpha(area), tint, "NRGBA"},
		{image.NewAlpha16(area), tint, "NRGBA64"},
		{foreign{image.NewGray(area)}, Tone{}, "Gray"},
		{foreign{image.NewRGBA(area)}, tint, "NRGBA"},
		{image.Rectangle{Min: area.Max}, tint, "NRGBA64"}, // which is inside out
	} {
		if got, _ := ApplyToImage(c.src, c.step); fmt.Sprintf("%T", got) != "*image."+c.want {
			t.Errorf("%T becomes %T, not %s", c.src, got, c.want)
		}
	}
}

func TestPremultipliedColoursSurviveAnEmptyChain(t *testing.T) {
	src := image.NewRGBA(image.Rect(0, 0, 256, 256))
	for alpha := range 256 {
		for v := range alpha + 1 {
			src.SetRGBA(v, alpha, color.RGBA{uint8(v), 0, uint8(alpha), uint8(alpha)})
		}
	}
	if got, clips := ApplyToImage(src); !reflect.DeepEqual(got, src) || clips.Total() != 0 {
		t.Errorf("the pixels differ, or %d clipped", clips.Total())
	}
}

func TestPremultipliedColoursStayUnderTheirAlpha(t *testing.T) {
	src := image.NewRGBA(image.Rect(0, 0, 1, 1))
	src.SetRGBA(0, 0, color.RGBA{40, 10, 200, 51}) // straight 200 and 50, and a blue that cannot be
	got, clips := ApplyToImage(src, Brighten(100))
	if want := (color.RGBA{51, 30, 51, 51}); got.At(0, 0) != want || clips != (Clips{High: 2}) {
		t.Errorf("got %v and %+v, not %v and 2 high", got.At(0, 0), clips, want)
	}
}

func TestAUniformImage(t *testing.T) {
	got, clips := ApplyToImage(image.NewUniform(color.NRGBA{200, 100, 0, 1}), Brighten(100))
	if want := (color.NRGBA{255, 200, 100, 1}); got.At(-5, 1e6) != want || clips != (Clips{High: 1}) {
		t.Errorf("got %v and %+v, not %v and 1 high", got.At(0, 0), clips, want)
	}
}

func BenchmarkApplyToImage(b *testing.B) {
	for _, src := range noisyImages(image.Rect(0, 0, 1000, 1000)) {
		b.Run(fmt.Sprintf("%T", src), func(b *testing.B) {
			for b.Loop() {
				ApplyToImage(src, Brighten(40))
			}
		})
	}
}
