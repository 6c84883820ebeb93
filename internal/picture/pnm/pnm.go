// Package pnm streams the Netpbm formats P1 to P7, and runs of such pictures.
package pnm

import (
	"bytes"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	pnmName = "pnm"
	pamName = "pam"
)

// Format is PBM, PGM and PPM. It writes whichever holds the picture. It keeps its own
// comments and takes no other format's text, because many readers of pipes expect none.
var Format = &picture.Format{
	Name:       pnmName,
	Extensions: []string{"pnm", "ppm", "pgm", "pbm"},
	Holds:      picture.HoldsGray | picture.HoldsDeep | picture.HoldsPages,
	Sniff:      func(head []byte) bool { return hasMagic(head, "123456") },
	Open:       open,
	Create:     create(pnmName),
}

// PAM is P7, which has alpha.
var PAM = &picture.Format{
	Name:       pamName,
	Extensions: []string{"pam"},
	Holds:      Format.Holds | picture.HoldsAlpha | picture.HoldsGrayAlpha,
	Sniff:      func(head []byte) bool { return hasMagic(head, "7") },
	Open:       open,
	Create:     create(pamName),
}

const anyKind = "1234567"

func hasMagic(head []byte, kinds string) bool {
	return len(head) > 2 && head[0] == 'P' && bytes.IndexByte([]byte(kinds), head[1]) >= 0 && (isSpace(head[2]) || head[2] == '#')
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

func damaged(cause string) error { return media.Damaged("Netpbm", cause) }
