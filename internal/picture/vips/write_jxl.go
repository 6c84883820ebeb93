package vips

import (
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/vips/jxl"
)

// jxlQuality is a distance of 1, at which a difference is just about to show.
const jxlQuality = 90

var (
	jxlEfforts = map[picture.Compression]int{picture.CompressionFast: 3, picture.CompressionDefault: 5, picture.CompressionBest: 7}
	jxlCost    = cost{bytesPerSample: 14, pixelsPerWait: 1e6}
)

// planJXL gives the encoder the profile, since lossy coding converts the colours.
func planJXL(env *media.Env, frame *picture.Frame, options picture.WriteOptions) plan {
	env.Heed("compression")
	profile, space := frame.Meta.ICC, icc.RGB
	if frame.Model.IsGray() {
		space = icc.Gray
	}
	if len(profile) > 0 && (icc.SpaceOf(profile) != space || icc.IsCutShort(profile)) {
		profile = nil
	}
	read := func(_ *writer, contents *io.SectionReader) (encoded, error) {
		coded, err := jxl.ReadEncoded(env, contents)
		if err == nil && len(frame.Meta.ICC) > 0 && !coded.States(frame.Meta.ICC) {
			env.Lose(media.LostColourSpace, "the colour profile is one that JPEG XL's encoder does not take, so it is dropped and colours may shift")
		}
		return coded, err
	}
	output := fmt.Sprintf(".jxl[effort=%d,%s]", jxlEfforts[options.Compression], qualityOption(codingFor(env, frame, options), options, jxlQuality))
	return plan{name: "JPEG XL", output: output, bits: frame.Depth, profile: profile, cost: jxlCost, sniff: jxl.Sniff, read: read}
}
