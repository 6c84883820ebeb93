package main

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/image/colornames"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var writeFlags = []cli.Flag{
	command.Value("resize", "fit to `SIZE`: 1600 (the longer side), 1600x1200, 1600x, x1200 or 50%"),
	command.Conditional(command.Switch("fill", "cover the box of the size, and crop to it about the centre"),
		"a resize to a box"),
	command.Switch("srgb", "convert to sRGB through the picture's colour profile"),
	command.Conditional(command.Value("quality", "`Q` from 1 to 100, for lossy formats; default: a JPEG source's own, else 90; HEIC 55, AVIF 70"),
		"JPEG, and lossy WebP, HEIC, AVIF and JPEG XL"),
	command.Conditional(command.Value("subsampling", "JPEG's chroma `LAYOUT`: 444, 422 or 420"),
		"JPEG in colour"),
	command.Conditional(command.Switch("progressive", "write progressive JPEG"),
		"JPEG"),
	command.Conditional(command.Switch("lossless", "write WebP, HEIC, AVIF or JPEG XL without loss"),
		"WebP, HEIC, AVIF and JPEG XL"),
	command.Conditional(command.Value("compression", "`EFFORT` for PNG, TIFF, WebP, AVIF and JPEG XL: fast, default or best"),
		"PNG, TIFF, WebP, AVIF and JPEG XL"),
	command.Conditional(command.Value("depth", "`BITS` a sample: 8 or 16"),
		"PNG, TIFF, Netpbm, HEIC, AVIF and JPEG XL, which hold more than 8 bits"),
	command.Conditional(command.Value("background", "`COLOUR` behind a picture that loses its alpha: white (default), a CSS name or #rrggbb"),
		"a transparent picture in a format without alpha"),
}

var overflowFlag = command.Conditional(command.OverflowFlag(), "an amount or a mode that can pass black or white")

var readFlags = []cli.Flag{
	command.Value("frame", "take only frame or page `K`, from 1"),
	command.Value("max-pixels", "refuse pictures of more than `N` pixels; default: 512000000"),
}

func readOptions(call *command.Call) (o picturejob.Options, err error) {
	o.Strip = call.Bool("strip")
	o.Write.Lossless = call.Bool("lossless")
	o.Write.Progressive = call.Bool("progressive")
	o.Write.InPlace = call.Bool("in-place")
	o.SRGB = call.Bool("srgb")
	o.Wraps, err = call.Wraps()
	command.Flag(call, &err, "resize", &o.Resize, sizeParser(call))
	command.Flag(call, &err, "quality", &o.Write.Quality, command.Whole(1, 100))
	command.Flag(call, &err, "subsampling", &o.Write.Subsampling, command.OneOf([]string{"444", "422", "420", "4:4:4", "4:2:2", "4:2:0"}, 444, 422, 420, 444, 422, 420))
	command.Flag(call, &err, "compression", &o.Write.Compression,
		command.OneOf([]string{"fast", "default", "best"}, picture.CompressionFast, picture.CompressionDefault, picture.CompressionBest))
	command.Flag(call, &err, "depth", &o.Depth, command.OneOf([]string{"8", "16"}, 8, 16))
	command.Flag(call, &err, "background", &o.Background, parseColour)
	command.Flag(call, &err, "frame", &o.Frame, command.Whole(1, 1<<31-1))
	command.Flag(call, &err, "max-pixels", &o.MaxPixels, command.Whole[int64](1, 1<<40))
	return o, err
}

func sizeParser(call *command.Call) func(string) (*picturejob.Size, error) {
	return func(text string) (*picturejob.Size, error) { return picturejob.ParseSize(text, call.Bool("fill")) }
}

func parseColour(text string) (*color.NRGBA, error) {
	if named, ok := colornames.Map[strings.ToLower(text)]; ok {
		return new(color.NRGBA(named)), nil
	}
	digits := strings.TrimPrefix(text, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != 3 {
		return nil, fmt.Errorf("cannot read %q; write it like white, black or '#ff8800'", text)
	}
	return &color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}, nil
}

// process runs steps with the call's flags.
func process(call *command.Call, steps ...picturejob.Step) (batch.Job, error) {
	options, err := readOptions(call)
	call.Options.Passes += picturejob.FirstPasses(steps)
	return picturejob.Process(options, steps...), err
}
