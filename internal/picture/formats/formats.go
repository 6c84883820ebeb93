// Package formats lists the image formats, and tells them apart.
package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/bmp"
	"github.com/satkit-go/satkit/internal/picture/gif"
	"github.com/satkit-go/satkit/internal/picture/jpeg"
	"github.com/satkit-go/satkit/internal/picture/png"
	"github.com/satkit-go/satkit/internal/picture/pnm"
	"github.com/satkit-go/satkit/internal/picture/tiff"
	"github.com/satkit-go/satkit/internal/picture/vips"
	"github.com/satkit-go/satkit/internal/picture/webp"
)

// All is every format that satimg codes itself.
var All = []*picture.Format{jpeg.Format, png.Format, webp.Format, gif.Format, tiff.Format, bmp.Format, pnm.Format, pnm.PAM}

// known also has those of the delegate.
var known = slices.Concat(All, vips.Formats)

// foreign is formats that users will bring, with what their files hold near the start.
var foreign = []struct {
	name, extensions string
	marks            []string
}{
	{"JPEG 2000", "jp2", []string{"jP  \r\n"}},
	{"Photoshop", "psd", []string{"8BPS"}},
	{"SVG", "svg", []string{"<svg"}},
	{"PDF", "pdf", []string{"%PDF-"}},
}

// Find returns the format with this name or extension, or nil.
func Find(name string) *picture.Format {
	for _, format := range known {
		if name == format.Name || slices.Contains(format.Extensions, name) {
			return format
		}
	}
	return nil
}

// Reads reports whether a folder walk takes files with this extension.
func Reads(extension string) bool { return Find(extension) != nil }

// Delegated reports whether the format with this name or extension goes through vips.
func Delegated(name string) bool { return slices.Contains(vips.Formats, Find(name)) }

// Resolve finds an output format, and the extension that its files get.
func Resolve(name string) (format, extension string, err error) {
	if found := Find(name); found != nil && name == "jpeg" {
		return found.Name, found.Extensions[0], nil
	} else if found != nil {
		return found.Name, name, nil
	}
	for _, other := range foreign {
		if slices.Contains(strings.Fields(other.extensions), name) {
			return "", "", fmt.Errorf("satimg does not write %s; try: satimg convert IN -f png | magick - OUT.%s", other.name, name)
		}
	}
	var names []string
	for _, format := range known {
		names = append(names, format.Name)
	}
	return "", "", fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(names, ", "))
}

// Sniff finds the format from the first bytes, and leaves them unread.
func Sniff(src *media.Source) (*picture.Format, error) {
	head, err := src.Peek(picture.SniffBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	for _, format := range known {
		if format.Sniff(head) {
			return format, nil
		}
	}
	for _, other := range foreign {
		if slices.ContainsFunc(other.marks, func(mark string) bool { return bytes.Contains(head, []byte(mark)) }) {
			return nil, fmt.Errorf("%w format %s; try: magick FILE png:- | satimg COMMAND -o OUT.png", media.ErrUnsupported, other.name)
		}
	}
	if len(head) == 0 {
		return nil, media.Damaged("file", "it is empty")
	}
	return nil, fmt.Errorf("%w format: this is no JPEG, PNG, WebP, GIF, TIFF, BMP, Netpbm, HEIC, AVIF or JPEG XL picture", media.ErrUnsupported)
}
