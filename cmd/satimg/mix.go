package main

import (
	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var mix = &command.Command{
	Name:     "mix",
	Shape:    batch.ManyToOne,
	Summary:  "combine pictures of one size into one",
	Details:  "A sum saturates once, at the end. The format and the metadata follow the first input.",
	Examples: []string{"a.png b.png -o both.png", "stars/ --mode add -o trails.tif", "a.jpg b.jpg --weights 0.7,0.3 -o fade.jpg"},
	Flags: []cli.Flag{
		command.Value("mode", "`MODE`: average (default), add, subtract, difference, multiply or screen"),
		command.Value("weights", "a `LIST` with a factor for each input; an average divides by their sum"),
		overflowFlag,
	},
	Prepare: prepareMix,
}

func prepareMix(call *command.Call) (batch.Job, error) {
	count, err := call.MixCount()
	var mode filters.Mode
	var weights []float64
	command.Flag(call, &err, "mode", &mode, command.OneOf([]string{"average", "add", "subtract", "difference", "multiply", "screen"},
		filters.Average, filters.Add, filters.Subtract, filters.Difference, filters.Multiply, filters.Screen))
	command.Flag(call, &err, "weights", &weights, func(text string) ([]float64, error) { return amount.List(text, count, amount.Factor) })
	if err != nil {
		return nil, err
	}
	combination, err := filters.NewPictureMix(mode, count, weights)
	if err != nil {
		return nil, err
	}
	options, err := readOptions(call)
	combination.Wraps = options.Wraps
	return picturejob.Mix(options, combination), err
}
