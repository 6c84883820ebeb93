package main

import (
	"strings"

	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var apply = &command.Command{
	Name:     "apply",
	Amount:   "STEPS",
	Summary:  "run several steps in one pass",
	Details:  "Steps are " + stepNames() + ", separated by commas. Each one saturates.",
	Examples: []string{"'limit -6dB, gain 5dB, fade-out 2s' take.wav -o master.wav"},
	Prepare:  command.ManySteps(stepParsers(), process),
}

func stepParsers() map[string]func(string) (soundjob.Step, error) {
	parsers := map[string]func(string) (soundjob.Step, error){}
	for _, kind := range soundjob.StepKinds {
		if kind.Parse != nil {
			parsers[kind.Name] = kind.Parse
		}
	}
	return parsers
}

func stepNames() string {
	var names []string
	for _, kind := range soundjob.StepKinds {
		if kind.Parse != nil {
			names = append(names, kind.Name)
		}
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
