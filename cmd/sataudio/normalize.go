package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var normalize = &command.Command{
	Name:     "normalize",
	Amount:   "T",
	Summary:  "bring each input to a peak, a loudness or an RMS level",
	Details:  "T is a sample peak such as -1dB, a loudness such as -16LUFS, or an RMS level such as -20dBRMS. The last two are kept under the ceiling by limiting.",
	Examples: []string{"-1dB take.wav -o full.wav", "-16LUFS episodes/ -o published/ --format flac"},
	Flags: []cli.Flag{
		command.Value("ceiling", "the highest true `PEAK` for a loudness or an RMS level; default: -1dB"),
		command.Conditional(command.Switch("no-limit", "stop at the gain that the ceiling allows"), "a loudness or an RMS level"),
		command.Value("max-gain", "raise by no more than `GAIN`, such as 12dB"),
		losslessFlag,
		command.Switch("album", "give all inputs one gain"),
	},
	Prepare: prepareNormalize,
}

func prepareNormalize(call *command.Call) (batch.Job, error) {
	target, err := parseTarget(call.Amount)
	command.Flag(call, &err, "ceiling", &target.Ceiling, parseCeiling)
	command.Flag(call, &err, "max-gain", &target.MaxGain, parseMaxGain)
	target.NoLimit = call.Bool("no-limit")
	if err == nil && call.IsSet("ceiling") && target.Scale == soundjob.SamplePeak {
		err = errors.New("--ceiling is for a loudness, such as -16LUFS; a peak target is its own ceiling")
	}
	if err == nil && call.Bool("album") && call.Options.InPlace && call.Options.Shards > 0 {
		err = errors.New("--album cannot be used --in-place with --shard, since each shard would measure what the others have changed; give -o")
	}
	if err != nil {
		return nil, err
	}
	options, err := readOptions(call)
	if err != nil {
		return nil, err
	}
	if !call.Bool("album") {
		call.Options.Passes++
	}
	plan, err := call.Plan()
	if err != nil || !call.Bool("album") || plan.InputCount() == 1 {
		return soundjob.Normalize(options, target), err
	}
	return soundjob.NormalizeAlbum(options, target, plan)
}

func parseTarget(text string) (soundjob.Target, error) {
	level, unit, err := amount.Parse(text, "-1dB for a peak, -16LUFS for a loudness, or -20dBRMS", "db", "dbfs", "lufs", "lkfs", "dbrms", "db rms", "rms")
	target := soundjob.Target{Level: level, Ceiling: -1}
	if strings.HasPrefix(unit, "l") {
		target.Scale = soundjob.Loudness
	} else if strings.HasSuffix(unit, "rms") {
		target.Scale = soundjob.RMS
	}
	if err == nil && (level > 0 || level < -144 || target.Scale == soundjob.Loudness && level <= -70) {
		err = fmt.Errorf("%q is out of range: a peak or an RMS level is from -144dB to 0dB, and a loudness from above -70LUFS to 0LUFS", text)
	}
	return target, err
}

func parseMaxGain(text string) (*float64, error) {
	dB, _, err := amount.Parse(text, "12dB", "db")
	if err == nil && (dB < 0 || dB > 180) {
		err = fmt.Errorf("%q is not from 0dB to 180dB", text)
	}
	return &dB, err
}

func parseCeiling(text string) (float64, error) {
	level, _, err := amount.Parse(text, "-1dB", "db", "dbtp", "dbfs")
	if err == nil && (level > 0 || level < -70) {
		err = fmt.Errorf("%q is not from -70dB to 0dB", text)
	}
	return level, err
}
