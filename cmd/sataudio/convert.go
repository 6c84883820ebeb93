package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
)

var convert = &command.Command{
	Name:     "convert",
	Summary:  "change format, rate, depth or channels, and nothing else",
	Details:  "The formats are wav, aiff, flac and raw. MP3 is only read, and becomes WAV by default.",
	Examples: []string{"take.wav -o take.flac", "stems/ -o cd/ --rate 44100 --encoding s16 --dither"},
	Prepare:  func(call *command.Call) (batch.Job, error) { return process(call) },
}
