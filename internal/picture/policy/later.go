package policy

import (
	"bytes"
	"slices"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

// loseLaterPage tells of what a page has that the first has not, in a format with one set of metadata.
func (a *Account) loseLaterPage(s *settlement) {
	first, page := &a.first.source, &s.source
	a.keptOf(page.Pieces, s.change)
	if !icc.StatementOf(first).Matches(icc.StatementOf(page)) {
		a.Env.Lose(media.LostColourSpace, a.name()+" holds one colour profile, and the pages differ in theirs, so colours may shift")
	}
	if !a.Strip && hasOtherTags(first, page) {
		a.loseTags("the metadata of pages after the first")
	}
}

// LoseLaterInput tells of what an input of a mix has that the first has not. Its colour
// space is the mix's to compare.
func (a *Account) LoseLaterInput(first, later *picture.Metadata) {
	type identity struct{ name, id, data string }
	inFirst := map[identity]bool{}
	for _, piece := range first.Pieces {
		inFirst[identity{piece.Name, piece.ID, string(piece.Data)}] = true
	}
	a.LoseLaterPieces(slices.DeleteFunc(slices.Clone(later.Pieces), func(piece picture.Piece) bool {
		return inFirst[identity{piece.Name, piece.ID, string(piece.Data)}]
	}))
	if !a.Strip && hasOtherTags(first, later) {
		a.Env.Lose(media.LostTags, "the result has the first input's metadata, and not that of the others")
	}
}

// LoseLaterPieces tells of pieces of any input of a mix but the first.
func (a *Account) LoseLaterPieces(pieces []picture.Piece) {
	for _, piece := range pieces {
		piece.Home, piece.Name = "", piece.Name+", in a later input"
		a.keeps(piece, picture.Change{Content: true})
	}
}

func hasOtherTags(first, later *picture.Metadata) bool {
	inFirst := map[picture.Text]bool{}
	for _, text := range first.Text {
		inFirst[text] = true
	}
	return adds(first.EXIF, later.EXIF) && exif.Parse(later.EXIF).HasContent() ||
		adds(first.XMP, later.XMP) || adds(first.IPTC, later.IPTC) ||
		slices.ContainsFunc(later.Text, func(text picture.Text) bool { return !inFirst[text] })
}

// adds reports whether a later block of metadata says something else than the first.
func adds(first, later []byte) bool { return len(later) > 0 && !bytes.Equal(first, later) }
