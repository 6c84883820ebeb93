package policy

import (
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// Account settles the metadata of one output.
type Account struct {
	Env         *media.Env
	Output      *picture.Format
	KeepsFormat bool // the source is in the output's format
	Strip       bool

	change              picture.Change // of all frames so far
	lateFound, lateKept *picture.Late
	// Frames mostly share their metadata, which is then settled once.
	first, last *settlement
	packets     map[packetKey]packets
	searched    map[sliceKey]bool // whether each has a picture inside
}

// settlement is one frame's metadata, before and after.
type settlement struct {
	circumstances
	source, meta picture.Metadata
}

// circumstances are what the fate of metadata depends on, beside itself and the output.
type circumstances struct {
	change        picture.Change
	isGray        bool
	width, height int // only if the change moves pixels
}

// Settle returns the metadata that the writer is to have for a frame, which is in
// the size and layout that it is written in.
func (a *Account) Settle(frame *picture.Frame, change picture.Change) picture.Metadata {
	a.change = a.change.With(change)
	if a.lateFound == nil && frame.Meta.Late != nil {
		a.lateFound, a.lateKept = frame.Meta.Late, new(picture.Late)
	}
	s := &settlement{circumstances: circumstances{change: change, isGray: frame.Model.IsGray()}, source: frame.Meta}
	if change.MovesPixels() {
		s.width, s.height = frame.Width, frame.Height
	}
	isRepeat := a.last != nil && a.last.source.Same(&s.source)
	switch {
	case a.first != nil && !a.Output.Holds.Has(picture.HoldsPages):
		if !isRepeat {
			a.loseLaterPage(s)
		}
		s.meta = a.first.meta
	case isRepeat && a.last.circumstances == s.circumstances:
		s.meta = a.last.meta
	default:
		a.settle(s)
	}
	if a.last = s; a.first == nil {
		a.first = s
	}
	meta := s.meta
	meta.Late, meta.Native = a.lateKept, frame.Meta.Native
	if a.Strip && meta.Native != nil {
		meta.Native = meta.Native.Stripped()
	}
	return meta
}

// SettleLate settles what was found after the pixels. It comes between the reader's
// io.EOF and the writer's Close.
func (a *Account) SettleLate() {
	if a.lateFound != nil {
		a.lateKept.Pieces = a.keptOf(a.lateFound.Pieces, a.change)
	}
}

func (a *Account) settle(s *settlement) {
	s.meta = s.source
	s.meta.Pieces = a.keptOf(s.source.Pieces, s.change)
	block := exif.Parse(s.source.EXIF)
	a.settleColour(s, block)
	a.findResolution(s, block)
	if a.Strip {
		if block.IsDamaged() {
			a.keeps(damagedEXIF, s.change)
		}
		block = exif.Parse(nil)
		strip(&s.meta)
	}
	a.correctEXIF(s, block)
	a.correctXMP(s)
	a.placeText(s, block)
	a.placeResolution(s, block)
	a.placeEXIF(s, block)
	a.placeXMP(s)
}

// strip keeps what a picture needs to look right. Pieces go by their rules.
func strip(meta *picture.Metadata) {
	meta.EXIF, meta.XMP, meta.ExtendedXMP, meta.IPTC, meta.Text = nil, nil, nil, nil, nil
	if meta.Resolution.X == meta.Resolution.Y {
		meta.Resolution = picture.Resolution{}
	}
}

func (a *Account) holds(feature picture.Feature) bool { return a.Output.Holds.Has(feature) }

func (a *Account) name() string { return strings.ToUpper(a.Output.Name) }

func (a *Account) noPlaceFor(what string) string { return a.name() + " has no place for " + what }

func (a *Account) loseTags(what string) { a.Env.Lose(media.LostTags, a.noPlaceFor(what)) }

// exceeds reports whether data is more than a format's room for it, of which 0 is any.
func exceeds(data []byte, room int) bool { return room > 0 && len(data) > room }
