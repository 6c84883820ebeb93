package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
	"github.com/satkit-go/satkit/numeric"
)

var gain = &command.Command{
	Name:     "gain",
	Amount:   "G",
	Summary:  "multiply every sample by G",
	Details:  "G has a unit: -6dB, 2x or 50%.",
	Examples: []string{"-6dB take.wav -o quiet.wav", "2x takes/ -o louder/ --max-clip 0.1%"},
	Flags:    []cli.Flag{command.OverflowFlag()},
	Prepare:  command.OneStep(parseGain, process),
}

func parseGain(text string) (soundjob.Step, error) {
	factor, err := parseFactor(text)
	return soundjob.Gain(factor), err
}

// parseFactor refuses a bare number, which SoX reads as dB and ffmpeg as a factor.
func parseFactor(text string) (factor numeric.Factor, err error) {
	value, unit, err := amount.Parse(text, "-6dB, 2x or 50%", "db", "dbfs", "dbtp", "x", "%", "")
	switch {
	case err != nil:
		return factor, err
	case unit == "":
		return factor, fmt.Errorf("%q needs a unit: write %gdB for decibels, or %gx for a factor", text, value, math.Abs(value))
	case strings.HasPrefix(unit, "db"):
		factor, err = numeric.Decibels(value)
	default:
		if value, err = amount.Factor(text); err != nil {
			return factor, err
		}
		factor, err = numeric.NewFactor(value)
	}
	if err != nil {
		err = fmt.Errorf("%q is over the limit of 186dB", text)
	}
	return factor, err
}
