package heif

import (
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
)

// item is a picture, a tile or a block of metadata.
type item struct {
	kind, name            string
	contentType, encoding string // of a "mime" item
	isHidden              bool
	properties            []association // in the order in which they apply
	references            []reference

	extents []*io.SectionReader
	// fault is why the extents are not its data.
	fault error
}

type property struct {
	kind string
	body []byte
}

type association struct {
	*property
	isEssential bool
}

// reference leads from an item to others.
type reference struct {
	kind string
	to   []*item
}

// The kinds of reference.
const (
	derivedFrom     = "dimg"
	auxiliaryTo     = "auxl"
	thumbnailOf     = "thmb"
	describes       = "cdsc"
	premultipliedBy = "prem"
)

// property gives the body of the first of a kind, or nil.
func (it *item) property(kind string) []byte {
	for _, p := range it.properties {
		if p.kind == kind {
			return p.body
		}
	}
	return nil
}

// colour gives what follows the type in a "colr" property of one of these types, or nil.
func (it *item) colour(types ...string) []byte {
	for _, p := range it.properties {
		if p.isColour(types...) {
			return p.body[4:]
		}
	}
	return nil
}

func (p *property) isColour(types ...string) bool {
	return p.kind == "colr" && len(p.body) >= 4 && slices.Contains(types, string(p.body[:4]))
}

// The types of "colr".
const (
	codePoints        = "nclx"
	anyProfile        = "prof"
	restrictedProfile = "rICC"
)

func (it *item) targets(kind string) (all []*item) {
	for _, r := range it.references {
		if r.kind == kind {
			all = append(all, r.to...)
		}
	}
	return all
}

// role is the URN that says what an auxiliary picture is for.
func (it *item) role() string {
	return (&bmff.Fields{Rest: bmff.From(it.property("auxC"), bmff.VersionSize)}).Text()
}

func (it *item) isMetadata() bool { return it.kind == "Exif" || it.kind == "mime" }

func (it *item) isAlpha() bool {
	role := it.role()
	return role == "urn:mpeg:mpegB:cicp:systems:auxiliary:alpha" || role == "urn:mpeg:hevc:2015:auxid:1" || role == "urn:mpeg:avc:2015:auxid:1"
}

// extent is the size in pixels that the item states, or zeros.
func (it *item) extent() (width, height int) {
	body := it.property("ispe")
	return int(bmff.Number(body, bmff.VersionSize, 4)), int(bmff.Number(body, bmff.VersionSize+4, 4))
}

func (it *item) size() (bytes int64) {
	for _, extent := range it.extents {
		bytes += extent.Size()
	}
	return bytes
}

func (it *item) data() io.Reader {
	var parts []io.Reader
	for _, extent := range it.extents {
		parts = append(parts, io.NewSectionReader(extent, 0, extent.Size()))
	}
	return io.MultiReader(parts...)
}

// start is enough of the data for a grid's numbers, or a coding's first header.
func (it *item) start() ([]byte, error) {
	const enough = 512
	return io.ReadAll(io.LimitReader(it.data(), enough))
}
