package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var gamma = &command.Command{
	Name:     "gamma",
	Amount:   "G",
	Summary:  "lift or sink the mid tones, keeping black and white",
	Details:  "Each sample becomes max * (v/max)^(1/G), so G above 1 brightens. It never clips.",
	Examples: []string{"1.4 dark.jpg -o lifted.jpg"},
	Prepare:  command.OneStep(picturejob.GammaKind.Parse, process),
}
