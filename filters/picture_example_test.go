package filters_test

import (
	"fmt"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/numeric"
)

func ExampleNewCurve() {
	pixels := []uint8{100, 170, 250, 128} // one RGBA pixel
	clips := filters.NewCurve[uint8](filters.Brighten(100)).Apply(pixels, pixels, 4)
	fmt.Println(pixels, clips.High)
	// Output: [200 255 255 128] 2
}

func ExampleTone_Wrapping() {
	highlight, saturated, wrapped := []uint8{170}, []uint8{0}, []uint8{0}
	filters.NewCurve[uint8](filters.Brighten(100)).Apply(saturated, highlight, 1)
	filters.NewCurve[uint8](filters.Brighten(100).Wrapping()).Apply(wrapped, highlight, 1)
	fmt.Println(saturated, wrapped)
	// Output: [255] [14]
}

func ExampleGain() {
	factor, _ := numeric.NewFactor(1.5)
	greys := []uint16{1, 40000, 50000}
	clips := filters.NewCurve[uint16](filters.Gain(factor)).Apply(greys, greys, 1)
	fmt.Println(greys, clips.High)
	// Output: [2 60000 65535] 1
}

func ExampleLevels() {
	video := []uint8{0, 16, 126, 235, 255}
	clips := filters.NewCurve[uint8](filters.Levels(16, 235)).Apply(video, video, 1)
	fmt.Println(video, clips.Low, clips.High)
	// Output: [0 0 128 255 255] 1 1
}

func ExampleMixPictures() {
	a, b := []uint8{200, 100, 0}, []uint8{100, 100, 100} // one RGB pixel each
	sum, _ := filters.NewPictureMix(filters.Add, 2, nil)
	clips := filters.MixPictures(sum, a, [][]uint8{a, b}, 3)
	fmt.Println(a, clips.High)
	// Output: [255 200 100] 1
}

func ExampleOver() {
	blue, faintRed := []uint8{0, 0, 255}, []uint8{255, 0, 0, 51}
	filters.Over(blue, 3, faintRed, 255)
	fmt.Println(blue)
	// Output: [51 0 204]
}

func ExampleRescale() {
	shallow := make([]uint8, 3)
	filters.Rescale(shallow, []uint16{128, 129, 65535})
	fmt.Println(shallow)
	// Output: [0 1 255]
}
