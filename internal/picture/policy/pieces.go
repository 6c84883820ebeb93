package policy

import (
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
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
	anyChange = picture.Change{Levels: true, Content: true, Geometry: true}
	anyEdit   = picture.Change{Content: true, Geometry: true} // all but the tone steps
	anyMove   = picture.Change{Geometry: true}
)

var rules = [...]rule{
	picture.Private:      {loss: media.LostTags},
	picture.Twin:         {},
	picture.Appearance:   {outlivesStrip: true},
	picture.Hint:         {},
	picture.Placed:       {endedBy: anyMove, loss: media.LostTags},
	picture.Derived:      {endedBy: anyChange},
	picture.Seal:         {neverKept: true},
	picture.OtherPicture: {endedBy: anyEdit, loss: media.LostFrames},
	picture.Video:        {endedBy: anyEdit, loss: media.LostVideo},
	picture.Unexplained:  {endedBy: anyEdit, loss: media.LostUnexplained},
	picture.Index:        {endedBy: anyEdit},
	picture.Damaged:      {neverKept: true, loss: media.LostDamaged},
	picture.Inks:         {neverKept: true, outlivesStrip: true, loss: media.LostColourSpace},
	picture.Planes:       {neverKept: true, outlivesStrip: true, loss: media.LostChannels},
}

// keptOf returns the pieces that are kept, and reports those that are lost.
func (a *Account) keptOf(pieces []picture.Piece, change picture.Change) (kept []picture.Piece) {
	for _, piece := range pieces {
		rule := rules[piece.Kind]
		isAtHome := piece.Home == a.Output.Name
		switch {
		case a.Strip && piece.Kind == picture.Damaged:
			a.Env.Warn(a.whyLost(piece))
		case a.Strip && !rule.outlivesStrip:
		case isAtHome && !rule.neverKept && !change.Overlaps(rule.endedBy):
			kept = append(kept, piece)
		case rule.loss != "":
			a.Env.Lose(rule.loss, a.whyLost(piece))
		}
	}
	return kept
}

func (a *Account) whyLost(piece picture.Piece) string {
	switch {
	case piece.Kind == picture.Inks:
		return picture.CMYKWarning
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
	for _, piece := range pieces {
		if piece.Kind == picture.Damaged {
			env.Lose(media.LostDamaged, "damaged: "+piece.Name)
		}
	}
}
