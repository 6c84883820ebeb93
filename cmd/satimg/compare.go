package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/formats"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var compare = &command.Command{
	Name:    "compare",
	Amount:  "N",
	Summary: "draw what 'brighten N' does with and without saturation",
	Details: "One picture shows the original, the wrapped and the saturated results, and where it clipped. It is PNG by default.\n" +
		"With --sweep, an animation shows the amount rising from 0 to N. It is GIF by default, or PNG or WebP.",
	Examples: []string{"90 photo.jpg -o why.png", "90 photo.jpg --sweep -o why.gif"},
	Flags:    []cli.Flag{command.Switch("sweep", "animate the amount from 0 to N")},
	Prepare: func(call *command.Call) (batch.Job, error) {
		levels, err := picturejob.ParseLevel(call.Amount)
		if err == nil {
			err = call.Draws()
		}
		if err != nil {
			return nil, err
		}
		options, err := readOptions(call)
		if call.Bool("sweep") {
			call.Options.Formats.Default = func(string) string { return "gif" }
			call.Options.Formats.Resolve = resolveAnimation
			return picturejob.Sweep(options, levels), err
		}
		return picturejob.Compare(options, levels), err
	},
}

func resolveAnimation(name string) (format, extension string, err error) {
	if found := formats.Find(name); found == nil || !found.Holds.Has(picture.HoldsAnimation) {
		return "", "", fmt.Errorf("--sweep makes an animation, which can be gif, png or webp, not %q", name)
	}
	return formats.Resolve(name)
}
