package main

import (
	"strings"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var compare = &command.Command{
	Name:     "compare",
	Amount:   "G",
	Summary:  "draw what 'gain G' does with and without saturation",
	Details:  "One picture shows the original, the wrapped and the saturated waveforms. It is PNG by default, or JPEG.",
	Examples: []string{"9dB music.wav -o why.png"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		factor, err := amount.Gain(call.Amount)
		call.Options.Formats.Resolve = chart.Resolve
		if err == nil {
			err = call.Draws()
		}
		if err != nil {
			return nil, err
		}
		call.Options.Passes = 1
		options, err := readOptions(call)
		return soundjob.Compare(options, factor, "gain "+strings.TrimSpace(call.Amount)), err
	},
}
