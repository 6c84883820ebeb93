package icc

import (
	"encoding/binary"
	"math"
	"slices"
)

// Profiles with tables, of the tests' own making.

func shorts(data []byte, values ...float64) []byte {
	for _, value := range values {
		data = binary.BigEndian.AppendUint16(data, uint16(math.Round(min(max(value, 0), 1)*0xFFFF)))
	}
	return data
}

func sampledCurve(points int, f func(float64) float64) []byte {
	curve := binary.BigEndian.AppendUint32(typed("curv"), uint32(points))
	for _, level := range evenMarks(points) {
		curve = shorts(curve, f(level))
	}
	return curve
}

// lattice lists a function's results, with the first axis varying least often.
func lattice(pointsOfAxes []byte, f func([]float64) vector, chosen ...float64) (data []byte) {
	if len(pointsOfAxes) == 0 {
		result := f(chosen)
		return shorts(nil, result[:]...)
	}
	for _, level := range evenMarks(int(pointsOfAxes[0])) {
		data = append(data, lattice(pointsOfAxes[1:], f, append(chosen, level)...)...)
	}
	return data
}

// plainTable is a lut16Type with straight curves.
func plainTable(inputs int, points byte, f func([]float64) vector) []byte {
	table := appendFixed(append(typed("mft2"), byte(inputs), 3, points, 0), 1, 0, 0, 0, 1, 0, 0, 0, 1)
	straight := shorts(nil, 0, 1)
	return slices.Concat(table, []byte{0, 2, 0, 2}, slices.Repeat(straight, inputs), lattice(slices.Repeat([]byte{points}, inputs), f), slices.Repeat(straight, 3))
}

// stagedTable is a lutAToBType with one curve for every input, and a grid.
func stagedTable(curve, pointsOfAxes []byte, f func([]float64) vector) []byte {
	const stagesAt = 32
	last, first := slices.Repeat(power(1), 3), slices.Repeat(curve, len(pointsOfAxes))
	table := append(typed("mAB "), byte(len(pointsOfAxes)), 3, 0, 0)
	for _, offset := range []int{stagesAt, 0, 0, stagesAt + len(last) + len(first), stagesAt + len(last)} {
		table = binary.BigEndian.AppendUint32(table, uint32(offset))
	}
	return slices.Concat(table, last, first, pointsOfAxes, make([]byte, 16-len(pointsOfAxes)), []byte{2, 0, 0, 0}, lattice(pointsOfAxes, f))
}

func profileWith(version byte, space, connection Space, tags ...tag) []byte {
	profile := assemble(space, append(tags, tag{"wtpt", numbers("XYZ ", d50[:]...)}))
	profile[versionAt], profile[versionAt+1] = version, 0x20
	copy(profile[connectionAt:], connection)
	return profile
}

func matrixProfile(curve []byte, primaries chromaticities) []byte {
	return build(RGB, "Test", curve, primaries)
}

var p3Colorants, _, _ = codedPrimaries[12].toD50()

// linearP3 gives XYZ as tables have it, where 1 stands for 2.
func linearP3(levels []float64) vector {
	return p3Colorants.apply(vector(levels)).over(vector{2, 2, 2})
}

// press gives the Lab of a print whose black is dull, as version 4 encodes it.
func press(inks []float64) vector {
	var left vector
	for i := range left {
		passed := (1 - 0.8*inks[i]) * (1 - 0.1*inks[(i+1)%3]) * (1 - 0.9*inks[3]) // on the way in, and out again
		left[i] = 0.01 + 0.99*passed*passed
	}
	v := p3Colorants.apply(left)
	l, a, b := libraryD50.XYZ_to_Lab(v[0], v[1], v[2])
	return vector{l / 100, (a + 128) / 255, (b + 128) / 255}
}

// oldPress is in the encoding of lut16Type, whose top is 0xFF00.
func oldPress(inks []float64) vector {
	const ratio = 0xFFFF / float64(0xFF00)
	return press(inks).over(vector{ratio, ratio, ratio})
}

func testProfiles() map[string][]byte {
	fromXYZ := func(halves []float64) vector {
		return p3Colorants.inverse().apply(vector(halves).over(vector{0.5, 0.5, 0.5}))
	}
	return map[string][]byte{
		"Display P3":   FromColour(displayP3, RGB),
		"Adobe RGB":    FromColour(AdobeRGB, RGB),
		"linear":       matrixProfile(power(1), codedPrimaries[9]),
		"dull black":   matrixProfile(sampledCurve(256, func(x float64) float64 { return 0.02 + 0.98*x*x }), codedPrimaries[12]),
		"grey":         build(Gray, "Test", power(1.8), srgbPrimaries),
		"grey in Lab":  profileWith(2, Gray, lab, tag{"kTRC", power(1)}),
		"linear table": profileWith(2, RGB, xyz, tag{"A2B0", plainTable(3, 2, linearP3)}, tag{"B2A0", plainTable(3, 33, fromXYZ)}),
		"staged table": profileWith(4, RGB, xyz, tag{"A2B0", stagedTable(srgbCurve, []byte{2, 2, 2}, linearP3)}),
		"press":        profileWith(2, CMYK, lab, tag{"A2B0", plainTable(4, 5, oldPress)}),
		"uneven press": profileWith(4, CMYK, lab, tag{"A2B0", stagedTable(power(1), []byte{7, 7, 9, 5}, press)}),
	}
}
