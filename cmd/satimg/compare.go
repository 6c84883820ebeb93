package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var compare = &command.Command{
	Name:     "compare",
	Amount:   "N",
	Summary:  "draw what 'brighten N' does with and without saturation",
	Details:  "One picture shows the original, the wrapped and the saturated results, and where it clipped. It is PNG by default.",
	Examples: []string{"90 photo.jpg -o why.png"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		levels, err := picturejob.ParseLevel(call.Amount)
		if err == nil {
			err = call.Draws()
		}
		if err != nil {
			return nil, err
		}
		options, err := readOptions(call)
		return picturejob.Compare(options, levels), err
	},
}
