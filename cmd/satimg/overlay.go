package main

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var overlay = &command.Command{
	Name:     "overlay",
	Amount:   "LAYER",
	Summary:  "lay a picture, such as a watermark, over each input",
	Details:  "The layer covers by its alpha. What lies outside an input is cut off.",
	Examples: []string{"logo.png photos/ -o marked/ --at bottom-right --scale 20% --margin 2%", "stamp.png scan.tif -o stamped.tif --at 40,40 --opacity 50%"},
	Flags: []cli.Flag{
		command.Value("opacity", "`SHARE` from 0% to 100% (default)"),
		command.Value("at", "`PLACE`: X,Y of the layer's top left corner, or top-left (default), top, centre, bottom-right and so on"),
		command.Value("scale", "the layer's width, as a `SHARE` of each input's: 20%"),
		command.Conditional(command.Value("margin", "`DISTANCE` from the edges that --at names: 16 pixels, or 2% of the shorter side"),
			"an --at that names an edge"),
	},
	Prepare: prepareOverlay,
}

func prepareOverlay(call *command.Call) (batch.Job, error) {
	options, err := readOptions(call)
	place, opacity := picturejob.Place{}, 1.0
	command.Flag(call, &err, "at", &place, parsePlace)
	command.Flag(call, &err, "scale", &place.Scale, parseScale)
	command.Flag(call, &err, "margin", &place.Margin, parseMargin)
	command.Flag(call, &err, "opacity", &opacity, parseOpacity)
	call.Options.Protected = []string{call.Amount}
	if err == nil {
		_, err = call.Plan() // so that wrong usage is told before the layer is read
	}
	if err != nil {
		return nil, err
	}
	step, err := picturejob.Overlay(options, call.Amount, place, opacity)
	if err != nil {
		return nil, err
	}
	return picturejob.Process(options, step), nil
}

func parseOpacity(text string) (float64, error) {
	share, err := amount.Factor(text)
	if err == nil && share > 1 {
		err = fmt.Errorf("%q is more than 100%%; write it like 50%% or 0.5", text)
	}
	return share, err
}

func parseScale(text string) (float64, error) {
	share, err := amount.Factor(text)
	if err == nil && (share == 0 || share > 1) {
		err = fmt.Errorf("%q is not a share of the picture's width, over 0 and up to 100%%; write it like 20%% or 0.2", text)
	}
	return share, err
}

func parseMargin(text string) (margin picturejob.Margin, err error) {
	const farthest = 1 << 28 // pixels, which keeps every sum in 32 bits
	switch value, unit, err := amount.Parse(text, "16 or 2%", "", "px", "%"); {
	case err != nil:
		return margin, err
	case unit == "%" && value >= 0 && value <= 100:
		return picturejob.Margin{Share: value / 100}, nil
	case unit != "%" && value >= 0 && value <= farthest && value == math.Trunc(value):
		return picturejob.Margin{Pixels: int(value)}, nil
	}
	return margin, fmt.Errorf("%q is neither a whole number of pixels, like 16, nor a share from 0%% to 100%%", text)
}

func parsePlace(text string) (place picturejob.Place, err error) {
	if x, y, ok := strings.Cut(text, ","); ok {
		whole := command.Whole(-1<<30, 1<<30)
		place.Corner = new(image.Point)
		if place.Corner.X, err = whole(x); err == nil {
			place.Corner.Y, err = whole(y)
		}
		return place, err
	}
	names := []string{"top-left", "top", "top-right", "left", "centre", "right", "bottom-left", "bottom", "bottom-right"}
	at := slices.Index(names, strings.Replace(strings.ToLower(text), "center", "centre", 1))
	if at < 0 {
		return place, fmt.Errorf("%q is neither X,Y nor one of %s", text, strings.Join(names, ", "))
	}
	// The names are three rows of three.
	return picturejob.Place{Halves: image.Pt(at%3, at/3)}, nil
}
