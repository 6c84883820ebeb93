// Package policy decides what becomes of each piece of a picture's metadata. It is
// kept, converted if it must be; or it is stale, and is corrected or removed in silence;
// or it is lost, and the user is told. The table of rules in pieces.go has the fate of
// each picture.Kind. The package knows formats only by what they declare.
package policy

import (
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// Account settles the metadata of one output.
type Account struct {
	Env    *media.Env
	Output *picture.Format
	Strip  bool

	change              picture.Change // of all frames so far
	lateFound, lateKept *picture.Late
}

// Settle returns the metadata that the writer is to have for a frame, which is in
// the size and layout that it is written in.
func (a *Account) Settle(frame *picture.Frame, change picture.Change) picture.Metadata {
	meta := frame.Meta
	a.change = a.change.With(change)
	if a.Strip {
		meta = stripped(meta)
	}
	meta.Pieces = a.keptOf(meta.Pieces, change)
	if a.lateFound == nil && meta.Late != nil {
		a.lateFound, a.lateKept = meta.Late, new(picture.Late)
	}
	meta.Late = a.lateKept
	if len(meta.ICC) > 0 && !a.Output.Holds.Has(picture.HoldsICC) {
		a.Env.Lose(media.LostColourSpace, a.name()+" holds no colour profile, so it is dropped and colours may shift")
	}
	meta.EXIF = exif.WithOrientation(meta.EXIF, meta.Orientation)
	return meta
}

// SettleLate settles what was found after the pixels. It comes between the reader's
// io.EOF and the writer's Close.
func (a *Account) SettleLate() {
	if a.lateFound != nil {
		a.lateKept.Pieces = a.keptOf(a.lateFound.Pieces, a.change)
	}
}

// stripped keeps what a picture needs to look right. Pieces go by their rules.
func stripped(meta picture.Metadata) picture.Metadata {
	kept := picture.Metadata{ICC: meta.ICC, Colour: meta.Colour, Orientation: meta.Orientation, Pieces: meta.Pieces, Late: meta.Late}
	if meta.Resolution.X != meta.Resolution.Y { // the shape of its pixels
		kept.Resolution = meta.Resolution
	}
	if meta.Native != nil {
		kept.Native = meta.Native.Stripped()
	}
	return kept
}

func (a *Account) name() string { return strings.ToUpper(a.Output.Name) }

func (a *Account) noPlaceFor(what string) string { return a.name() + " has no place for " + what }
