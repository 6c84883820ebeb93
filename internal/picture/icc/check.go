package icc

import (
	"encoding/binary"
	"errors"
)

const (
	// maxTableValues is room for 33 points on each of four axes. The library takes 8 bytes for each.
	maxTableValues = 4 << 20
	maxCurvePoints = 1 << 16
	// maxWaveringPoints bounds a curve that falls anywhere, which the library inverts in quadratic time.
	// It is also the most that a lut16Type may have.
	maxWaveringPoints = 4096
)

var (
	errTooLarge    = errors.New("the colour profile's tables are too large")
	errUnknownType = errors.New("the colour profile has a curve or table of an unknown type")
)

// Where the types of table (sections 10.8 to 10.11) have what they share.
const (
	inputsAt     = 8
	outputsAt    = 9
	tableMinimum = 52 // bytes
)

// checkTag refuses a curve or table that would cost much time or memory. What is only cut short,
// the library finds. It reports whether the axes of a table differ in their numbers of points.
func checkTag(data []byte, inputs, outputs int) (isUneven bool, err error) {
	if len(data) < curveHeaderSize {
		return false, errDamaged
	}
	kind := string(data[:4])
	switch {
	case kind == "curv" || kind == "para":
		_, err = checkCurve(data)
		return false, err
	case kind != "mft1" && kind != "mft2" && kind != "mAB " && kind != "mBA ":
		return false, errUnknownType
	case len(data) < tableMinimum || int(data[inputsAt]) != inputs || int(data[outputsAt]) != outputs:
		return false, errDamaged
	case kind == "mft1" || kind == "mft2":
		return false, checkPlainTable(data, inputs, outputs)
	}
	return checkStagedTable(data, inputs, outputs)
}

const curveHeaderSize = 12

// checkCurve returns the size of a curveType or parametricCurveType (sections 10.5 and 10.16), with its padding.
func checkCurve(data []byte) (size int, _ error) {
	if len(data) < curveHeaderSize {
		return 0, errDamaged
	}
	if string(data[:4]) == "para" {
		parameters := []int{1, 3, 4, 5, 7}
		function := int(binary.BigEndian.Uint16(data[8:]))
		if function >= len(parameters) {
			return 0, errUnknownType
		}
		return curveHeaderSize + 4*parameters[function], nil
	}
	count, points := int64(binary.BigEndian.Uint32(data[8:])), data[curveHeaderSize:]
	switch {
	case string(data[:4]) != "curv" || 2*count > int64(len(points)):
		return 0, errDamaged
	case count > maxCurvePoints || count > maxWaveringPoints && falls(points[:2*count]):
		return 0, errTooLarge
	}
	return curveHeaderSize + 2*int(count+count%2), nil
}

func falls(points []byte) bool {
	for i := 2; i < len(points); i += 2 {
		if binary.BigEndian.Uint16(points[i:]) < binary.BigEndian.Uint16(points[i-2:]) {
			return true
		}
	}
	return false
}

// checkPlainTable takes a lut8Type or lut16Type.
func checkPlainTable(data []byte, inputs, outputs int) error {
	const pointsAt, curveSizesAt = 10, 48
	for i := 0; i < 2 && string(data[:4]) == "mft2"; i++ {
		if size := binary.BigEndian.Uint16(data[curveSizesAt+2*i:]); size < 2 || size > maxWaveringPoints {
			return errDamaged
		}
	}
	points := data[pointsAt]
	return checkGrid([]byte{points, points, points, points}[:inputs], outputs)
}

// checkStagedTable takes a lutAToBType or lutBToAType.
func checkStagedTable(data []byte, inputs, outputs int) (isUneven bool, err error) {
	const bCurvesAt, mCurvesAt, gridAt, aCurvesAt = 12, 20, 24, 28
	from := func(offsetAt int) []byte { // nil for a stage that is left out
		if offset := int64(binary.BigEndian.Uint32(data[offsetAt:])); offset > 0 {
			return data[min(offset, int64(len(data))):]
		}
		return nil
	}
	aCurves, otherCurves := inputs, outputs
	if string(data[:4]) == "mBA " {
		aCurves, otherCurves = outputs, inputs
	}
	for _, stage := range [][2]int{{aCurvesAt, aCurves}, {mCurvesAt, otherCurves}, {bCurvesAt, otherCurves}} {
		for curves, left := from(stage[0]), stage[1]; curves != nil && left > 0; left-- {
			size, err := checkCurve(curves)
			if err != nil {
				return false, err
			}
			curves = curves[min(size, len(curves)):]
		}
	}
	const precisionAt = 16
	grid := from(gridAt)
	if grid == nil {
		return false, nil
	}
	if len(grid) <= precisionAt || grid[precisionAt] != 1 && grid[precisionAt] != 2 {
		return false, errDamaged
	}
	for _, points := range grid[:inputs] {
		isUneven = isUneven || points != grid[0]
	}
	return isUneven, checkGrid(grid[:inputs], outputs)
}

func checkGrid(pointsOfAxes []byte, outputs int) error {
	values := int64(outputs)
	for _, points := range pointsOfAxes {
		values *= int64(points)
	}
	if values > maxTableValues {
		return errTooLarge
	}
	return nil
}
