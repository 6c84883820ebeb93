package filters_test

import (
	"fmt"
	"image/png"
	"log"
	"os"
	"time"

	"github.com/go-audio/wav"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/numeric"
)

// Brighten a decoded PNG. The result is ready for png.Encode.
func ExampleApplyToImage() {
	file, err := os.Open("../samples/pictures/dusk.png")
	if err != nil {
		log.Fatal(err)
	}
	dusk, err := png.Decode(file)
	_ = file.Close()
	if err != nil {
		log.Fatal(err)
	}

	brighter, clips := filters.ApplyToImage(dusk, filters.Brighten(40), filters.Exposure(1.5))
	fmt.Println(dusk.At(320, 200), "became", brighter.At(320, 200))
	fmt.Println(clips.High, "samples saturated")
	// Output:
	// {97 61 67 255} became {219 163 173 255}
	// 1871 samples saturated
}

// Raise the gain of a file read with go-audio/wav. The buffer is ready for its Encoder.
func ExampleApplyToBuffer() {
	file, err := os.Open("../samples/sounds/bass.wav")
	if err != nil {
		log.Fatal(err)
	}
	buffer, err := wav.NewDecoder(file).FullPCMBuffer()
	_ = file.Close()
	if err != nil {
		log.Fatal(err)
	}

	gain, err := numeric.Decibels(6)
	if err != nil {
		log.Fatal(err)
	}
	clips, err := filters.ApplyToBuffer(buffer, filters.GainEffect(gain))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(clips.Total(), "of", len(buffer.Data), "samples saturated")
	// Output: 131 of 118125 samples saturated
}

func ExampleApplyToFloat32() {
	const rate, channels = 1000, 1
	samples := []float32{0.25, 0.75, -0.75, 0.25, 0.25}
	double, _ := numeric.NewFactor(2)
	clips, err := filters.ApplyToFloat32(samples, rate, channels,
		filters.GainEffect(double), filters.ClipEffect(), filters.FadeOutEffect(2*time.Millisecond))
	fmt.Println(samples, clips.Total(), err)
	// Output: [0.5 1 -1 0.25 0] 2 <nil>
}
