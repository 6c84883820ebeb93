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
	command.Value("quality", "`Q` from 1 to 100, for JPEG and WebP; default: a JPEG source's own, else 90"),
	command.Value("subsampling", "JPEG's chroma `LAYOUT`: 444, 422 or 420"),
	command.Switch("lossless", "write lossless WebP"),
	command.Value("compression", "`EFFORT` for PNG, TIFF and WebP: fast, default or best"),
	command.Value("depth", "`BITS` a sample: 8 or 16"),
	command.Value("background", "`COLOUR` behind a picture that loses its alpha: white (default), a CSS name or #rrggbb"),
}

var readFlags = []cli.Flag{
	command.Value("frame", "take only frame or page `K`, from 1"),
	command.Value("max-pixels", "refuse pictures of more than `N` pixels; default: 512000000"),
}

func readOptions(call *command.Call) (o picturejob.Options, err error) {
	o.Strip = call.Bool("strip")
	o.Write.Lossless = call.Bool("lossless")
	o.Background = color.NRGBA(colornames.White)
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

func parseColour(text string) (color.NRGBA, error) {
	if named, ok := colornames.Map[strings.ToLower(text)]; ok {
		return color.NRGBA(named), nil
	}
	digits := strings.TrimPrefix(text, "#")
	if len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != 3 {
		return color.NRGBA{}, fmt.Errorf("cannot read %q; write it like white, black or '#ff8800'", text)
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}, nil
}

// toneJob runs steps with the call's flags.
func toneJob(call *command.Call, steps ...picturejob.Step) (batch.Job, error) {
	options, err := readOptions(call)
	if err != nil {
		return nil, err
	}
	wraps, err := call.Wraps()
	for i, step := range steps {
		if wraps {
			steps[i].Tone = step.Tone.Wrapping()
		}
		if step.AutoLevels {
			call.Options.Passes++
		}
	}
	return picturejob.Tone(options, steps...), err
}
