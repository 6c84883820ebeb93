// Package vips reads and writes, through that program, the formats of pictures that we do not
// code ourselves. It is given only pixels to code, since it drops, invents and misreads much
// of the rest: packages heif and jxl deal with that directly.
package vips

import (
	"image"
	"regexp"
	"strings"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/heif"
	"github.com/satkit-go/satkit/internal/picture/vips/jxl"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// Program is vips, of version 8.14 or later.
var Program = &delegate.Program{Name: "vips", Package: "libvips-tools", VersionFlag: "--version", Tidy: tidy}

const (
	holdsAlways = picture.HoldsAlpha | picture.HoldsDeep | picture.HoldsICC | picture.HoldsEXIF | picture.HoldsXMP
	heifHolds   = holdsAlways | picture.HoldsColour
	jxlHolds    = holdsAlways | picture.HoldsGray | picture.HoldsGrayAlpha
)

// The formats. Their writers take only upright frames.
var (
	HEIC = &picture.Format{
		Name: "heic", Extensions: []string{"heic", "heif", "hif"}, Holds: heifHolds, Sniff: heif.IsHEIC,
		Open: heifDecoder.open, Create: creator(hevc.plan),
	}
	AVIF = &picture.Format{
		Name: "avif", Extensions: []string{"avif"}, Holds: heifHolds, Sniff: heif.IsAVIF,
		Open: heifDecoder.open, Create: creator(av1.plan),
	}
	JXL = &picture.Format{
		Name: "jxl", Extensions: []string{"jxl"}, Holds: jxlHolds, Sniff: jxl.Sniff,
		Open: jxlDecoder.open, Create: creator(planJXL),
	}

	Formats = []*picture.Format{HEIC, AVIF, JXL}
)

// decoder is how a container is read.
type decoder struct {
	read   still.Reader
	loader string // vips's
	// usualSide, if set, is the longest that the loader takes without being told that our limits hold.
	usualSide int
	cost      cost
}

var (
	heifDecoder = decoder{read: heif.Read, loader: "heifload", usualSide: 16384, cost: cost{bytesPerSample: 3, pixelsPerWait: 16e6}}
	jxlDecoder  = decoder{read: jxl.Read, loader: "jxlload", cost: cost{bytesPerSample: 4, pixelsPerWait: 16e6}}
)

// cost is what a run of vips takes, as measured with version 8.14.
type cost struct {
	bytesPerSample int64 // at 8 bits
	// pixelsPerWait is how many it codes, in silence, in far less time than counts as a hang.
	pixelsPerWait int64
}

func (c cost) job(size image.Point, layout picture.Layout, args ...string) delegate.Job {
	const programMemory = 48 << 20
	pixels := int64(size.X) * int64(size.Y)
	layout.Model = picture.DirectModel(false, layout.Model.HasAlpha()) // grey costs as much as colour
	return delegate.Job{Args: args, Memory: programMemory + pixels*int64(layout.PixelBytes())*c.bytesPerSample, ExtraWaits: int(pixels / c.pixelsPerWait)}
}

var ourFileName = regexp.MustCompile(`^/dev/fd/\d+: `)

func tidy(line string) string {
	if strings.Contains(line, "VIPS-WARNING") || strings.HasPrefix(line, "x265 [info]") {
		return ""
	}
	return ourFileName.ReplaceAllString(line, "")
}
