package picturejob

import (
	"errors"
	"fmt"
	"strings"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/picture"
)

// LevelsKind stretches a range, which is given or found in each picture, to the full one.
var LevelsKind = StepKind{Name: "levels", Parse: func(text string) (Step, error) {
	if strings.EqualFold(strings.TrimSpace(text), "auto") {
		return autoLevels{}, nil
	}
	lowText, highText, hasColon := strings.Cut(text, ":")
	if !hasColon {
		return nil, fmt.Errorf("cannot read %q; write it like 16:235, 5%%:95%% or auto", text)
	}
	low, err := ParseLevel(lowText)
	if err != nil {
		return nil, err
	}
	high, err := ParseLevel(highText)
	if err == nil && (low < 0 || low >= high || high > 255) {
		err = fmt.Errorf("in %q, LO must be under HI, and both from 0 to 255 or 0%% to 100%%", text)
	}
	return newTones(filters.Levels(low, high)), err
}}

// autoLevels lets one sample in outliersOneIn clip at each end.
type autoLevels struct{}

const outliersOneIn = 1000

func (autoLevels) stage() stage { return stageTone }

func (autoLevels) change() picture.Change { return picture.Change{Levels: true} }

func (autoLevels) wrap(*pass, picture.Reader) (picture.Reader, error) {
	return nil, errors.New("internal error: automatic levels have not measured the picture")
}

func (autoLevels) settle(p *pass, before picture.Reader) (Step, error) {
	counts := &histogram{visibleOnly: true}
	var err error
	if animation, isFirstStep := before.(*composer); isFirstStep {
		err = counts.addAnimation(animation)
	} else {
		err = counts.addFrames(p, before)
	}
	if err != nil {
		return nil, err
	}
	low, high := counts.bounds(outliersOneIn)
	if low >= high {
		p.env.Warn("the picture is all one level, so automatic levels leave it alone")
	}
	return newTones(filters.Levels(float64(low)/stepsPerLevel, float64(high)/stepsPerLevel)), nil
}
