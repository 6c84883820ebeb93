// Package heif knows the container of HEIC and AVIF (ISO/IEC 23008-12). It takes a file apart
// into coded pixels and an account of the rest, and adds metadata to an encoder's file.
// It decodes no pixel.
package heif

import (
	"io"
	"slices"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

const formatName = "HEIF"

func damaged(cause string) error { return media.Damaged(formatName, cause) }

var errCutShort = damaged("the file is cut short")

var (
	avifBrands = []string{"avif", "avis"}
	hevcBrands = []string{"heic", "heix", "heim", "heis", "hevc", "hevx", "hevm", "hevs"}
	// openBrands leave the coding to the brands that follow.
	openBrands = []string{"mif1", "mif2", "msf1", "miaf"}
)

// brands lists those that a file's start shows, the major one first.
func brands(head []byte) (found []string) {
	kind, header, size := bmff.ParseHeader(head, int64(len(head)))
	if kind != "ftyp" {
		return nil
	}
	for brand := range slices.Chunk(head[header:min(size, int64(len(head)))], 4) {
		found = append(found, string(brand))
	}
	return found
}

// isHEIF goes by the major brand, since a video may list a picture's among its others.
func isHEIF(found []string) bool {
	return len(found) > 0 && slices.Contains(slices.Concat(avifBrands, hevcBrands, openBrands), found[0])
}

// IsAVIF sniffs a file's start.
func IsAVIF(head []byte) bool {
	found := brands(head)
	return isHEIF(found) && slices.ContainsFunc(found, func(brand string) bool { return slices.Contains(avifBrands, brand) })
}

// IsHEIC sniffs a file's start. It takes every HEIF that is not AVIF.
func IsHEIC(head []byte) bool { return isHEIF(brands(head)) && !IsAVIF(head) }

// Read finds a file's primary picture, and checks it against the limits.
func Read(env *media.Env, contents *io.SectionReader, options picture.ReadOptions) (*still.Picture, error) {
	f, err := parse(env, contents)
	if err != nil {
		return nil, err
	}
	main, err := f.mainPicture(options)
	if err == nil {
		err = main.checkMatrix()
	}
	if err != nil {
		return nil, err
	}
	a := &account{env: env, file: f, main: main, found: main.describe()}
	if err := a.take(); err != nil {
		return nil, err
	}
	a.found.Bare, err = main.bare(f)
	return a.found, err
}
