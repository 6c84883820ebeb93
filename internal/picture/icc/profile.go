package icc

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"regexp"
	"sync"

	"github.com/satkit-go/satkit/numeric/vec"
)

// The tags of the perceptual intent (section 9.2). A table has the say over curves and a matrix.
const (
	tableToConnection   = "A2B0"
	tableFromConnection = "B2A0"
)

// curvePoints has a point for every 8-bit level, and 15 between each two.
const curvePoints = 255*16 + 1

// Light here is XYZ as a share of D50's, so a neutral colour has three equal values.
var (
	whiteLight = vector{1, 1, 1}
	identity   = matrix{{0: 1}, {1: 1}, {2: 1}}
)

// Profile is one that pixels can be converted from. A grey one also serves for
// colour, as its tone curve with sRGB's primaries.
type Profile struct {
	data []byte
	sum  [sha256.Size]byte
	*meaning
}

// meaning is what is remembered of a profile.
type meaning struct {
	space Space
	// hasTable says that the library must be asked for light, which is then stretched by the rest.
	hasTable bool
	black    float64
	white    vector

	// Without a table, these give light, from 0 at the profile's black.
	curves  vec.ToneCurves
	toLight matrix
}

var meanings cache[[sha256.Size]byte, *meaning]

// Parse fails with a line that says why a profile cannot be used.
func Parse(data []byte) (p *Profile, err error) {
	p = &Profile{data: data, sum: sha256.Sum256(data)}
	p.meaning, err = meanings.get(p.sum, func() (*meaning, error) {
		m := &meaning{space: SpaceOf(data)}
		return m, guarded(func() error { return m.read(data) })
	})
	if err != nil {
		return nil, err
	}
	return p, nil
}

// SRGB is the profile of a picture that states none.
var SRGB = sync.OnceValue(func() *Profile {
	curve := evenMarks(curvePoints)
	for i, level := range curve {
		curve[i] = srgbLight(level)
	}
	return &Profile{meaning: &meaning{space: RGB, curves: vec.ToneCurves{curve, curve, curve}, toLight: srgbToLight()}}
})

// srgbLight is the curve of IEC 61966-2-1.
func srgbLight(level float64) float64 {
	if level <= 0.04045 {
		return level / 12.92
	}
	return math.Pow((level+0.055)/1.055, 2.4)
}

func srgbToLight() matrix {
	colorants, _, _ := srgbPrimaries.toD50()
	return diagonal(whiteLight.over(d50)).times(colorants)
}

func (m *meaning) read(data []byte) error {
	if m.space == "" || string(data[signatureAt:][:4]) != "acsp" {
		return errDamaged
	}
	connection := connectionOf(data)
	switch {
	case m.space.channels() == 0 || connection != xyz && connection != lab:
		return errors.New("the colour profile is not for grey, RGB or CMYK")
	case isHDR(data):
		return errHDR
	case m.space == Gray:
		return m.readGray(data)
	case m.space == CMYK || listsTag(data, tableToConnection):
		return m.readTable(data)
	}
	return m.readMatrix(data)
}

