// Package amount reads numbers with units as people type them: in any letter case,
// with a space before the unit, or with a typographic minus.
package amount

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "‐", "-", "‑", "-", "×", "x", "\u00a0", " ", "\u202f", " ", "\u2009", " ")
	shape      = regexp.MustCompile(`^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([a-z%]*(?: [a-z]+)?)$`)
	comma      = regexp.MustCompile(`\d,\d`)
	clock      = regexp.MustCompile(`^(?:(\d+):)?(\d+):([0-5]?\d(?:\.\d+)?)$`)
)

func tidy(text string) string { return strings.ToLower(strings.TrimSpace(typography.Replace(text))) }

// Parse returns a number and its unit, which is one of units, in lower case; ""
// among them allows a bare number. The error offers the examples.
func Parse(text, examples string, units ...string) (value float64, unit string, err error) {
	match := shape.FindStringSubmatch(tidy(text))
	if match != nil && slices.Contains(units, match[2]) {
		if value, err := strconv.ParseFloat(match[1], 64); err == nil {
			return value, match[2], nil
		}
	}
	if comma.MatchString(text) {
		return 0, "", fmt.Errorf("%q has a decimal comma; write %s", text, strings.ReplaceAll(text, ",", "."))
	}
	return 0, "", fmt.Errorf("cannot read %q; write it like %s", text, examples)
}

// Factor reads 1.5, 1.5x or 150%, and refuses what is negative.
func Factor(text string) (float64, error) {
	value, unit, err := Parse(text, "1.5, 1.5x or 150%", "", "x", "%")
	if err == nil && value < 0 {
		return 0, fmt.Errorf("%q is negative, which a factor cannot be", text)
	}
	if unit == "%" {
		value /= 100
	}
	return value, err
}

// Seconds reads 0.5s, 250ms, 1:30 or a bare number of seconds.
func Seconds(text string) (float64, error) {
	value, unit, err := Parse(text, "0.5s, 250ms or 1:30", "", "s", "ms", "min")
	value *= map[string]float64{"": 1, "s": 1, "ms": 0.001, "min": 60}[unit]
	if match := clock.FindStringSubmatch(tidy(text)); match != nil {
		for _, field := range match[1:] {
			part, _ := strconv.ParseFloat(field, 64) // missing hours are 0
			value, err = value*60+part, nil
		}
	}
	if err == nil && (value < 0 || value > 1e9) {
		return 0, fmt.Errorf("%q is not a length of time from 0 to 30 years", text)
	}
	return value, err
}

// Whole reads a decimal whole number from least to greatest.
func Whole(text string, least, greatest int64) (int64, error) {
	value, _, err := Parse(text, "", "")
	if err != nil || value != math.Trunc(value) || value < float64(least) || value > float64(greatest) {
		return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, greatest)
	}
	return int64(value), nil
}

// List reads a comma-separated list with one item for each of count inputs.
func List[T any](text string, count int, parse func(string) (T, error)) ([]T, error) {
	items := strings.Split(text, ",")
	if len(items) != count {
		return nil, fmt.Errorf("%q has %d values for %d inputs; a comma always separates, so write decimals with a point", text, len(items), count)
	}
	values := make([]T, count)
	for i, item := range items {
		var err error
		if values[i], err = parse(item); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Steps reads "name amount, name amount" with the parser that each name has.
func Steps[T any](text string, parsers map[string]func(string) (T, error)) ([]T, error) {
	var steps []T
	for step := range strings.SplitSeq(text, ",") {
		name, rest, _ := strings.Cut(strings.Join(strings.Fields(step), " "), " ")
		parse, known := parsers[strings.ToLower(name)]
		switch {
		case !known && comma.MatchString(text):
			return nil, decimalComma(text)
		case !known:
			var names []string
			for name := range parsers {
				names = append(names, name)
			}
			slices.Sort(names)
			return nil, fmt.Errorf("%q is not a step; the steps are %s", name, strings.Join(names, ", "))
		}
		parsed, err := parse(rest)
		if err != nil && comma.MatchString(text) {
			return nil, decimalComma(text)
		}
		if err != nil {
			return nil, fmt.Errorf("step %s: %w", name, err)
		}
		steps = append(steps, parsed)
	}
	return steps, nil
}

func decimalComma(text string) error {
	return fmt.Errorf("%q seems to have a decimal comma; a comma always separates steps, so write decimals with a point", text)
}
