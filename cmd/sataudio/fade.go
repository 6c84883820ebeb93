package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var fade = &command.Command{
	Name:     "fade",
	Summary:  "fade in, out or both",
	Details:  "Fades are straight lines. A fade-out ends on zero, and is shortened to fit the file.",
	Examples: []string{"--in 0.5s --out 2s song.wav -o faded.wav"},
	Flags: []cli.Flag{
		command.Value("in", "fade in over `TIME`: 0.5s, 250ms or 1:30"),
		command.Value("out", "fade out over `TIME`"),
	},
	Prepare: prepareFade,
}

func prepareFade(call *command.Call) (_ batch.Job, err error) {
	var in, out soundjob.Step
	command.Flag(call, &err, "in", &in, soundjob.FadeInKind.Parse)
	command.Flag(call, &err, "out", &out, soundjob.FadeOutKind.Parse)
	switch {
	case err != nil:
		return nil, err
	case in == nil && out == nil:
		return nil, errors.New("fade needs --in TIME, --out TIME or both")
	case in == nil:
		return process(call, out)
	case out == nil:
		return process(call, in)
	}
	return process(call, in, out)
}
