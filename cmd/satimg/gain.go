package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
	"github.com/satkit-go/satkit/numeric"
)

var gain = &command.Command{
	Name:     "gain",
	Amount:   "F",
	Summary:  "multiply every colour sample by F",
	Details:  "F is 1.5, 1.5x or 150%, or one factor each for R:G:B.",
	Examples: []string{"1.2 photo.jpg -o brighter.jpg", "1.1:1:0.9 photos/ -o warmer/"},
	Flags:    []cli.Flag{command.OverflowFlag()},
	Prepare:  command.OneStep(parseGain, toneJob),
}

func parseGain(text string) (step picturejob.Step, err error) {
	parts := strings.Split(text, ":")
	if len(parts) != 1 && len(parts) != 3 {
		return step, fmt.Errorf("%q is neither one factor nor three, as in 1.1:1:0.9", text)
	}
	var rgb [3]numeric.Factor
	for i := 0; i < len(rgb) && err == nil; i++ {
		rgb[i], err = parseFactor(parts[i%len(parts)])
	}
	return picturejob.Step{Tone: filters.ChannelGain(rgb[0], rgb[1], rgb[2])}, err
}

func parseFactor(text string) (numeric.Factor, error) {
	value, err := amount.Factor(text)
	if err != nil {
		return numeric.Factor{}, err
	}
	return numeric.NewFactor(min(value, 1<<30)) // more could change no result
}
