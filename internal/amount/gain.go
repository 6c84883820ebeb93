package amount

import (
	"fmt"
	"math"
	"strings"

	"github.com/satkit-go/satkit/numeric"
)

// Gain reads -6dB, 2x or 50%. It refuses a bare number, which SoX reads as dB
// and ffmpeg as a factor.
func Gain(text string) (factor numeric.Factor, err error) {
	value, unit, err := Parse(text, "-6dB, 2x or 50%", "db", "dbfs", "dbtp", "x", "%", "")
	switch {
	case err != nil:
		return factor, err
	case unit == "":
		return factor, fmt.Errorf("%q needs a unit: write %gdB for decibels, or %gx for a factor", text, value, math.Abs(value))
	case strings.HasPrefix(unit, "db"):
		factor, err = numeric.Decibels(value)
	default:
		if value, err = Factor(text); err != nil {
			return factor, err
		}
		factor, err = numeric.NewFactor(value)
	}
	if err != nil {
		err = fmt.Errorf("%q is over the limit of 186dB", text)
	}
	return factor, err
}
