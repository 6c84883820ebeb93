package picturejob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/amount"
)

// ExposureKind multiplies in linear light, by so many stops.
var ExposureKind = StepKind{Name: "exposure", Parse: func(text string) (Step, error) {
	stops, _, err := amount.Parse(text, "+1 or -0.7ev", "", "ev")
	return newTones(filters.Exposure(stops)), err
}}
