package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var info = &command.Command{
	Name:     "info",
	Shape:    batch.Describe,
	Summary:  "show format, size, metadata and a histogram",
	Details:  "The histogram counts the colour samples of every frame.",
	Examples: []string{"photo.jpg", "photos/ --json"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		options, err := readOptions(call)
		return picturejob.Info(options), err
	},
}
