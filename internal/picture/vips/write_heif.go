package vips

import (
	"fmt"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
	"github.com/satkit-go/satkit/internal/picture/vips/heif"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// heifEncoder is one of the two codings in that container.
type heifEncoder struct {
	name, suffix, compression string
	sniff                     func([]byte) bool
	quality                   int
	subsampling               string                      // of lossy pictures
	efforts                   map[picture.Compression]int // nil if vips cannot set them
	leastDeep                 int                         // bits, above 8
	cost                      cost
}

const mostHEIFBits = 12

var (
	// Phones decode only 4:2:0.
	hevc = heifEncoder{
		name: "HEIC", suffix: ".heic", compression: "hevc", sniff: heif.IsHEIC, quality: 55, subsampling: "on", leastDeep: 10,
		cost: cost{bytesPerSample: 6, pixelsPerWait: 1e6},
	}
	// At 10 bits, libheif 1.15 makes libaom abort.
	av1 = heifEncoder{
		name: "AVIF", suffix: ".avif", compression: "av1", sniff: heif.IsAVIF, quality: 70, subsampling: "auto", leastDeep: 12,
		efforts: map[picture.Compression]int{picture.CompressionFast: 0, picture.CompressionDefault: 3, picture.CompressionBest: 6},
		cost:    cost{bytesPerSample: 9, pixelsPerWait: 250e3},
	}
)

func (e heifEncoder) plan(env *media.Env, frame *picture.Frame, options picture.WriteOptions) plan {
	e.stateColour(env, &frame.Meta)
	coding := codingFor(env, frame, options)
	bits, subsampling := 8, e.subsampling
	switch {
	case coding.Lossless: // vips codes YCbCr, whose rounding the spare bits make up for
		bits, subsampling = mostHEIFBits, "off"
	case coding.Bits > e.leastDeep:
		bits = mostHEIFBits
	case coding.Bits > 8:
		bits = e.leastDeep
	}
	settings := fmt.Sprintf("strip,compression=%s,bitdepth=%d,subsample-mode=%s,%s", e.compression, bits, subsampling, qualityOption(coding, options, e.quality))
	if e.efforts != nil {
		env.Heed("compression")
		settings += fmt.Sprint(",effort=", e.efforts[options.Compression])
	}
	read := func(w *writer, contents *io.SectionReader) (encoded, error) {
		coded, err := heif.ReadEncoded(env, contents)
		if err == nil {
			e.tellOfRounding(w, coded, coding)
		}
		return coded, err
	}
	return plan{name: e.name, output: e.suffix + "[" + settings + "]", bits: bits, cost: e.cost, sniff: e.sniff, read: read}
}

// tellOfRounding names what is lost of the samples' depth, or notes that nothing is.
func (e heifEncoder) tellOfRounding(w *writer, coded *heif.Encoded, coding still.Coding) {
	const spareBits = 2 // which keep YCbCr's error of one level under half of the source's
	bits := coding.Bits
	if bits > mostHEIFBits && !w.usesSixteen {
		bits = 8
	}
	switch {
	case bits > mostHEIFBits:
		w.env.Lose(media.LostDepth, fmt.Sprintf("%s holds %d bits a sample, not %d", e.name, mostHEIFBits, bits))
	case !coding.Lossless:
	case bits+spareBits > mostHEIFBits && !coded.IsRGB():
		w.env.Lose(media.LostDepth, fmt.Sprintf("this vips writes lossless %s as YCbCr, which rounds the last of %d bits", e.name, bits))
	default:
		coded.MarkLossless(bits)
	}
}

// stateColour leaves a profile, code points, or both.
func (e heifEncoder) stateColour(env *media.Env, meta *picture.Metadata) {
	colour := meta.Colour
	if points := colour.CICP; points != nil && points.Matrix == 0 && points.FullRange {
		return
	}
	meta.Colour = picture.Colour{}
	if icc.IsSRGB(colour) || len(meta.ICC) > 0 && colour.CICP == nil {
		return
	}
	if profile := icc.FromColour(colour, icc.RGB); profile != nil {
		meta.ICC = profile
	} else {
		env.Lose(media.LostColourSpace, e.name+" cannot state the picture's colour space, so it is dropped and colours may shift")
	}
}
