package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var levels = &command.Command{
	Name:     "levels",
	Amount:   "LO:HI|auto",
	Summary:  "stretch LO..HI to the full range",
	Details:  "LO and HI are 8-bit levels or shares. 'auto' finds them in each picture, leaving 0.1% at each end.",
	Examples: []string{"16:235 video.png -o full.png", "auto scans/ -o clean/"},
	Prepare:  command.OneStep(picturejob.LevelsKind.Parse, process),
}
