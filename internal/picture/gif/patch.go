package gif

import (
	"encoding/binary"
	"image/color"
	"io"
	"slices"
	"time"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// control is a graphic control extension (section 23): flags, the delay, and the transparent index.
type control [4]byte

// disposals has each method's meaning. Browsers take 4, which early writers set for 3, as that.
var disposals = [disposalMask + 1]picture.Dispose{2: picture.DisposeClear, 3: picture.DisposePrevious, 4: picture.DisposePrevious}

var methods = [...]byte{picture.DisposeKeep: 1, picture.DisposeClear: 2, picture.DisposePrevious: 3}

// newControl takes −1 for no transparent index.
func newControl(dispose picture.Dispose, ticks, transparent int) control {
	c := control{methods[dispose] << disposalShift}
	binary.LittleEndian.PutUint16(c[1:], uint16(ticks))
	if transparent >= 0 {
		c[0], c[3] = c[0]|hasTransparency, byte(transparent)
	}
	return c
}

func (c control) dispose() picture.Dispose { return disposals[c[0]>>disposalShift&disposalMask] }

func (c control) delay() time.Duration { return time.Duration(short(c[1:])) * tick }

func (c control) waits() bool { return c[0]&waitsForUser != 0 }

func (c control) transparent() (index int, ok bool) { return int(c[3]), c[0]&hasTransparency != 0 }

// patch is an image's descriptor (section 20).
type patch struct {
	x, y, width, height int
	colours             []byte
	interlaced          bool
	codeSize            int
}

func short(data []byte) int { return int(binary.LittleEndian.Uint16(data)) }

func readBytes(src *media.Source, n int) ([]byte, error) {
	data := make([]byte, n)
	_, err := io.ReadFull(src, data)
	return data, media.CutShort("GIF", err)
}

// readPalette returns the palette that the flags announce, or else the one given.
func readPalette(src *media.Source, flags byte, otherwise []byte) ([]byte, error) {
	if flags&hasPalette == 0 {
		return otherwise, nil
	}
	entries := 2 << (flags & paletteDepth)
	return readBytes(src, 3*entries)
}

func readControl(src *media.Source) (c control, err error) {
	blocks := subBlocks{src: src}
	_, _ = blocks.Read(c[:]) // skip reports a cut
	return c, media.CutShort("GIF", blocks.skip())
}

// readPatch goes from the introducer to the image's data.
func readPatch(src *media.Source, global []byte) (patch, error) {
	d, err := readBytes(src, 9)
	if err != nil {
		return patch{}, err
	}
	p := patch{x: short(d), y: short(d[2:]), width: short(d[4:]), height: short(d[6:]), interlaced: d[8]&isInterlaced != 0}
	if p.colours, err = readPalette(src, d[8], global); err != nil {
		return p, err
	}
	codeSize, err := src.ReadByte()
	p.codeSize = int(codeSize)
	if err == nil && (p.colours == nil || p.codeSize < 2 || p.codeSize > 8 || p.width == 0 || p.height == 0) {
		err = damaged("a frame has no palette, no size, or a bad code size")
	}
	return p, media.CutShort("GIF", err)
}

// palette reaches the highest index in use. One past the stored colours is black in
// viewers, unless it is the transparent one.
func (p *patch) palette(c control, highest int) []color.NRGBA {
	palette := make([]color.NRGBA, 0, len(p.colours)/3)
	for rgb := range slices.Chunk(p.colours, 3) {
		palette = append(palette, color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255})
	}
	for len(palette) <= highest {
		palette = append(palette, color.NRGBA{A: 255})
	}
	if index, ok := c.transparent(); ok && index < len(palette) {
		palette[index].A = 0
	}
	return palette
}
