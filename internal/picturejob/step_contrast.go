package picturejob

import "github.com/satkit-go/satkit/filters"

// ContrastKind multiplies each sample's distance from mid grey.
var ContrastKind = StepKind{Name: "contrast", Parse: func(text string) (Step, error) {
	factor, err := parseFactor(text)
	return newTones(filters.Contrast(factor)), err
}}
