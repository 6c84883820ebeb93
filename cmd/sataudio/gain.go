package main

import (
	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var gain = &command.Command{
	Name:     "gain",
	Amount:   "G",
	Summary:  "multiply every sample by G",
	Details:  "G has a unit: -6dB, 2x or 50%.",
	Examples: []string{"-6dB take.wav -o quiet.wav", "2x takes/ -o louder/ --max-clip 0.1%"},
	Flags:    []cli.Flag{overflowFlag},
	Prepare:  command.OneStep(soundjob.GainKind.Parse, process),
}
