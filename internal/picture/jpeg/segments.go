package jpeg

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// decoder is the state that a file's segments build up.
type decoder struct {
	env       *media.Env
	hold      *media.Hold // for coefficients
	checkSize func(width, height int) error
	offset    func() int64 // in the file, of the next byte; nil in a part of a TIFF
	bits      bitReader

	quant           [4]*quantTable
	huffman         [2][4]*huffmanTable // DC, AC
	restartInterval int
	meta            metadataReader

	width, height      int
	progressive        bool
	components         []component
	maxH, maxV         int
	mcusWide, mcusHigh int
	scans              int
	visits             int64  // of blocks, by all scans so far
	script             []band // of the scans so far

	// Where EOI is missing, the bytes that were read in search of it, and whether
	// those are no longer as the file has them.
	trailerStart     []byte
	trailerIsAltered bool
}

// component is one plane of a frame.
type component struct {
	id, quantID   byte
	h, v          int // blocks in an MCU
	width, height int // in samples
	quant         *quantTable
	dequant       block
	finished      uint64 // has a bit for each coefficient whose last scan has begun

	dc, ac     *huffmanTable
	prediction int16
	rows       []blockRow // all of them, or while streaming those of one MCU
}

type blockRow struct {
	blocks  []block
	nonzero []uint64 // only in a progressive frame
}

func newDecoder(env *media.Env, src *bufio.Reader, offset func() int64) *decoder {
	d := &decoder{env: env, hold: env.NewHold(), offset: offset}
	d.bits.src, d.meta.tally = src, picture.NewTally(env)
	return d
}

// readToScan reads segments from marker on, and returns the next scan, or nil at EOI.
func (d *decoder) readToScan(marker byte) (*scan, error) {
	for marker != markerEOI {
		if err := d.meta.tally.Add(0); err != nil {
			return nil, err
		}
		if marker != markerTEM && (marker < markerRST0 || marker > markerSOI) {
			data, err := d.readSegment()
			if err == nil && marker == markerSOS {
				return d.parseScan(data)
			}
			if err == nil {
				err = d.parseSegment(marker, data)
			}
			if err != nil {
				return nil, err
			}
		}
		next, stray, err := nextMarker(d.bits.src)
		if err != nil {
			return nil, err
		}
		if marker = next; stray > 0 {
			d.meta.addPiece(picture.Piece{Kind: picture.Unexplained, Name: "stray bytes between segments"})
		}
	}
	return nil, nil
}

func (d *decoder) readSegment() ([]byte, error) {
	var length [2]byte
	if _, err := io.ReadFull(d.bits.src, length[:]); err != nil {
		return nil, media.CutShort("JPEG", err)
	}
	data, err := media.ReadExactly(d.bits.src, int64(binary.BigEndian.Uint16(length[:]))-2)
	return data, media.CutShort("JPEG", err)
}

func (d *decoder) parseSegment(marker byte, data []byte) error {
	switch {
	case marker >= markerSOF0 && marker <= markerSOF2:
		return d.parseFrame(marker, data)
	case marker == markerDHT:
		return d.parseHuffman(data)
	case marker == markerDQT:
		return d.parseQuant(data)
	case marker == markerDRI && len(data) >= 2:
		d.restartInterval = int(binary.BigEndian.Uint16(data))
	case marker == markerDRI || marker == markerDNL:
	case isMetadata(marker) && d.offset != nil:
		return d.meta.add(marker, data, d.offset()-int64(len(data)))
	case slices.Contains(losslessFrames, marker):
		return media.Unsupported("JPEG", "lossless coding")
	case marker >= firstArithmeticFrame && marker <= markerSOF15:
		return media.Unsupported("JPEG", "arithmetic coding; 'jpegtran' rewrites it without loss")
	case slices.Contains(hierarchicalFrames, marker):
		return media.Unsupported("JPEG", "hierarchical coding")
	default:
		d.meta.addPiece(picture.Piece{Kind: picture.Unexplained, Name: "a segment with a reserved marker"})
	}
	return nil
}

// The frames that are not read, from table B.1.
const firstArithmeticFrame = markerSOF0 + 9

var (
	losslessFrames     = []byte{markerSOF0 + 3, markerSOF0 + 7, markerSOF0 + 11, markerSOF15, markerSOF55}
	hierarchicalFrames = []byte{markerSOF0 + 5, markerSOF0 + 6}
)

func (d *decoder) parseFrame(marker byte, data []byte) error {
	if d.components != nil || len(data) < 6 || len(data) != 6+3*int(data[5]) {
		return damaged("a bad or second frame header")
	}
	d.height = int(binary.BigEndian.Uint16(data[1:]))
	d.width = int(binary.BigEndian.Uint16(data[3:]))
	d.progressive = marker == markerSOF2
	switch {
	case data[0] == 12:
		return media.Unsupported("JPEG", "12-bit samples")
	case data[0] != 8 || d.width == 0 || data[5] == 0 || data[5] > 4:
		return damaged("an impossible depth, width or number of components")
	case d.height == 0:
		return media.Unsupported("JPEG", "a height given after the pixels (DNL)")
	}
	for spec := range slices.Chunk(data[6:], 3) {
		c := component{id: spec[0], h: int(spec[1] >> 4), v: int(spec[1] & 15), quantID: spec[2]}
		if c.h < 1 || c.h > 4 || c.v < 1 || c.v > 4 || c.quantID > 3 {
			return damaged("a bad sampling factor or table number")
		}
		if data[5] == 1 {
			c.h, c.v = 1, 1 // a lone component is never interleaved (section A.2.2)
		}
		d.components = append(d.components, c)
		d.maxH = max(d.maxH, c.h)
		d.maxV = max(d.maxV, c.v)
	}
	d.mcusWide = ceilDiv(d.width, 8*d.maxH)
	d.mcusHigh = ceilDiv(d.height, 8*d.maxV)
	for i := range d.components {
		c := &d.components[i]
		c.width = ceilDiv(d.width*c.h, d.maxH)
		c.height = ceilDiv(d.height*c.v, d.maxV)
	}
	return d.checkSize(d.width, d.height)
}

func (d *decoder) parseHuffman(data []byte) error {
	for len(data) > 0 {
		if len(data) < 17 || data[0]&^0x13 != 0 {
			return damaged("a bad Huffman table")
		}
		spec, end := huffmanSpec{counts: [16]byte(data[1:])}, 17
		for _, count := range spec.counts {
			end += int(count)
		}
		if end > len(data) {
			return damaged("a bad Huffman table")
		}
		spec.symbols = data[17:end]
		table := newHuffmanTable(&spec)
		if table == nil {
			return damaged("a Huffman table with too many codes")
		}
		d.huffman[data[0]>>4][data[0]&3], data = table, data[end:]
	}
	return nil
}

func (d *decoder) parseQuant(data []byte) error {
	for len(data) > 0 {
		size := 1 + int(data[0]>>4)
		if data[0]&^0x13 != 0 || len(data) < 1+64*size {
			return damaged("a bad quantisation table")
		}
		table := new(quantTable)
		for k := range table {
			table[k] = uint16(data[1+k*size])
			if size == 2 {
				table[k] = binary.BigEndian.Uint16(data[1+2*k:])
			}
		}
		d.quant[data[0]&3], data = table, data[1+64*size:]
	}
	return nil
}
