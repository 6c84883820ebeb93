package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var info = &command.Command{
	Name:     "info",
	Shape:    batch.Describe,
	Summary:  "show format, length, tags, peaks and loudness",
	Details:  "Loudness and true peak follow ITU-R BS.1770.",
	Examples: []string{"episode.flac", "episodes/ --json"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		options, err := readOptions(call)
		return soundjob.Info(options), err
	},
}
