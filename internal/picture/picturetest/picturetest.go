// Package picturetest checks image formats against the contract in package
// picture. Only tests import it.
package picturetest

import (
	"bytes"
	"errors"
	"image/color"
	"io"
	"math"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Image is a frame with all its rows.
type Image struct {
	picture.Frame
	Pixels []byte
}

// Noise returns a picture of seeded random samples; an Indexed one has 256 opaque colours.
func Noise(width, height int, layout picture.Layout) Image {
	img := Image{Frame: picture.Frame{Width: width, Height: height, Layout: layout}}
	img.Pixels = make([]byte, height*img.RowBytes())
	_, _ = rand.NewChaCha8([32]byte{byte(width), byte(height)}).Read(img.Pixels)
	if layout.Model == picture.Indexed {
		for i := range 256 {
			img.Palette = append(img.Palette, color.NRGBA{R: byte(i), G: byte(i * 7), B: byte(^i), A: 255})
		}
	}
	return img
}

// Read reads every frame, rowsPerCall rows at a time.
func Read(env *media.Env, format *picture.Format, src *media.Source, options picture.ReadOptions, rowsPerCall int) (picture.Info, []Image, error) {
	defer env.Close()
	defer func() { _ = src.Close() }()
	reader, err := format.Open(env, src, options)
	if err != nil {
		return picture.Info{}, nil, err
	}
	var images []Image
	for {
		frame, err := reader.NextFrame()
		if errors.Is(err, io.EOF) && len(images) > 0 {
			return reader.Info(), images, nil
		}
		if err != nil {
			return picture.Info{}, nil, err
		}
		img := Image{Frame: frame}
		for y := 0; y < frame.Height; y += rowsPerCall {
			rows := make([]byte, min(rowsPerCall, frame.Height-y)*frame.RowBytes())
			if err := reader.ReadRows(rows); err != nil {
				return picture.Info{}, nil, err
			}
			img.Pixels = append(img.Pixels, rows...)
		}
		images = append(images, img)
	}
}

// Decode reads a good file, and checks that a trickling pipe, read a row at a
// time, gives the same pixels.
func Decode(tb testing.TB, format *picture.Format, file []byte) (picture.Info, []Image) {
	tb.Helper()
	info, images, err := Read(&media.Env{Threads: 3}, format, media.FromBytes(file), picture.ReadOptions{}, 37)
	if err != nil {
		tb.Fatalf("reading a file: %v", err)
	}
	_, piped, err := Read(&media.Env{}, format, media.FromPipe(iotest.HalfReader(bytes.NewReader(file))), picture.ReadOptions{}, 1)
	if err != nil || len(piped) != len(images) {
		tb.Fatalf("reading a pipe: %d of %d frames, error %v", len(piped), len(images), err)
	}
	for i := range images {
		if !bytes.Equal(images[i].Pixels, piped[i].Pixels) {
			tb.Fatalf("frame %d differs between a file and a pipe", i+1)
		}
	}
	return info, images
}

// Write writes images to w, rowsPerCall rows at a time. It sets info.Frames.
func Write(env *media.Env, format *picture.Format, w io.Writer, info picture.Info, options picture.WriteOptions, rowsPerCall int, images ...Image) error {
	defer env.Close()
	info.Frames = len(images)
	writer, err := format.Create(env, w, info, options)
	if err != nil {
		return err
	}
	for _, img := range images {
		if err := writer.NextFrame(img.Frame); err != nil {
			return err
		}
		for y := 0; y < img.Height; y += rowsPerCall {
			if err := writer.WriteRows(img.Pixels[y*img.RowBytes() : min(y+rowsPerCall, img.Height)*img.RowBytes()]); err != nil {
				return err
			}
		}
	}
	return writer.Close()
}

// Encode writes a file, and checks that its bytes are the same on a pipe, with
// other workers and with other groups of rows.
func Encode(tb testing.TB, format *picture.Format, info picture.Info, options picture.WriteOptions, images ...Image) []byte {
	tb.Helper()
	var file media.Buffer
	var pipe bytes.Buffer
	if err := Write(&media.Env{Threads: 3}, format, &file, info, options, 37, images...); err != nil {
		tb.Fatalf("writing a file: %v", err)
	}
	if err := Write(&media.Env{}, format, &pipe, info, options, 1, images...); err != nil {
		tb.Fatalf("writing a pipe: %v", err)
	}
	if !bytes.Equal(file.Bytes, pipe.Bytes()) {
		tb.Fatal("the bytes depend on the kind of output, the workers or the grouping of rows")
	}
	return file.Bytes
}

// Scene returns 8-bit RGB with the gradients, edges and grain of a photo.
func Scene(width, height int) Image {
	img := Noise(width, height, picture.Layout{Model: picture.RGB, Depth: 8})
	for i, grain := range img.Pixels {
		x, y, c := float64(i/3%width), float64(i/3/width), float64(i%3)
		level := 110 + 70*math.Sin(x/(17+5*c)+c)*math.Cos(y/23) + float64(grain%8)
		if math.Hypot(x-40, y-30) < 18 {
			level += 50 - 20*c
		}
		img.Pixels[i] = byte(level)
	}
	return img
}

// PSNR compares 8-bit samples, in dB.
func PSNR(a, b []byte) float64 {
	if len(a) != len(b) {
		return 0
	}
	sum := 0.0
	for i := range a {
		sum += math.Pow(float64(a[i])-float64(b[i]), 2)
	}
	return 10 * math.Log10(255*255*float64(len(a))/sum)
}
