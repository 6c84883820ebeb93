package layer3

import "math"

// joinStereo turns mid and side, or one channel and its positions, into left and right
// (section 2.4.3.4.9).
func joinStereo(h Header, second *granule, left, right *channel) {
	switch {
	case h.isIntensity():
		joinByBand(h, second, left, right)
	case h.isMidSide():
		midSide(&left.lines, &right.lines)
	default:
		return
	}
	left.used = max(left.used, right.used)
	right.used = left.used
}

func sumAndDifference(mid, side float32) (left, right float32) {
	const scale = math.Sqrt2 / 2
	return (mid + side) * scale, (mid - side) * scale
}

func joinByBand(h Header, second *granule, left, right *channel) {
	l := h.layout(second.shape())
	firstSilent := silentFrom(l, &right.lines)
	windows := 1
	if second.block == shortBlocks {
		windows = 3
	}
	for i, band := range l.bands {
		source := i
		if i >= len(l.bands)-windows { // the last band has no position of its own
			source -= windows
		}
		toLeft, toRight, isPlaced := intensityShares(h, second, &right.factors, source)
		isPlaced = isPlaced && i >= firstSilent[band.window]
		for _, at := range l.place[band.start:band.end] {
			a, b := &left.lines[at], &right.lines[at]
			if isPlaced {
				*a, *b = *a*toLeft, *a*toRight
			} else if h.isMidSide() {
				*a, *b = sumAndDifference(*a, *b)
			}
		}
	}
}

// silentFrom gives, for each window, the band from which on it has only zeros.
func silentFrom(l *layout, lines *spectrum) (first [4]int) {
	for i, band := range l.bands {
		for _, at := range l.place[band.start:band.end] {
			if lines[at] != 0 {
				first[band.window], first[longWindow] = i+1, i+1
			}
		}
	}
	return first
}

// mpeg1Shares is t ÷ (1 + t), where t is the tangent of position × 15°.
var mpeg1Shares = [7]float32{0, 0.2113248654051871, 0.3660254037844386, 0.5, 0.6339745962155614, 0.7886751345948129, 1}

// intensityShares reads a scale factor of the right channel as a position.
func intensityShares(h Header, g *granule, factors *scaleFactors, band int) (left, right float32, isPlaced bool) {
	position := int(factors.values[band])
	if h.isMPEG1() {
		if position >= len(mpeg1Shares) {
			return 0, 0, false
		}
		return mpeg1Shares[position], mpeg1Shares[len(mpeg1Shares)-1-position], true
	}
	isPlaced = position == 0 || position != int(factors.greatest[band])
	intensityScale := g.compress & 1
	lower := quarterPower(-((position + 1) / 2 << intensityScale))
	if position%2 == 1 {
		return lower, 1, isPlaced
	}
	return 1, lower, isPlaced
}
