package main

import (
	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var gain = &command.Command{
	Name:     "gain",
	Amount:   "F",
	Summary:  "multiply every colour sample by F",
	Details:  "F is 1.5, 1.5x or 150%, or one factor each for R:G:B.",
	Examples: []string{"1.2 photo.jpg -o brighter.jpg", "1.1:1:0.9 photos/ -o warmer/"},
	Flags:    []cli.Flag{overflowFlag},
	Prepare:  command.OneStep(picturejob.GainKind.Parse, process),
}
