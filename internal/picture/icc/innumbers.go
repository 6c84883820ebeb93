package icc

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/satkit-go/satkit/internal/picture"
)

// InNumbers states a profile that is one tone curve and, unless it is grey, three primaries.
// Their white is that of the connection space. The curve leads from 0..1 to linear light.
func InNumbers(profile []byte) (points picture.Chromaticities, curve func(float64) float64, ok bool) {
	if findTag(profile, "A2B0") != nil { // a table, which overrules the rest
		return points, nil, false
	}
	if SpaceOf(profile) == Gray {
		curve = curveOfTag(findTag(profile, "kTRC"))
		return points, curve, curve != nil
	}
	var white vector
	green := findTag(profile, "gTRC")
	for i, channel := range []string{"r", "g", "b"} {
		colour := fixedNumbers(findTag(profile, channel+"XYZ"), 8)
		if len(colour) < len(white) || !bytes.Equal(findTag(profile, channel+"TRC"), green) {
			return points, nil, false
		}
		points[1+i] = vector(colour).chromaticity()
		white = vector{white[0] + colour[0], white[1] + colour[1], white[2] + colour[2]}
	}
	points[0], curve = white.chromaticity(), curveOfTag(green)
	ok = curve != nil
	for _, point := range points {
		ok = ok && math.Abs(point[0]) < 2 && math.Abs(point[1]) < 2 // which what came of dividing by zero is not
	}
	return points, curve, ok
}

func (v vector) chromaticity() [2]float64 {
	total := v[0] + v[1] + v[2]
	return [2]float64{v[0] / total, v[1] / total}
}

// fixedNumbers undoes appendFixed, from an offset on and for as many as a curve has.
func fixedNumbers(tag []byte, at int) (values []float64) {
	const most = 7
	for ; at+4 <= len(tag) && len(values) < most; at += 4 {
		values = append(values, float64(int32(binary.BigEndian.Uint32(tag[at:])))/(1<<16))
	}
	return values
}

// curveOfTag follows sections 10.5 and 10.16. It is nil for a curve that it does not know.
func curveOfTag(tag []byte) func(float64) float64 {
	const valuesAt = 12
	if len(tag) < valuesAt {
		return nil
	}
	plainPower := func(exponent float64) func(float64) float64 {
		return func(x float64) float64 { return math.Pow(x, exponent) }
	}
	if string(tag[:4]) == "para" {
		const withToe, withToeAndOffsets = 3, 4
		kind, p := binary.BigEndian.Uint16(tag[8:]), append(fixedNumbers(tag, valuesAt), make([]float64, 7)...)
		switch {
		case kind == 0:
			return plainPower(p[0])
		case kind == withToe, kind == withToeAndOffsets && p[5] == 0 && p[6] == 0:
			return func(x float64) float64 {
				if x < p[4] {
					return p[3] * x
				}
				return math.Pow(float64(p[1]*x)+p[2], p[0])
			}
		}
		return nil
	}
	count := int(binary.BigEndian.Uint32(tag[8:]))
	entry := func(i int) float64 { return float64(binary.BigEndian.Uint16(tag[valuesAt+2*i:])) }
	switch {
	case string(tag[:4]) != "curv" || count > (len(tag)-valuesAt)/2:
		return nil
	case count == 0:
		return plainPower(1)
	case count == 1:
		return plainPower(entry(0) / 256)
	}
	return func(x float64) float64 {
		place := float64(x * float64(count-1))
		below := min(int(place), count-2)
		return (entry(below) + float64((entry(below+1)-entry(below))*(place-float64(below)))) / math.MaxUint16
	}
}
