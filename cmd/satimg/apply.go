package main

import (
	"strings"

	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var apply = &command.Command{
	Name:     "apply",
	Amount:   "STEPS",
	Summary:  "run several steps in one pass",
	Details:  "Steps are " + stepNames() + ", separated by commas. Each one saturates.",
	Examples: []string{"'gain 1.2, gamma 1.1' scans/ -o web/ --format webp"},
	Prepare:  command.ManySteps(stepParsers(), process),
}

func stepParsers() map[string]func(string) (picturejob.Step, error) {
	parsers := map[string]func(string) (picturejob.Step, error){}
	for _, kind := range picturejob.StepKinds {
		parsers[kind.Name] = kind.Parse
	}
	return parsers
}

func stepNames() string {
	var names []string
	for _, kind := range picturejob.StepKinds {
		names = append(names, kind.Name)
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
