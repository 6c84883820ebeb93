package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/sound/raw"
	"github.com/satkit-go/satkit/internal/soundjob"
)

var writeFlags = []cli.Flag{
	command.Value("encoding", "`SAMPLES`: u8, s16, s24, s32, f32 or f64"),
	command.Value("rate", "resample to `HZ`, such as 48000 or 44.1k"),
	command.Value("channels", "mix down or up to `N` channels"),
	command.Conditional(command.Value("bitrate", "`BITS` a second of lossy sound, such as 128k; default: the source's own in its coding, else transparent"), "sound that is encoded with loss"),
	command.Switch("remove-dc", "take away each channel's constant offset, before the steps"),
	command.Conditional(command.Switch("dither", "add triangular noise before the last rounding"), "samples that are rounded to u8, s16 or s24"),
}

var overflowFlag = command.Conditional(command.OverflowFlag(), "results that can pass the range of an integer encoding")

var losslessFlag = command.Conditional(command.Switch("lossless", "change an MP3's gain without encoding it again, in steps of 1.5 dB"), "inputs in a lossy coding")

var readFlags = []cli.Flag{
	command.Value("raw", "the inputs have no header, and are `ENCODING:RATE:CHANNELS`, such as s16le:44100:2"),
}

func readOptions(call *command.Call) (o soundjob.Options, err error) {
	o.Strip, o.Dither = call.Bool("strip"), call.Bool("dither")
	o.RemoveDC, o.Lossless = call.Bool("remove-dc"), call.Bool("lossless")
	if o.RemoveDC {
		call.Options.Passes++
	}
	if o.Lossless {
		call.Options.Formats.Default, call.Options.Formats.Keeps = formats.LosslessDefault, formats.StaysLossless
	}
	o.Wraps, err = call.Wraps()
	var names []string
	for _, encoding := range sound.Encodings {
		names = append(names, encoding.String())
	}
	command.Flag(call, &err, "encoding", &o.Encoding, command.OneOf(names, sound.Encodings...))
	command.Flag(call, &err, "rate", &o.Rate, parseRate)
	command.Flag(call, &err, "bitrate", &o.BitRate, parseBitRate)
	command.Flag(call, &err, "channels", &o.Channels, parseChannels)
	command.Flag(call, &err, "raw", &o.Raw, raw.Described)
	if o.Raw != nil {
		call.Options.Formats.Reads = func(extension string) bool { return slices.Contains(raw.Format.Extensions, extension) }
	}
	return o, err
}

func parseRate(text string) (int, error) {
	rate, unit, err := amount.Parse(text, "48000 or 44.1k", "", "hz", "k", "khz")
	if strings.HasPrefix(unit, "k") {
		rate = math.Round(rate*1e6) / 1e3
	}
	if err == nil && (rate != math.Trunc(rate) || rate < 1 || rate > sound.MaxRate) {
		err = fmt.Errorf("%q is not a whole number from 1 to the limit of 3,072,000 Hz", text)
	}
	return int(rate), err
}

// parseBitRate takes a bare number under 1,000 for thousands, as encoders' own programs do.
func parseBitRate(text string) (int, error) {
	const least, most = 6_000, 10_000_000
	rate, unit, err := amount.Parse(text, "128k", "", "k", "kbps", "kb/s", "kbit/s")
	if unit != "" || rate < 1000 {
		rate *= 1000
	}
	if err == nil && (rate < least || rate > most) {
		err = fmt.Errorf("%q is not from 6k to 10000k", text)
	}
	return int(math.Round(rate)), err
}

func parseChannels(text string) (int, error) {
	if named := slices.Index([]string{"mono", "stereo"}, strings.ToLower(text)); named >= 0 {
		return named + 1, nil
	}
	return command.Whole(1, sound.MaxChannels)(text)
}

// process runs steps with the call's flags.
func process(call *command.Call, steps ...soundjob.Step) (batch.Job, error) {
	options, err := readOptions(call)
	return soundjob.Process(options, steps...), err
}
