package tiff

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

type reader struct {
	env     *media.Env
	options picture.ReadOptions
	parser  *parser
	pages   []directory
	frames  int
	*page
}

// page is one picture, and how it is stored. A strip is a tile as wide as the page.
type page struct {
	directory
	frame                    picture.Frame
	bits, samples            int
	colours                  int // samples before the extra ones
	photometric, compression int
	alpha                    int // its kind, or 0
	planes                   int
	tileWidth, tileHeight    int
	tiled                    bool
	offsets, sizes           field
	rows                     *rowReader
}

func open(env *media.Env, src *media.Source, options picture.ReadOptions) (picture.Reader, error) {
	file, err := src.Spool()
	if err != nil {
		return nil, err
	}
	r := &reader{env: env, options: options}
	head, _ := src.Peek(10)
	var at int64
	if r.parser, at, err = newParser(file); err != nil {
		return nil, err
	}
	for seen := map[int64]bool{}; at != 0 && !seen[at]; {
		var d directory
		seen[at] = true
		if d, at, err = r.parser.directory(at, 0); err != nil {
			return nil, err
		}
		// Such a file's first picture is only a preview.
		isPreview := d.number(tagSubfileType, 0)&1 != 0
		if d[tagDNGVersion].count() > 0 || string(head[min(8, len(head)):]) == "CR" || isPreview && len(r.pages) == 0 && d[tagSubIFDs].count() > 0 {
			return nil, unsupported("a camera's raw file; develop it first")
		}
		if isPreview && len(r.pages) > 0 || d[tagSubIFDs].count() > 0 {
			env.Warn("smaller copies of the picture are dropped")
		}
		if d[tagPhotoshopLayers].count() > 0 {
			env.Warn("Photoshop's layers are dropped")
		}
		if !isPreview || len(r.pages) == 0 {
			r.pages = append(r.pages, d)
		}
	}
	r.frames = len(r.pages)
	if r.frames == 0 {
		return nil, damaged("it has no picture")
	}
	return r, nil
}

func (r *reader) Info() picture.Info { return picture.Info{Frames: r.frames} }

func (r *reader) NextFrame() (picture.Frame, error) {
	if len(r.pages) == 0 {
		return picture.Frame{}, io.EOF
	}
	r.page, r.pages = &page{directory: r.pages[0]}, r.pages[1:]
	if err := r.parseColour(); err != nil {
		return picture.Frame{}, err
	}
	if err := r.parseTiling(); err != nil {
		return picture.Frame{}, err
	}
	rows, err := newRowReader(r.env, r.parser, r.page)
	r.rows = rows
	return r.frame, err
}

func (r *reader) ReadRows(rows []byte) error {
	for row := range slices.Chunk(rows, r.frame.RowBytes()) {
		if err := r.rows.read(row); err != nil {
			return media.Undecodable("TIFF", err)
		}
	}
	return nil
}

