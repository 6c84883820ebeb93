package main

import (
	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/command"
)

var convert = &command.Command{
	Name:     "convert",
	Summary:  "change format, rate, depth or channels, and nothing else",
	Details:  "The formats are wav, aiff, flac and raw, and with ffmpeg mp3, m4a, ogg and opus. It also reads aac, wma, wv, caf, w64 and the sound of a video.\nMP3, and what is not written, becomes WAV by default; --format same keeps MP3.",
	Examples: []string{"take.wav -o take.flac", "stems/ -o cd/ --rate 44100 --encoding s16 --dither", "talk.m4a -o talk.mp3 --bitrate 128k"},
	Prepare:  func(call *command.Call) (batch.Job, error) { return process(call) },
}
