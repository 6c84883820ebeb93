package filters

import "github.com/satkit-go/satkit/numeric"

// fine holds a share of white. It is fixed point so that every CPU builds the same tables.
type fine = numeric.Fixed[int64, numeric.Binary[[numeric.Exp0 - 40]byte]]

func fineOf(f float64) fine { return numeric.FromFloat[fine](f) }

func shareOf(v, white int32) fine { return numeric.DivTo[fine](numeric.Int(v), numeric.Int(white)) }

func levelOf(share fine, white int32) int64 {
	level, _ := numeric.MulWith[numeric.Fixed[int64, numeric.Unit]](share, numeric.Int(white), numeric.Nearest|numeric.Saturate)
	return level.Rep()
}

func pow(base, exponent fine) fine {
	if base.Rep() <= 0 {
		return fine{}
	}
	return base.Log2().MulSat(exponent).Exp2()
}

// Gamma gives white × (v ÷ white)^(1 ÷ gamma), which never clips. Gamma is above 0.
// The result is within 0.01 of a step of the formula before it is rounded to nearest.
func Gamma(gamma float64) Tone {
	exponent := fineOf(1 / gamma)
	return Tone{result: func(v, white int32, _ int) int64 { return levelOf(pow(shareOf(v, white), exponent), white) }}
}

// The sRGB curve, from IEC 61966-2-1.
var (
	srgbKnee, linearKnee    = fineOf(0.04045), fineOf(0.0031308)
	srgbSlope               = fineOf(12.92)
	srgbOffset, srgbStretch = fineOf(0.055), fineOf(1.055)
	srgbPower, srgbRoot     = fineOf(2.4), fineOf(1 / 2.4)
)

// Exposure multiplies by 2^stops in linear light, through the sRGB curve. The result is
// within 0.01 of a step of the formula before it is rounded to nearest, and saturates.
func Exposure(stops float64) Tone {
	factor := fineOf(stops).Exp2()
	return Tone{result: func(v, white int32, _ int) int64 {
		share := shareOf(v, white)
		linear := share.DivSat(srgbSlope)
		if srgbKnee.Less(share) {
			linear = pow(share.AddSat(srgbOffset).DivSat(srgbStretch), srgbPower)
		}
		linear = linear.MulSat(factor)
		if linearKnee.Less(linear) {
			return levelOf(pow(linear, srgbRoot).MulSat(srgbStretch).SubSat(srgbOffset), white)
		}
		return levelOf(linear.MulSat(srgbSlope), white)
	}}
}

// Levels stretches low..high, in 8-bit levels, to the full range.
// Unless low is under high, it changes nothing. Both count to 40 binary places.
// The result is rounded to nearest, and saturates at both ends.
func Levels(low, high float64) Tone {
	if !(low < high) {
		return Tone{}
	}
	from, span := fineOf(low), fineOf(high).SubSat(fineOf(low))
	if span.Rep() == 0 { // the narrowest range still parts black from white
		span = numeric.Resolution[fine]()
	}
	return Tone{result: func(v, white int32, _ int) int64 {
		above := numeric.FromInt[fine](v).SubSat(from.MulSat(numeric.FromInt[fine](white / 255)))
		scaled, _ := numeric.MulWith[numeric.Fixed[int64, numeric.Frac32]](above, numeric.Int(255), numeric.Nearest|numeric.Saturate)
		level, _ := numeric.DivWith[numeric.Fixed[int64, numeric.Unit]](scaled, span, numeric.Nearest|numeric.Saturate)
		return level.Rep()
	}}
}
