package main

import (
	"errors"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var resize = &command.Command{
	Name:    "resize",
	Amount:  "SIZE",
	Summary: "make smaller or larger, in the same shape",
	Details: "SIZE is 1600 (the longer side), 1600x1200 (a box), 1600x, x1200 or 50%, of the upright picture. " +
		"Only a percentage and --fill enlarge.",
	Examples: []string{"1600 iphone/ -o web/ --format webp --srgb", "256x256 --fill faces/ -o avatars/"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		options, err := readOptions(call)
		if err != nil {
			return nil, err
		}
		if options.Resize != nil {
			return nil, errors.New("SIZE and --resize both give the size; leave out --resize")
		}
		options.Resize, err = sizeParser(call)(call.Amount)
		return picturejob.Process(options), err
	},
}
