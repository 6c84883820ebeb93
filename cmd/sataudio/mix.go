package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
	"github.com/satkit-go/satkit/numeric"
)

var mix = &command.Command{
	Name:     "mix",
	Shape:    batch.ManyToOne,
	Summary:  "add sounds together, saturating once",
	Details:  "The result is as long as the longest input, at the highest rate and depth. Mono feeds every channel.",
	Examples: []string{"voice.wav music.flac --gains 0dB,-18dB -o show.wav", "intro.wav talk.wav --delays 0,2.5s -o episode.wav"},
	Flags: []cli.Flag{
		command.Value("gains", "a `LIST` with a gain for each input, such as 0dB,-12dB"),
		command.Value("delays", "a `LIST` with a start time for each input, such as 0,2.5s"),
		command.Switch("average", "divide the sum by the number of inputs"),
		overflowFlag,
	},
	Prepare: prepareMix,
}

func prepareMix(call *command.Call) (batch.Job, error) {
	options, err := readOptions(call)
	if err != nil {
		return nil, err
	}
	count, err := call.MixCount()
	gains, delays := slices.Repeat([]float64{1}, count), make([]float64, count)
	command.Flag(call, &err, "gains", &gains, func(text string) ([]float64, error) { return amount.List(text, count, parseMixGain) })
	command.Flag(call, &err, "delays", &delays, func(text string) ([]float64, error) { return amount.List(text, count, amount.Seconds) })
	tracks := make([]soundjob.Track, count)
	for i := 0; i < count && err == nil; i++ {
		tracks[i].Delay = delays[i]
		if call.Bool("average") {
			gains[i] /= float64(count)
		}
		tracks[i].Gain, err = numeric.NewFactor(gains[i])
	}
	return soundjob.Mix(options, tracks), err
}

func parseMixGain(text string) (float64, error) {
	factor, err := amount.Gain(text)
	if err == nil && factor.Float() > filters.MaxMixGain {
		err = fmt.Errorf("%q is over the limit of 60dB in a mix", text)
	}
	return factor.Float(), err
}
