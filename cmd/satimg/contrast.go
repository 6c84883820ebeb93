package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var contrast = &command.Command{
	Name:     "contrast",
	Amount:   "F",
	Summary:  "multiply each sample's distance from mid grey by F",
	Details:  "F above 1 raises contrast, and under 1 lowers it.",
	Examples: []string{"1.3 flat.jpg -o crisp.jpg"},
	Prepare:  command.OneStep(picturejob.ContrastKind.Parse, process),
}
