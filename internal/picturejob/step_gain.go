package picturejob

import (
	"fmt"
	"strings"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/numeric"
)

// GainKind multiplies by one factor, or by one each for red, green and blue.
var GainKind = StepKind{Name: "gain", Parse: func(text string) (_ Step, err error) {
	parts := strings.Split(text, ":")
	if len(parts) == 1 {
		parts = []string{text, text, text}
	}
	var rgb [3]numeric.Factor
	if len(parts) != len(rgb) {
		return nil, fmt.Errorf("%q is neither one factor nor three, as in 1.1:1:0.9", text)
	}
	for i, part := range parts {
		if rgb[i], err = parseFactor(part); err != nil {
			return nil, err
		}
	}
	return newTones(filters.ChannelGain(rgb[0], rgb[1], rgb[2])), nil
}}

func parseFactor(text string) (numeric.Factor, error) {
	value, err := amount.Factor(text)
	if err != nil {
		return numeric.Factor{}, err
	}
	return numeric.NewFactor(min(value, 1<<30)) // more could change no result
}
