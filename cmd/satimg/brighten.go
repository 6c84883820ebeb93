package main

import (
	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var brighten = &command.Command{
	Name:     "brighten",
	Amount:   "N",
	Summary:  "add N to every colour sample",
	Details:  "N counts 8-bit levels, or is a share of full scale. A negative N darkens.",
	Examples: []string{"40 photo.jpg -o bright.jpg", "-10% photos/ -o darker/"},
	Flags:    []cli.Flag{overflowFlag},
	Prepare:  command.OneStep(picturejob.BrightenKind.Parse, process),
}
