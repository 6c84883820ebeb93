package icc

import (
	"fmt"
	"math"

	"github.com/satkit-go/satkit/internal/picture"
)

type chromaticities picture.Chromaticities

var (
	d65           = [2]float64{0.3127, 0.3290}
	srgbPrimaries = chromaticities{d65, {0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}}
	srgbCurve     = powerWithToe(2.4, 0.055, 12.92, 0.04045)
	videoCurve    = powerWithToe(1/0.45, 0.099, 4.5, 0.081)
)

// AdobeRGB is Adobe RGB (1998).
var AdobeRGB = picture.Colour{Gamma: 256.0 / 563, Chromaticities: &picture.Chromaticities{d65, {0.64, 0.33}, {0.21, 0.71}, {0.15, 0.06}}}

// The code points of sRGB, and tables 2 and 3 of ITU-T H.273. The curves for high dynamic
// range, 16 and 18, are left out: a profile of this kind cannot state them.
const (
	srgbPrimariesCode = 1
	srgbCurveCode     = 13
)

func isHDRCurve(code uint8) bool {
	const pq, hlg = 16, 18
	return code == pq || code == hlg
}

var (
	codedPrimaries = map[uint8]chromaticities{
		srgbPrimariesCode: srgbPrimaries,

		5:  {d65, {0.64, 0.33}, {0.29, 0.60}, {0.15, 0.06}},
		6:  {d65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}},
		7:  {d65, {0.630, 0.340}, {0.310, 0.595}, {0.155, 0.070}},
		9:  {d65, {0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}},
		11: {{0.314, 0.351}, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}},
		12: {d65, {0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}},
	}
	codedCurves = map[uint8][]byte{
		1: videoCurve, 4: power(2.2), 5: power(2.8), 6: videoCurve, 8: power(1), srgbCurveCode: srgbCurve, 14: videoCurve, 15: videoCurve,
	}
)

// IsSRGB reports whether a picture with no profile looks as one that states nothing does.
// That includes gamma 2.2 with sRGB's primaries, which programs write when they mean sRGB.
func IsSRGB(c picture.Colour) bool {
	if c.CICP != nil {
		return *c.CICP == picture.CICP{Primaries: srgbPrimariesCode, Transfer: srgbCurveCode, FullRange: true}
	}
	return c.SRGB || hasUsualGamma(c) && (c.Chromaticities == nil || chromaticities(*c.Chromaticities).isNear(srgbPrimaries))
}

func hasUsualGamma(c picture.Colour) bool { return c.Gamma == 0 || math.Abs(c.Gamma-1/2.2) < 0.005 }

func (c chromaticities) isNear(other chromaticities) bool {
	for i := range c {
		if math.Hypot(c[i][0]-other[i][0], c[i][1]-other[i][1]) > 0.002 {
			return false
		}
	}
	return true
}

// FromColour returns the profile of a colour space, or nil if none can state it.
func FromColour(c picture.Colour, space Space) []byte {
	if c.CICP != nil {
		primaries, isKnown := codedPrimaries[c.CICP.Primaries]
		curve := codedCurves[c.CICP.Transfer]
		if !isKnown || curve == nil || c.CICP.Matrix != 0 || !c.CICP.FullRange {
			return nil
		}
		return build(space, fmt.Sprintf("H.273 primaries %d, transfer %d", c.CICP.Primaries, c.CICP.Transfer), curve, primaries)
	}
	primaries := srgbPrimaries
	if c.Chromaticities != nil {
		primaries = chromaticities(*c.Chromaticities)
	}
	switch {
	case c.Gamma == 0:
		return build(space, "Stated primaries, sRGB curve", srgbCurve, primaries)
	case c.Gamma < 0.01 || c.Gamma > 100:
		return nil
	}
	return build(space, fmt.Sprintf("Gamma %.2f", 1/c.Gamma), power(1/c.Gamma), primaries)
}

// Products are converted explicitly, so that no machine fuses them and makes other bytes.
type (
	vector [3]float64
	matrix [3]vector
)

var (
	d50 = vector{0.9642, 1, 0.8249}
	// bradford takes XYZ to the responses of the cones (annex E.3).
	bradford = matrix{{0.8951, 0.2664, -0.1614}, {-0.7502, 1.7135, 0.0367}, {0.0389, -0.0685, 1.0296}}
)

// toD50 returns the matrix from linear RGB to XYZ under D50, and the adaptation that it includes.
func (c chromaticities) toD50() (colorants, adaptation matrix, ok bool) {
	var primaries matrix
	for i, p := range c[1:] {
		primaries[0][i], primaries[1][i], primaries[2][i] = p[0], p[1], 1-p[0]-p[1]
	}
	x, y := c[0][0], c[0][1]
	white := vector{x / y, 1, (1 - x - y) / y}
	from, to := bradford.apply(white), bradford.apply(d50)
	adaptation = bradford.inverse().times(diagonal(vector{to[0] / from[0], to[1] / from[1], to[2] / from[2]})).times(bradford)
	colorants = adaptation.times(primaries).times(diagonal(primaries.inverse().apply(white)))
	return colorants, adaptation, colorants.isModerate() && adaptation.isModerate()
}

// isModerate is false of what came of dividing by zero, or nearly.
func (m matrix) isModerate() bool {
	sum := 0.0
	for _, row := range m {
		sum += math.Abs(row[0]) + math.Abs(row[1]) + math.Abs(row[2])
	}
	return sum < 100
}

func diagonal(v vector) matrix { return matrix{{0: v[0]}, {1: v[1]}, {2: v[2]}} }

func (v vector) dot(w vector) float64 {
	return float64(v[0]*w[0]) + float64(v[1]*w[1]) + float64(v[2]*w[2])
}

func (v vector) over(w vector) vector { return vector{v[0] / w[0], v[1] / w[1], v[2] / w[2]} }

func (v vector) plus(x float64) vector { return vector{v[0] + x, v[1] + x, v[2] + x} }

// isNear is false of NaN.
func (v vector) isNear(w vector, distance float64) bool {
	return max(math.Abs(v[0]-w[0]), math.Abs(v[1]-w[1]), math.Abs(v[2]-w[2])) <= distance
}

func (m matrix) rows() [3][3]float64 { return [3][3]float64{m[0], m[1], m[2]} }

func (v vector) cross(w vector) (product vector) {
	for i := range product {
		j, k := (i+1)%3, (i+2)%3
		product[i] = float64(v[j]*w[k]) - float64(v[k]*w[j])
	}
	return product
}

func (m matrix) apply(v vector) vector { return vector{m[0].dot(v), m[1].dot(v), m[2].dot(v)} }

func (m matrix) times(other matrix) (product matrix) {
	for i := range 3 {
		for j := range 3 {
			product[i][j] = m[i].dot(vector{other[0][j], other[1][j], other[2][j]})
		}
	}
	return product
}

func (m matrix) inverse() (inverse matrix) {
	determinant := m[0].dot(m[1].cross(m[2]))
	for j := range 3 {
		for i, cofactor := range m[(j+1)%3].cross(m[(j+2)%3]) {
			inverse[i][j] = cofactor / determinant
		}
	}
	return inverse
}
