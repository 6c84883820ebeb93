package main

import (
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var apply = &command.Command{
	Name:     "apply",
	Amount:   "STEPS",
	Summary:  "run several steps in one pass",
	Details:  "Steps are gain, limit, fade-in and fade-out, separated by commas. Each one saturates.",
	Examples: []string{"'limit -6dB, gain 5dB, fade-out 2s' take.wav -o master.wav"},
	Prepare: command.ManySteps(map[string]func(string) (soundjob.Step, error){
		"gain": parseGain, "limit": parseLimit, "fade-in": parseFadeIn, "fade-out": parseFadeOut,
	}, process),
}
