// Package pnm streams the Netpbm formats P1 to P7, and runs of such pictures.
package pnm

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Format is PBM, PGM and PPM. It writes whichever holds the picture.
var Format = &picture.Format{
	Name:       "pnm",
	Extensions: []string{"pnm", "ppm", "pgm", "pbm"},
	Holds:      picture.HoldsGray | picture.HoldsDeep | picture.HoldsPages,
	Sniff:      func(head []byte) bool { return hasMagic(head, "123456") },
	Open:       open,
	Create:     create(false),
}

// PAM is P7, which has alpha.
var PAM = &picture.Format{
	Name:       "pam",
	Extensions: []string{"pam"},
	Holds:      Format.Holds | picture.HoldsAlpha | picture.HoldsGrayAlpha,
	Sniff:      func(head []byte) bool { return hasMagic(head, "7") },
	Open:       open,
	Create:     create(true),
}

func hasMagic(head []byte, kinds string) bool {
	return len(head) > 2 && head[0] == 'P' && bytes.IndexByte([]byte(kinds), head[1]) >= 0 && (isSpace(head[2]) || head[2] == '#')
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

func damaged(cause string) error { return media.Damaged("Netpbm", cause) }

// comments are a header's lines that start with #. Other formats' text is not
// written as comments, because many readers of pipes expect none.
type comments []byte

func (comments) Stripped() picture.Native { return nil }

func (c comments) lines() [][]byte {
	return bytes.FieldsFunc(c, func(r rune) bool { return r == '\n' || r == '\r' })
}

func (c comments) text() string {
	lines := c.lines()
	for i, line := range lines {
		lines[i] = bytes.TrimSpace(line[1:])
	}
	return media.Text(bytes.Join(lines, []byte("\n")))
}
