package tiff

import (
	"cmp"
	"fmt"
	"image/color"
	"slices"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/ifd"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
	"github.com/satkit-go/satkit/numeric"
)

const maxSamples = 32

// page is one picture, and how it is stored. A strip is a tile as wide as the page.
type page struct {
	tags  ifd.Directory
	frame picture.Frame

	bits, samples int
	colours       int // samples before the extra ones
	photometric   int
	alpha         int // its kind, or 0

	compression                       int
	predicts, reversesBits, bigEndian bool
	jpeg                              *jpeg.PartDecoder

	planes                int
	tileWidth, tileHeight int
	offsets, sizes        ifd.Field
}

var colourSamples = map[int]int{whiteIsZero: 1, blackIsZero: 1, photometricRGB: 3, photometricIndex: 1, photometricInks: 4, photometricYCbCr: 3}

var (
	faxCompressions = []int{compressionHuffman, compressionGroup3, compressionGroup4}
	// With any other, a predictor's tag means nothing.
	predictedCompressions = []int{compressionLZW, compressionDeflate, compressionOlderDeflate, compressionZstd}
	compressions          = slices.Concat(faxCompressions, predictedCompressions, []int{compressionNone, compressionJPEG, compressionPackBits})
)

func (p *page) parseSamples() error {
	d := p.tags
	p.bits, p.samples = d.Int(tagBitsPerSample, 1), d.Int(tagSamplesPerPixel, 1)
	p.compression, p.reversesBits = d.Int(tagCompression, compressionNone), d.Int(tagFillOrder, 1) == lowBitFirst
	p.predicts = d.Int(tagPredictor, noPredictor) == horizontalPredictor && slices.Contains(predictedCompressions, p.compression)
	p.photometric = d.Int(tagPhotometric, likelyPhotometric(p.samples))
	p.colours = colourSamples[p.photometric]
	if err := p.checkSamples(); err != nil {
		return err
	}
	if kind := d.Int(tagExtraSamples, straightAlpha); p.samples > p.colours && (kind == associatedAlpha || kind == straightAlpha) {
		p.alpha = kind
	}
	p.frame.Layout = picture.Layout{Model: picture.DirectModel(p.colours == 1, p.alpha != 0), Depth: 8 * ceilDiv(p.bits, 8)}
	if p.frame.Model == picture.Gray && slices.Contains([]int{1, 2, 4}, p.bits) {
		p.frame.Bits = p.bits
	}
	if p.photometric == photometricIndex {
		return p.parsePalette()
	}
	return nil
}

// likelyPhotometric is for a page that does not say: a fax, grey with alpha, or colour.
func likelyPhotometric(samples int) int {
	switch samples {
	case 1:
		return whiteIsZero
	case 2:
		return blackIsZero
	}
	return photometricRGB
}

func (p *page) checkSamples() error {
	d := p.tags
	depths, predictor := d[tagBitsPerSample], d.Int(tagPredictor, noPredictor)
	hasMixedDepths := depths.Count() > 1 && (depths.Int(1) != int64(p.bits) || depths.Int(depths.Count()-1) != int64(p.bits))
	switch format := d.Int(tagSampleFormat, unsignedSamples); {
	case format != unsignedSamples && format != undefinedSamples:
		return unsupported("signed or floating-point samples")
	case p.bits < 1 || p.bits > 16 || hasMixedDepths:
		return unsupported(fmt.Sprintf("samples of %d bits, or of mixed depths", p.bits))
	case p.colours == 0 || d.Int(tagInkSet, cmykInks) != cmykInks:
		return unsupported(fmt.Sprintf("colour space %d, such as Lab; it reads grey, RGB, palettes, CMYK and YCbCr", p.photometric))
	case !slices.Contains(compressions, p.compression):
		return unsupported(fmt.Sprintf("compression %d, such as old-style JPEG or JPEG 2000", p.compression))
	case p.photometric == photometricYCbCr && (p.compression != compressionJPEG || d.Int(tagPlanar, chunky) != chunky):
		return unsupported("YCbCr that is planar, or not in JPEG")
	case predictor > horizontalPredictor, predictor == horizontalPredictor && p.bits%8 != 0,
		p.photometric == photometricIndex && (p.bits > 8 || p.samples > 1):
		return unsupported("this predictor or palette at this depth")
	case p.samples < p.colours || p.samples > maxSamples, slices.Contains(faxCompressions, p.compression) && p.bits*p.samples != 1,
		p.compression == compressionJPEG && (p.bits != 8 || p.samples > 4):
		return damaged("the samples do not suit the colour space or the compression")
	}
	return nil
}

