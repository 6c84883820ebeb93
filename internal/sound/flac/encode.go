package flac

import (
	"math/bits"
	"slices"
)

// frameEncoder holds one worker's scratch space.
type frameEncoder struct {
	rate, depth, channels int
	bitWriter
	subframes       []subframe // each channel, and for stereo then mid and side
	window, tapered []float64
}

// encode appends one frame of interleaved samples.
func (e *frameEncoder) encode(samples []int32, number int64) {
	count := len(samples) / e.channels
	if len(e.window) != count {
		e.window = taper(count)
		e.tapered = make([]float64, count+unrolled)
		e.subframes = make([]subframe, e.channels+2)
	}
	// A subframe is never chosen if its estimate passes verbatim, and is at most a bit a sample over that.
	e.data = slices.Grow(e.data[:e.end], len(samples)*(e.depth+3)/8+256*e.channels)
	e.data = e.data[:cap(e.data)]
	var found [2]lags
	for c := range e.channels {
		plane := e.subframes[c].reset(count, e.depth)
		for i := range plane {
			plane[i] = int64(samples[i*e.channels+c])
		}
		found[c%2] = correlate(plane, e.window, e.tapered)
		e.subframes[c].fit(found[c%2])
	}
	coding, chosen := e.channels-1, []int{0, 1, 2, 3, 4, 5, 6, 7}[:e.channels]
	if e.channels == 2 {
		coding, chosen = e.chooseStereo(found)
	}
	start := e.end
	e.putHeader(count, coding, number)
	for _, c := range chosen {
		e.subframes[c].write(&e.bitWriter)
	}
	e.put(0, int(-e.count&7))
	e.put(uint64(crc16(e.data[start:e.end])), 16)
}

func (e *frameEncoder) chooseStereo(found [2]lags) (coding int, chosen []int) {
	left, right := e.subframes[0].samples, e.subframes[1].samples
	mid := e.subframes[2].reset(len(left), e.depth)
	side := e.subframes[3].reset(len(left), e.depth+1)
	for i := range left {
		mid[i], side[i] = (left[i]+right[i])>>1, left[i]-right[i]
	}
	// The parallelogram law gives the mid's correlation from the other three,
	// but for the noise of its rounding.
	ofSide, ofMid := correlate(side, e.window, e.tapered), lags{}
	for lag := range ofMid {
		ofMid[lag] = float64((found[0][lag]+found[1][lag])/2) - float64(ofSide[lag]/4)
	}
	ofMid[0] += float64(min(ofSide[0], float64(len(left))) / 24)
	e.subframes[2].fit(ofMid)
	e.subframes[3].fit(ofSide)
	var costs [4]float64
	doubtful := slices.ContainsFunc(e.subframes, func(s subframe) bool { return s.isDoubtful() })
	for c := range costs {
		costs[c] = e.subframes[c].linear.bits
		if doubtful {
			costs[c] = float64(e.subframes[c].choose())
		}
	}
	coding, chosen = 1, []int{0, 1}
	for i, pair := range [][]int{{0, 3}, {3, 1}, {2, 3}} {
		if costs[pair[0]]+costs[pair[1]] < costs[chosen[0]]+costs[chosen[1]] {
			coding, chosen = leftSide+i, pair
		}
	}
	return coding, chosen
}

func (e *frameEncoder) putHeader(count, coding int, number int64) {
	start, sizeCode, rateCode := e.end, 7, slices.Index(rateCodes[:], e.rate)
	if count == blockFrames {
		sizeCode = bits.Len(blockFrames) - 1
	}
	rate := e.rate
	switch {
	case rateCode > 0:
	case rate < 1<<16:
		rateCode = 13
	case rate%10 == 0 && rate < 10<<16:
		rateCode, rate = 14, rate/10
	default:
		rateCode = 0
	}
	e.put(uint64(0xFFF8<<16|sizeCode<<12|rateCode<<8|coding<<4|slices.Index(depthCodes[:], e.depth)<<1), 32)
	if extra := (bits.Len64(uint64(number)) - 2) / 5; number < 0x80 {
		e.put(uint64(number), 8)
	} else {
		for e.put(0xFF80>>extra|uint64(number)>>(6*extra), 8); extra > 0; extra-- {
			e.put(0x80|uint64(number)>>(6*extra-6)&0x3F, 8)
		}
	}
	if sizeCode == 7 {
		e.put(uint64(count-1), 16)
	}
	if rateCode >= 13 {
		e.put(uint64(rate), 16)
	}
	e.put(uint64(crc8(e.data[start:e.end])), 8)
}
