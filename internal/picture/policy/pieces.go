package policy

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// rule is what becomes of one kind of piece. It is kept if the output is of its Home
// format, and neither --strip nor a change ends it.
type rule struct {
	endedBy       picture.Change
	neverKept     bool
	outlivesStrip bool
	// loss is what it is when it is not kept. With none, it is stale.
	loss media.LossKind
}

var (
	turnOrCrop = picture.Change{Geometry: true}
	anyMove    = turnOrCrop.With(picture.Change{Size: true})
	otherView  = turnOrCrop.With(picture.Change{Content: true, ColourSpace: true}) // more than the same view at another size
	anyEdit    = anyMove.With(otherView)                                           // all but the tone steps
	anyChange  = anyEdit.With(picture.Change{Levels: true})
)

var rules = [...]rule{
	picture.Private:      {loss: media.LostTags},
	picture.Twin:         {},
	picture.Appearance:   {outlivesStrip: true},
	picture.Hint:         {},
	picture.Placed:       {endedBy: anyMove, loss: media.LostTags},
	picture.Outline:      {endedBy: turnOrCrop, loss: media.LostTags},
	picture.Calibration:  {endedBy: anyChange, loss: media.LostTags},
	picture.Derived:      {endedBy: anyChange},
	picture.Seal:         {neverKept: true},
	picture.OtherPicture: {endedBy: anyEdit, loss: media.LostFrames},
	picture.Video:        {endedBy: anyEdit, loss: media.LostVideo},
	picture.Unexplained:  {endedBy: anyEdit, loss: media.LostUnexplained},
	picture.Index:        {endedBy: anyEdit},
	picture.GainMap:      {endedBy: otherView, loss: media.LostFrames},
	picture.GainMapIndex: {endedBy: otherView},
	picture.Damaged:      {neverKept: true, loss: media.LostDamaged},
	picture.Inks:         {neverKept: true, outlivesStrip: true, loss: media.LostColourSpace},
	picture.ProfiledInks: {neverKept: true, outlivesStrip: true, loss: media.LostColourSpace},
	picture.Planes:       {neverKept: true, outlivesStrip: true, loss: media.LostChannels},
}

// keeps reports whether a piece is kept, and tells of it if it is lost.
func (a *Account) keeps(piece picture.Piece, change picture.Change) bool {
	rule := rules[piece.Kind]
	isEnded := change.Overlaps(rule.endedBy)
	switch {
	case piece.Kind == picture.ProfiledInks && (change.ColourSpace || !a.KeepsFormat): // the user asked for RGB
	case a.Strip && piece.Kind == picture.Damaged:
		a.Env.Warn(a.whyLost(piece))
	case a.Strip && !rule.outlivesStrip:
	case piece.Home == a.Output.Name && !rule.neverKept && !isEnded:
		return true
	case rule.loss != "":
		a.Env.Lose(rule.loss, a.whyLost(piece))
	}
	return false
}

func (a *Account) keptOf(pieces []picture.Piece, change picture.Change) []picture.Piece {
	if change.Overlaps(rules[picture.OtherPicture].endedBy) {
		pieces = a.withPicturesKnown(pieces)
	}
	return slices.DeleteFunc(slices.Clone(pieces), func(piece picture.Piece) bool { return !a.keeps(piece, change) })
}

func hasKind(pieces []picture.Piece, kind picture.Kind) bool {
	return slices.ContainsFunc(pieces, func(piece picture.Piece) bool { return piece.Kind == kind })
}

func (a *Account) whyLost(piece picture.Piece) string {
	switch {
	case piece.Kind == picture.Inks:
		return picture.CMYKWarning
	case piece.Kind == picture.ProfiledInks:
		return "CMYK is converted to sRGB through its profile, so the inks are gone; --srgb asks for that"
	case piece.Kind == picture.Damaged:
		return "dropped as damaged: " + piece.Name
	case piece.Home == "":
		return "dropped: " + piece.Name
	case piece.Home == a.Output.Name:
		return "dropped, as no longer matching the picture: " + piece.Name
	}
	return a.noPlaceFor(piece.Name)
}

// ReportDamage tells of damaged metadata, for a job that writes no picture.
func ReportDamage(env *media.Env, meta picture.Metadata) {
	pieces := meta.Pieces
	if meta.Late != nil {
		pieces = slices.Concat(pieces, meta.Late.Pieces)
	}
	if exif.Parse(meta.EXIF).IsDamaged() {
		env.Lose(media.LostDamaged, "damaged: "+damagedEXIF.Name)
	}
	for _, piece := range pieces {
		if piece.Kind == picture.Damaged {
			env.Lose(media.LostDamaged, "damaged: "+piece.Name)
		}
	}
}
