package picturejob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
)

// BrightenKind adds to every colour sample.
var BrightenKind = StepKind{Name: "brighten", Parse: func(text string) (Step, error) {
	levels, err := ParseLevel(text)
	return newTones(filters.Brighten(levels)), err
}}

// ParseLevel reads 8-bit levels, or a share of full scale.
func ParseLevel(text string) (float64, error) {
	value, unit, err := amount.Parse(text, "40 or 15%", "", "%")
	if unit == "%" {
		value = value * 255 / 100
	}
	return value, err
}
