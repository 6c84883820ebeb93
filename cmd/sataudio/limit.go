package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var limit = &command.Command{
	Name:     "limit",
	Amount:   "C",
	Summary:  "turn peaks down so that no sample passes C",
	Details:  "The limiter looks 5 ms ahead and recovers within 100 ms. The length stays the same.",
	Examples: []string{"-3dB drums.wav -o tamed.wav"},
	Prepare:  command.OneStep(soundjob.LimitKind.Parse, process),
}
