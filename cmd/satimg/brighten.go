package main

import (
	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var brighten = &command.Command{
	Name:     "brighten",
	Amount:   "N",
	Summary:  "add N to every colour sample",
	Details:  "N counts 8-bit levels, or is a share of full scale. A negative N darkens.",
	Examples: []string{"40 photo.jpg -o bright.jpg", "-10% photos/ -o darker/"},
	Flags:    []cli.Flag{command.OverflowFlag()},
	Prepare:  command.OneStep(parseBrighten, toneJob),
}

func parseBrighten(text string) (picturejob.Step, error) {
	levels, err := parseLevel(text)
	return picturejob.Step{Tone: filters.Brighten(levels)}, err
}

// parseLevel gives 8-bit levels.
func parseLevel(text string) (float64, error) {
	value, unit, err := amount.Parse(text, "40 or 15%", "", "%")
	if unit == "%" {
		value = value * 255 / 100
	}
	return value, err
}
