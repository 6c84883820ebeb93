package picturejob

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/satkit-go/satkit/internal/amount"
	"github.com/satkit-go/satkit/numeric"
)

// Size is what to resize an upright picture to: a percentage, or a box.
type Size struct {
	percent       float64
	width, height int // 0 for any
	fills         bool
}

const (
	sizeExamples = "1600, 1600x1200, 1600x, x1200 or 50%"
	// maxSide is more than any format holds, and the product of two fits 64 bits.
	maxSide = math.MaxInt32
)

// ParseSize reads a size, which with fill is a box to cover.
func ParseSize(text string, fill bool) (*Size, error) {
	width, height, isBox := strings.Cut(strings.NewReplacer("px", " ", "×", "x").Replace(strings.ToLower(text)), "x")
	size, err := &Size{fills: fill}, error(nil)
	switch {
	case isBox && strings.TrimSpace(width+height) != "":
		if size.width, err = parseSide(width, text); err == nil {
			size.height, err = parseSide(height, text)
		}
	case strings.Contains(text, "%"):
		if size.percent, _, err = amount.Parse(text, sizeExamples, "%"); err == nil && size.percent <= 0 {
			err = leavesNothing(text)
		}
	case strings.TrimSpace(width) == "":
		err = cannotReadSize(text)
	default:
		size.width, err = parseSide(width, text)
		size.height = size.width
	}
	if err == nil && fill && (!isBox || size.width == 0 || size.height == 0) {
		err = errors.New("--fill needs a box with both sides, such as 1600x1200")
	}
	if err != nil {
		return nil, err
	}
	return size, nil
}

// parseSide gives 0 for a side that is left out.
func parseSide(side, whole string) (int, error) {
	if strings.TrimSpace(side) == "" {
		return 0, nil
	}
	pixels, _, err := amount.Parse(side, "", "")
	switch {
	case err != nil:
		return 0, cannotReadSize(whole)
	case pixels <= 0:
		return 0, leavesNothing(whole)
	case pixels != math.Trunc(pixels) || strings.Contains(side, "."): // 1.000 is a thousand to many
		return 0, fmt.Errorf("%q is not a whole number of pixels; write a share like 50%%", whole)
	case pixels > maxSide:
		return 0, fmt.Errorf("%q is over the limit of %d pixels a side", whole, maxSide)
	}
	return int(pixels), nil
}

func cannotReadSize(text string) error {
	return fmt.Errorf("cannot read %q; write it like %s", text, sizeExamples)
}

func leavesNothing(text string) error {
	return fmt.Errorf("%q would leave no pixels; a size must be above zero", text)
}

// axes says what becomes of the sides of an upright picture.
func (s Size) axes(width, height int) (across, down axis) {
	across, down = scaledAxis(width, width), scaledAxis(height, height)
	// These are the scales that would bring each side to the box's, times width × height.
	byWidth, byHeight := int64(s.width)*int64(height), int64(s.height)*int64(width)
	switch {
	case s.percent > 0:
		return across.scaledBy(s.percent), down.scaledBy(s.percent)
	case s.fills && byWidth >= byHeight:
		return scaledAxis(width, s.width), down.inProportion(s.width, width).croppedTo(s.height)
	case s.fills:
		return across.inProportion(s.height, height).croppedTo(s.width), scaledAxis(height, s.height)
	case s.width > 0 && s.width < width && (s.height == 0 || byWidth <= byHeight):
		return scaledAxis(width, s.width), down.inProportion(s.width, width)
	case s.height > 0 && s.height < height:
		return across.inProportion(s.height, height), scaledAxis(height, s.height)
	}
	return across, down
}

// axis is what a resize does to one side: it scales it, and keeps a stretch of the result.
type axis struct {
	from         int
	scaled, skip int64 // a side that is mostly cropped away may be very long
	to           int
	// isMirrored says that skip counts from the far end, as the upright picture has it.
	isMirrored bool
}

func scaledAxis(from, to int) axis { return axis{from: from, scaled: int64(to), to: to} }

// scaledTo leaves at least one pixel.
func (a axis) scaledTo(length int64) axis {
	a.scaled = max(length, 1)
	a.to = numeric.SaturateCast[int](a.scaled)
	return a
}

func (a axis) scaledBy(percent float64) axis {
	return a.scaledTo(numeric.SaturateFloat[int64](math.Round(float64(a.from) * percent / 100)))
}

// inProportion scales by after ÷ before, rounded to nearest.
func (a axis) inProportion(after, before int) axis {
	return a.scaledTo((int64(a.from)*int64(after) + int64(before)/2) / int64(before))
}

// croppedTo keeps the middle. An odd pixel goes from the far end.
func (a axis) croppedTo(length int) axis {
	a.skip, a.to = (a.scaled-int64(length))/2, length
	return a
}

func (a axis) crops() bool   { return a.scaled != int64(a.to) }
func (a axis) changes() bool { return a.from != a.to || a.crops() }

// reduction is how many pixels become one.
func (a axis) reduction() float64 { return float64(a.from) / float64(a.scaled) }