// hdrName is for the profiles of ITU-R BT.2100 that are older than the cicp tag.
var hdrName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(BT\.?|Rec\.?|ITUR_) ?2100|[ _](PQ|HLG|PeQ)\b`) })

func isHDR(data []byte) bool {
	const transferAt, longestName = 9, 500
	if codes := findTag(data, "cicp"); len(codes) > transferAt {
		return isHDRCurve(codes[transferAt])
	}
	name := findTag(data, "desc")
	return hdrName().Match(bytes.ReplaceAll(name[:min(len(name), longestName)], []byte{0}, nil)) // it may be in UTF-16
}

func openTag(data []byte, name string) (*evaluator, error) {
	found := findTag(data, name)
	if found == nil {
		return nil, lacks(name)
	}
	return newEvaluator(SpaceOf(data), connectionOf(data), tag{name, found})
}

func lacks(name string) error {
	return fmt.Errorf("the colour profile's %s tag is missing or cut short", name)
}

func (m *meaning) readGray(data []byte) error {
	name := "kTRC"
	if listsTag(data, tableToConnection) {
		name = tableToConnection
	}
	e, err := openTag(data, name)
	if err != nil {
		return err
	}
	curve := e.greys()
	m.curves, m.toLight = vec.ToneCurves{curve, curve, curve}, srgbToLight()
	if err := m.findEnds(data, curve[0], vector{}.plus(curve[curvePoints-1])); err != nil {
		return err
	}
	return m.stretch(curve, m.white[1])
}

func (m *meaning) readMatrix(data []byte) error {
	const valuesAt = 8
	var black, white vector
	for i, channel := range []string{"r", "g", "b"} {
		colorant, curve := findTag(data, channel+"XYZ"), findTag(data, channel+"TRC")
		switch {
		case len(colorant) < valuesAt+3*4:
			return lacks(channel + "XYZ")
		case curve == nil:
			return lacks(channel + "TRC")
		}
		for row := range m.toLight {
			m.toLight[row][i] = float64(int32(binary.BigEndian.Uint32(colorant[valuesAt+4*row:]))) / (1 << 16) / d50[row]
		}
		e, err := newEvaluator(Gray, xyz, tag{"kTRC", curve})
		if err != nil {
			return err
		}
		m.curves[i] = e.greys()
		black[i], white[i] = m.curves[i][0], m.curves[i][curvePoints-1]
	}
	if !m.toLight.isModerate() || !m.toLight.inverse().isModerate() {
		return errNonsense
	}
	m.toLight = diagonal(whiteLight.over(meantAsWhite(m.toLight.apply(whiteLight)))).times(m.toLight)
	err := m.findEnds(data, m.toLight.apply(black)[1], m.toLight.apply(white))
	for i := 0; i < len(m.curves) && err == nil; i++ {
		err = m.stretch(m.curves[i], meantAsWhite(white)[i])
	}
	return err
}

func (m *meaning) readTable(data []byte) error {
	e, err := openTag(data, tableToConnection)
	if err != nil {
		return err
	}
	m.hasTable = true
	darkest, lightest := e.light(0, 0, 0, 0), e.light(1, 1, 1, 1)
	if m.space == CMYK {
		darkest, lightest = lightest, darkest
	}
	return m.findEnds(data, darkest[1], lightest)
}

// greys is the luminance of each level of one channel.
func (e *evaluator) greys() []float64 {
	curve := evenMarks(curvePoints)
	for i, level := range curve {
		curve[i] = e.light(level)[1]
	}
	return curve
}

var errNonsense = errors.New("the colour profile gives impossible colours")

// findEnds chooses what is to become black and white, as Little CMS does with black point compensation.
func (m *meaning) findEnds(data []byte, darkest float64, lightest vector) error {
	const (
		perceptualBlack = 0.0034731 // of tables from version 4 on (section 6.3.3)
		middleGrey      = 0.18
	)
	isWhite := func(light float64) bool { return light > middleGrey && light < 8 } // and no NaN is
	if !isWhite(lightest[0]) || !isWhite(lightest[1]) || !isWhite(lightest[2]) || !(math.Abs(darkest) < lightest[1]/2) {
		return errNonsense
	}
	m.black, m.white = min(max(darkest, 0), middleGrey), meantAsWhite(lightest)
	if hasCurves := listsTag(data, "gTRC") || listsTag(data, "kTRC"); data[versionAt] >= 4 && !hasCurves {
		m.black = perceptualBlack
	}
	return nil
}

// meantAsWhite returns light that misses white only as rounded numbers do, and else white.
// Dividing by it keeps white from getting a tint.
func meantAsWhite(light vector) vector {
	if !light.isNear(whiteLight, 0.01) {
		return whiteLight
	}
	return light
}

// stretch moves a curve's black to 0 and its white to 1.
func (m *meaning) stretch(curve []float64, white float64) error {
	for i, light := range curve {
		if !(math.Abs(light) < 8) {
			return errNonsense
		}
		curve[i] = (light - m.black) / (white - m.black)
	}
	return nil
}

// Matches reports whether samples mean the same under both profiles, as they do under the many of sRGB:
// curves are within a level at 8 bits, and primaries within the rounding of their makers.
func (p *Profile) Matches(other *Profile) bool {
	if p.sum == other.sum {
		return true
	}
	if p.hasTable || other.hasTable {
		return false
	}
	const perLevel, primariesApart = (curvePoints - 1) / 255, 0.0015
	for channel, row := range other.toLight.inverse().times(p.toLight) {
		if !row.isNear(identity[channel], primariesApart) {
			return false
		}
		ours, theirs := p.curves[channel], other.curves[channel]
		for i := 0; i < curvePoints; i += perLevel {
			const rounding = 1e-6
			darker, lighter := theirs[max(i-perLevel, 0)], theirs[min(i+perLevel, curvePoints-1)]
			if ours[i] < darker-rounding || ours[i] > lighter+rounding {
				return false
			}
		}
	}
	return true
}
