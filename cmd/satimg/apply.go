package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var apply = &command.Command{
	Name:     "apply",
	Amount:   "STEPS",
	Summary:  "run several steps in one pass",
	Details:  "Steps are brighten, gain, contrast, gamma, exposure and levels, separated by commas. Each one saturates.",
	Examples: []string{"'gain 1.2, gamma 1.1' scans/ -o web/ --format webp"},
	Prepare: command.ManySteps(map[string]func(string) (picturejob.Step, error){
		"brighten": parseBrighten, "gain": parseGain, "contrast": parseContrast,
		"gamma": parseGamma, "exposure": parseExposure, "levels": parseLevels,
	}, toneJob),
}
