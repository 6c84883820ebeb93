package picturejob

import (
	"fmt"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
)

// GammaKind lifts or sinks the mid tones.
var GammaKind = StepKind{Name: "gamma", Parse: func(text string) (Step, error) {
	value, _, err := amount.Parse(text, "1.4", "")
	if err == nil && value <= 0 {
		err = fmt.Errorf("gamma must be above 0, not %s", text)
	}
	return newTones(filters.Gamma(value)), err
}}
