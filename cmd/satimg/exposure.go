package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var exposure = &command.Command{
	Name:     "exposure",
	Amount:   "EV",
	Summary:  "change the exposure by EV stops",
	Details:  "It multiplies by 2^EV in linear light, through the sRGB curve.",
	Examples: []string{"+1 dusk.jpg -o day.jpg", "-0.7ev snow/ -o fixed/"},
	Prepare:  command.OneStep(picturejob.ExposureKind.Parse, process),
}
