package jxl

import (
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// colourEncoding is the colour space that the header states (annex E.2).
type colourEncoding struct {
	hasProfile       bool // and of the rest only the space
	space            int
	white, primaries int
	points           picture.Chromaticities // where those two are custom
	transfer         int
	gamma            float64 // as PNG has it; if set, it is the curve
}

// The codes. Those of curves are H.273's.
const (
	rgbSpace, graySpace, xybSpace = 0, 1, 2

	usual, custom          = 1, 2 // of white, which is usually D65, and of primaries, usually sRGB's
	equalWhite, dciWhite   = 10, 11
	bt2100, dciPrimaries   = 9, 11
	videoCurve, linear     = 1, 8
	srgbCurve, cinemaCurve = 13, 17
)

// What coordinates and gammas are stored times.
const (
	pointScale = 1e6
	gammaScale = 1e7
	gammaBits  = 24
)

var (
	srgb        = colourEncoding{white: usual, primaries: usual, transfer: srgbCurve}
	pointCoding = coding{{0, 19}, {1 << 19, 19}, {1 << 20, 20}, {1 << 21, 21}}
)

func readColourEncoding(r *bitReader) colourEncoding {
	c := srgb
	if isDefault := r.flag(); isDefault {
		return c
	}
	if c.hasProfile, c.space = r.flag(), r.number(enumCoding); c.hasProfile {
		return c
	}
	if c.space != xybSpace {
		c.white = readPoints(r, c.points[:1])
		if c.space != graySpace {
			c.primaries = readPoints(r, c.points[1:])
		}
		if hasGamma := r.flag(); hasGamma {
			c.gamma = float64(r.read(gammaBits)) / gammaScale
		} else {
			c.transfer = r.number(enumCoding)
		}
	}
	r.number(enumCoding) // the rendering intent
	return c
}

func readPoints(r *bitReader, points [][2]float64) (code int) {
	code = r.number(enumCoding)
	for i := 0; code == custom && i < 2*len(points); i++ {
		points[i/2][i%2] = float64(signed(r.number(pointCoding))) / pointScale
	}
	return code
}

// write is for an encoding without a profile, of RGB or grey.
func (c *colourEncoding) write(w *bitWriter) {
	const relativeIntent = 1
	w.write(0, 2) // neither the default nor a profile
	w.number(enumCoding, c.space)
	writePoints(w, c.white, c.points[:1])
	if c.space != graySpace {
		writePoints(w, c.primaries, c.points[1:])
	}
	if c.gamma > 0 {
		w.write(1, 1)
		w.write(int(math.Round(c.gamma*gammaScale)), gammaBits)
	} else {
		w.write(0, 1)
		w.number(enumCoding, c.transfer)
	}
	w.number(enumCoding, relativeIntent)
}

func writePoints(w *bitWriter, code int, points [][2]float64) {
	w.number(enumCoding, code)
	for i := 0; code == custom && i < 2*len(points); i++ {
		w.number(pointCoding, packSigned(int(math.Round(points[i/2][i%2]*pointScale))))
	}
}

// readColour puts the colour space in the account. If a decoder must be told another than
// the header's to give samples in it, that is returned.
//
// Lossy pixels are coded in a space of their own. A decoder takes them from there to one that
// is stated in numbers, but not to a profile's: it gives linear sRGB, which clips and bands.
func (f *file) readColour(env *media.Env) (decoded *colourEncoding) {
	h, meta := f.header, &f.found.Meta
	if !h.colour.hasProfile {
		var ok bool
		if meta.Colour, ok = h.colour.stated(); !ok {
			env.Lose(media.LostColourSpace, "its colour space can be stated in no other format, so it is dropped and colours may shift")
		}
		return nil
	}
	if meta.ICC = f.profile; f.profile == nil {
		f.found.AddDamaged("the colour profile")
	}
	if !h.isXYB {
		return nil
	}
	decoded = new(srgb)
	decoded.space = h.colour.space
	points, curve, isMatrix := icc.InNumbers(f.profile)
	if !isMatrix {
		meta.ICC = nil
		env.Lose(media.LostColourSpace, "its pixels cannot be decoded to its colour profile, so they are converted to sRGB")
		return decoded
	}
	if decoded.space == rgbSpace {
		decoded.white, decoded.primaries, decoded.points = custom, custom, points
	}
	if !decoded.fitCurve(curve) {
		meta.ICC = nil
		meta.Colour, _ = decoded.stated()
		env.Warn("its pixels cannot be decoded to the tone curve of its colour profile, so they are converted to that of sRGB")
	}
	return decoded
}

// fitCurve finds the curve that is within an 8-bit level of one that leads to linear light.
func (c *colourEncoding) fitCurve(toLinear func(float64) float64) (ok bool) {
	withToe := func(exponent, offset, slope, knee float64) func(float64) float64 {
		return func(light float64) float64 {
			if light < knee {
				return slope * light
			}
			return (1+offset)*math.Pow(light, exponent) - offset
		}
	}
	fits := func(fromLinear func(float64) float64) bool {
		for level := range 256 {
			if off := 255*fromLinear(toLinear(float64(level)/255)) - float64(level); !(math.Abs(off) < 1) {
				return false
			}
		}
		return true
	}
	gamma := math.Round(math.Log(0.5)/math.Log(toLinear(0.5))*gammaScale) / gammaScale
	switch {
	case fits(withToe(1/2.4, 0.055, 12.92, 0.0031308)):
	case fits(withToe(0.45, 0.099, 4.5, 0.018)):
		c.transfer = videoCurve
	case fits(withToe(1, 0, 1, 0)):
		c.transfer = linear
	case gamma > 0.1 && gamma < 1 && fits(withToe(gamma, 0, 1, 0)):
		c.gamma = gamma
	default:
		return false
	}
	return true
}

// stated is the zero value for sRGB.
func (c *colourEncoding) stated() (colour picture.Colour, ok bool) {
	// H.273's code for each pair of a white and primaries that has one.
	primaries, isCoded := map[[2]int]uint8{{usual, usual}: 1, {usual, bt2100}: 9, {dciWhite, dciPrimaries}: 11, {usual, dciPrimaries}: 12}[[2]int{c.white, c.primaries}]
	gamma := c.gamma
	if gamma == 0 && (!isCoded || c.transfer == cinemaCurve) {
		gamma = map[int]float64{linear: 1, cinemaCurve: 1 / 2.6}[c.transfer]
	}
	if isCoded && gamma == 0 {
		colour.CICP = &picture.CICP{Primaries: primaries, Transfer: uint8(c.transfer), FullRange: true}
		if icc.IsSRGB(colour) {
			colour = picture.Colour{}
		}
		return colour, true
	}
	if gamma == 0 && c.transfer != srgbCurve {
		return colour, false
	}
	points := c.points
	if c.white != custom {
		points[0] = map[int][2]float64{usual: {0.3127, 0.3290}, equalWhite: {1.0 / 3, 1.0 / 3}, dciWhite: {0.314, 0.351}}[c.white]
	}
	copy(points[1:], map[int][][2]float64{
		usual:        {{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}},
		bt2100:       {{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}},
		dciPrimaries: {{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}},
	}[c.primaries])
	return picture.Colour{Gamma: gamma, Chromaticities: &points}, true
}
