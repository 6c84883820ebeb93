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
	Details:  "G has a unit: -6dB, 2x or 50%. An MP3 in place, or with --lossless, gets the nearest step of 1.5 dB and is not encoded again.",
	Examples: []string{"-6dB take.wav -o quiet.wav", "2x takes/ -o louder/ --max-clip 0.1%", "-3dB songs/ --in-place"},
	Flags:    []cli.Flag{losslessFlag, overflowFlag},
	Prepare:  command.OneStep(soundjob.GainKind.Parse, process),
}