func (r *reader) parseColour() error {
	p := r.page
	p.bits, p.samples, p.compression = p.number(tagBitsPerSample, 1), p.number(tagSamplesPerPixel, 1), p.number(tagCompression, compressionNone)
	p.photometric = p.number(tagPhotometric, min(p.samples-1, photometricRGB))
	p.colours = map[int]int{whiteIsZero: 1, blackIsZero: 1, photometricRGB: 3, photometricIndex: 1, photometricInks: 4, photometricYCbCr: 3}[p.photometric]
	isFax := p.compression >= compressionHuffman && p.compression <= compressionGroup4
	depths := p.directory[tagBitsPerSample]
	switch predictor := p.number(tagPredictor, 1); {
	case p.number(tagSampleFormat, 1)%3 != 1:
		return unsupported("signed or floating-point samples")
	case p.bits < 1 || p.bits > 16 || depths.count() > 1 && (depths.at(1) != int64(p.bits) || depths.at(depths.count()-1) != int64(p.bits)):
		return unsupported(fmt.Sprintf("samples of %d bits, or of mixed depths", p.bits))
	case p.colours == 0 || p.number(tagInkSet, 1) != 1:
		return unsupported(fmt.Sprintf("colour space %d, such as Lab; it reads grey, RGB, palettes, CMYK and YCbCr", p.photometric))
	case !isFax && !slices.Contains([]int{compressionNone, compressionLZW, compressionJPEG, compressionDeflate, compressionOlderDeflate, compressionPackBits, compressionZstd}, p.compression):
		return unsupported(fmt.Sprintf("compression %d, such as old-style JPEG or JPEG 2000", p.compression))
	case p.photometric == photometricYCbCr && (p.compression != compressionJPEG || p.number(tagPlanar, 1) != 1):
		return unsupported("YCbCr that is planar, or not in JPEG")
	case predictor > horizontalPredictor || predictor == horizontalPredictor && p.bits%8 != 0 || p.photometric == photometricIndex && (p.bits > 8 || p.samples > 1):
		return unsupported("this predictor or palette at this depth")
	case p.samples < p.colours || p.samples > 32 || isFax && p.bits*p.samples != 1 || p.compression == compressionJPEG && (p.bits != 8 || p.samples > 4):
		return damaged("the samples do not suit the colour space or the compression")
	}
	p.frame = picture.Frame{Layout: picture.Layout{Model: picture.Model(min(p.colours, 3)), Depth: (p.bits + 7) &^ 7}, Meta: readMetadata(p.directory)}
	used := p.colours
	if kind := p.number(tagExtraSamples, straightAlpha); p.samples > p.colours && (kind == associatedAlpha || kind == straightAlpha) {
		p.alpha, p.frame.Model, used = kind, p.frame.Model+1, used+1
	} else if p.colours == 1 && 8%p.bits == 0 {
		p.frame.Bits = p.bits % 8
	}
	if p.samples > used {
		r.env.Warn("channels other than colour and alpha are dropped")
	}
	if p.photometric == photometricInks {
		r.env.Warn(picture.CMYKWarning)
		p.frame.Meta.ICC = nil
	}
	if p.photometric == photometricIndex {
		return p.parsePalette()
	}
	return nil
}

func (p *page) parsePalette() error {
	table, size := p.directory[tagColorMap], 1<<p.bits
	if table.count() < 3*size {
		return damaged("the palette is missing or short")
	}
	// Some writers store 8-bit levels, at the bottom or the top of the 16.
	var all int64
	for i := range 3 * size {
		all |= table.at(i)
	}
	level := func(i int) uint8 {
		if all < 256 || all&255 == 0 {
			return uint8(table.at(i) | table.at(i)>>8)
		}
		return uint8((table.at(i) + 128) / 257)
	}
	for i := range size {
		p.frame.Palette = append(p.frame.Palette, color.NRGBA{R: level(i), G: level(size + i), B: level(2*size + i), A: 255})
	}
	p.frame.Model = picture.Indexed
	return nil
}

func (r *reader) parseTiling() error {
	p := r.page
	width, height := p.number(tagWidth, 0), p.number(tagHeight, 0)
	p.frame.Width, p.frame.Height, p.planes = width, height, 1
	p.tileWidth, p.tileHeight = width, min(height, cmp.Or(p.number(tagRowsPerStrip, 0), height))
	p.offsets = p.directory[tagStripOffsets]
	p.sizes = p.directory[tagStripByteCounts]
	p.tiled = p.directory[tagTileWidth].count() > 0
	if p.tiled {
		p.tileWidth, p.tileHeight = p.number(tagTileWidth, 0), p.number(tagTileHeight, 0)
	}
	if p.directory[tagTileOffsets].count() > 0 {
		p.offsets = p.directory[tagTileOffsets]
		p.sizes = p.directory[tagTileByteCounts]
	}
	if p.number(tagPlanar, 1) == 2 {
		p.planes = p.samples
	}
	if min(width, height, p.tileWidth, p.tileHeight) < 1 {
		return damaged("the picture or its tiles have no size")
	}
	if err := r.options.CheckSize(width, height); err != nil {
		return err
	}
	if int64(width)*int64(p.samples) > 1<<31 {
		return unsupported("rows of over 2 billion samples")
	}
	if p.tileWidth > 2*width+4096 {
		return damaged("the tiles are far wider than the picture")
	}
	if p.offsets.count()/p.planes < ceilDiv(width, p.tileWidth)*ceilDiv(height, p.tileHeight) {
		return damaged("strips or tiles are missing")
	}
	for i := range p.offsets.count() {
		if p.sizes.at(i) > r.parser.file.Size()-p.offsets.at(i) && p.compression != compressionNone {
			return media.CutShort("TIFF", io.EOF)
		}
	}
	return nil
}
