package main

import (
	"fmt"
	"strings"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/command"
	"github.com/satkit-go/satkit/internal/picturejob"
)

var levels = &command.Command{
	Name:     "levels",
	Amount:   "LO:HI|auto",
	Summary:  "stretch LO..HI to the full range",
	Details:  "LO and HI are 8-bit levels or shares. 'auto' finds them in each picture, leaving 0.1% at each end.",
	Examples: []string{"16:235 video.png -o full.png", "auto scans/ -o clean/"},
	Prepare:  command.OneStep(parseLevels, toneJob),
}

func parseLevels(text string) (picturejob.Step, error) {
	if strings.EqualFold(strings.TrimSpace(text), "auto") {
		return picturejob.Step{AutoLevels: true}, nil
	}
	lowText, highText, hasColon := strings.Cut(text, ":")
	if !hasColon {
		return picturejob.Step{}, fmt.Errorf("cannot read %q; write it like 16:235, 5%%:95%% or auto", text)
	}
	low, err := parseLevel(lowText)
	if err != nil {
		return picturejob.Step{}, err
	}
	high, err := parseLevel(highText)
	if err == nil && (low < 0 || low >= high || high > 255) {
		err = fmt.Errorf("in %q, LO must be under HI, and both from 0 to 255 or 0%% to 100%%", text)
	}
	return picturejob.Step{Tone: filters.Levels(low, high)}, err
}
