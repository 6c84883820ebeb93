package main

import (
	"fmt"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var gamma = &command.Command{
	Name:     "gamma",
	Amount:   "G",
	Summary:  "lift or sink the mid tones, keeping black and white",
	Details:  "Each sample becomes max * (v/max)^(1/G), so G above 1 brightens. It never clips.",
	Examples: []string{"1.4 dark.jpg -o lifted.jpg"},
	Prepare:  command.OneStep(parseGamma, toneJob),
}

func parseGamma(text string) (picturejob.Step, error) {
	value, _, err := amount.Parse(text, "1.4", "")
	if err == nil && value <= 0 {
		err = fmt.Errorf("gamma must be above 0, not %s", text)
	}
	return picturejob.Step{Tone: filters.Gamma(value)}, err
}
