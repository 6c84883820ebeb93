package main

import (
	"fmt"
	"image"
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
	Examples: []string{"logo.png photos/ -o marked/ --at bottom-right --opacity 50%"},
	Flags: []cli.Flag{
		command.Value("opacity", "`SHARE` from 0% to 100% (default)"),
		command.Value("at", "`PLACE`: X,Y of the layer's top left corner, or top-left (default), top, centre, bottom-right and so on"),
	},
	Prepare: prepareOverlay,
}

func prepareOverlay(call *command.Call) (batch.Job, error) {
	options, err := readOptions(call)
	place, opacity := picturejob.Place{}, 1.0
	command.Flag(call, &err, "at", &place, parsePlace)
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

func parsePlace(text string) (place picturejob.Place, err error) {
	if x, y, ok := strings.Cut(text, ","); ok {
		whole := command.Whole(-1<<30, 1<<30)
		if place.Offset.X, err = whole(x); err == nil {
			place.Offset.Y, err = whole(y)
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
