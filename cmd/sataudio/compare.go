package main

import (
	"fmt"
	"strings"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/chart"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var compare = &command.Command{
	Name:     "compare",
	Amount:   "G",
	Summary:  "show what 'gain G' does with and without saturation",
	Details:  "One picture shows the original, the wrapped and the saturated waveforms. It is PNG by default, or JPEG.\nA format of sound gets the loudest three seconds in those three ways, 12 dB down.",
	Examples: []string{"9dB music.wav -o why.png", "9dB music.wav -o why.wav"},
	Prepare: func(call *command.Call) (batch.Job, error) {
		factor, err := amount.Gain(call.Amount)
		call.Options.Formats.Resolve = resolveDemonstration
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

func resolveDemonstration(name string) (format, extension string, err error) {
	if formats.Find(name) != nil {
		return formats.Resolve(name)
	}
	if format, extension, err = chart.Resolve(name); err != nil {
		err = fmt.Errorf("%w; a format of sound, such as wav, gets a demonstration to listen to", err)
	}
	return format, extension, err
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
