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
		noteIgnored(call)
		options, err := readOptions(call)
		return soundjob.Compare(options, factor, "gain "+strings.TrimSpace(call.Amount)), err
	},
}

// noteIgnored names the flags that are conditional only here, where the output is a drawing.
func noteIgnored(call *command.Call) {
	if call.Bool("strip") {
		call.Options.Conditional = append(call.Options.Conditional, batch.Conditional{Name: "strip", Purpose: "commands that write sound"})
	}
	if call.IsSet("encoding") {
		call.Options.Conditional = append(call.Options.Conditional, batch.Conditional{Name: "encoding", Purpose: "commands that write sound, or showing a sound at a greater depth"})
	}
}