// hasStoredValues reports whether the frame's samples, or its palette's numbers, are the file's own.
func (p *page) hasStoredValues() bool {
	return (p.bits == p.frame.Depth || p.frame.Bits != 0) && p.alpha != associatedAlpha &&
		p.photometric != whiteIsZero && p.photometric != photometricInks
}

// channels is the samples of a pixel that are used: those of the frame, or four inks and any alpha.
func (p *page) channels() int {
	if p.alpha != 0 {
		return p.colours + 1
	}
	return p.colours
}

// storesChannels reports whether stored rows are just those, at the frame's depth, as in most files.
func (p *page) storesChannels() bool {
	return p.planes == 1 && p.bits == p.frame.Depth && p.samples == p.channels() && p.alpha != associatedAlpha && p.photometric != whiteIsZero
}

// conversions are the pieces that say what the frame lacks of the stored samples.
func (p *page) conversions() (pieces []picture.Piece) {
	if extra := p.samples - p.colours; extra > 1 || extra == 1 && p.alpha == 0 {
		pieces = append(pieces, picture.Piece{Kind: picture.Planes, Name: "channels other than colour and alpha"})
	}
	return pieces
}

func (p *page) parsePalette() error {
	table, size := p.tags[tagColorMap], 1<<p.bits
	if table.Count() < 3*size {
		return damaged("the palette is missing or short")
	}
	// Some writers store 8-bit levels, at the bottom or the top of the 16.
	var all int64
	for i := range 3 * size {
		all |= table.Int(i)
	}
	level := func(i int) uint8 {
		switch stored := table.Int(i); {
		case all < 256:
			return numeric.SaturateCast[uint8](stored)
		case all&255 == 0:
			return numeric.SaturateCast[uint8](stored >> 8)
		default:
			return numeric.SaturateCast[uint8](numeric.AddSat(stored, 128) / 257)
		}
	}
	for i := range size {
		p.frame.Palette = append(p.frame.Palette, color.NRGBA{R: level(i), G: level(size + i), B: level(2*size + i), A: 255})
	}
	p.frame.Model = picture.Indexed
	return nil
}

func (p *page) parseTiling(options picture.ReadOptions) error {
	d := p.tags
	width, height := d.Int(ifd.TagWidth, 0), d.Int(ifd.TagHeight, 0)
	p.frame.Width, p.frame.Height, p.planes = width, height, 1
	p.tileWidth, p.tileHeight = width, min(height, cmp.Or(d.Int(tagRowsPerStrip, 0), height))
	if d.Has(tagTileWidth) {
		p.tileWidth, p.tileHeight = d.Int(tagTileWidth, 0), d.Int(tagTileHeight, 0)
	}
	if d.Int(tagPlanar, chunky) == planar {
		p.planes = p.samples
	}
	p.offsets, p.sizes = d[ifd.TagStripOffsets], d[ifd.TagStripSizes]
	if d.Has(tagTileOffsets) {
		p.offsets, p.sizes = d[tagTileOffsets], d[tagTileSizes]
	}
	if min(width, height, p.tileWidth, p.tileHeight) < 1 {
		return damaged("the picture or its tiles have no size")
	}
	if err := options.CheckSize(width, height); err != nil {
		return err
	}
	if p.tileWidth > 2*width+largestUsualTile {
		return damaged("the tiles are far wider than the picture")
	}
	return picture.CheckRow(p.rowBytes(max(width, p.tileWidth)))
}

// largestUsualTile is the side of a tile that a picture may have, however small it is itself.
const largestUsualTile = 4096

func (p *page) across() int { return ceilDiv(p.frame.Width, p.tileWidth) }

func (p *page) down() int { return ceilDiv(p.frame.Height, p.tileHeight) }

// rowBytes is the size of so many pixels, with all their samples.
func (p *page) rowBytes(width int) int64 { return int64(ceilDiv(width*p.samples*p.bits, 8)) }

// tileRowBytes is one row of one plane of a tile.
func (p *page) tileRowBytes() int { return ceilDiv(p.tileWidth*p.samples/p.planes*p.bits, 8) }

// partAt is where a strip or tile lies. Both are 0 for one that a sparse file leaves out as blank.
func (p *page) partAt(index int, fileSize int64) (at, size int64) {
	at, size = p.offsets.Int(index), p.sizes.Int(index)
	if size == 0 && (at != 0 || index >= p.sizes.Count()) { // some writers give no sizes
		size = max(0, fileSize-at)
	}
	return at, size
}
