package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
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
	Prepare: func(call *command.Call) (_ batch.Job, err error) {
		var steps []soundjob.Step
		for i, name := range []string{"in", "out"} {
			var step soundjob.Step
			command.Flag(call, &err, name, &step, [...]func(string) (soundjob.Step, error){parseFadeIn, parseFadeOut}[i])
			if call.IsSet(name) {
				steps = append(steps, step)
			}
		}
		if err == nil && steps == nil {
			err = errors.New("fade needs --in TIME, --out TIME or both")
		}
		if err != nil {
			return nil, err
		}
		return process(call, steps...)
	},
}

func parseFadeIn(text string) (soundjob.Step, error) {
	seconds, err := amount.Seconds(text)
	return soundjob.FadeIn(seconds), err
}

func parseFadeOut(text string) (soundjob.Step, error) {
	seconds, err := amount.Seconds(text)
	return soundjob.FadeOut(seconds), err
}
