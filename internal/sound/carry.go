package sound

import (
	"fmt"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/printable"
)

// Holds is what a format has a place for.
type Holds struct {
	Tags bool // and covers
	// InName, if set, says which letters a tag's name can have. The writer replaces the others.
	InName func(rune) bool
	Homes  []Home // of the pieces that it copies
	Cues   CueRoom
	Loops  int // of an Instrument; 0 if it has no place for one
	// Layout reports whether it can say what this sound's channels are.
	Layout func(Header) bool
}

// CueRoom is what a format can say of cues. The zero value holds none.
type CueRoom struct {
	Count      int
	LastFrame  int64
	LabelBytes int
	Lengths    bool
}

// Carry returns what is kept of a file's metadata after a change, in a format. It drops
// what is stale, and tells the Env what is lost.
func Carry(env *media.Env, meta Metadata, change Change, to *Format) Metadata {
	c := carrier{change: change, holds: to.Holds}
	kept := Metadata{Home: meta.Home, Awaited: meta.Awaited}
	for _, tag := range meta.Tags {
		if c.admits(KindOf(tag), to.Holds.Tags, nameOf(tag)) {
			tag, _ = tag.After(change)
			kept.Tags = append(kept.Tags, tag)
			if !slices.Contains(to.Holds.Homes, meta.Home) { // or it is copied as it was
				c.checkName(tag)
			}
		}
	}
	if len(meta.Covers) > 0 && c.admits(Text, to.Holds.Tags, "cover art") {
		kept.Covers = meta.Covers
	}
	kept.Cues = c.cues(meta.Cues)
	kept.Instrument = c.instrument(meta.Instrument)
	for _, piece := range meta.Pieces {
		if !c.admits(piece.Kind, slices.Contains(to.Holds.Homes, piece.Home), piece.Name) {
			continue
		}
		if piece.Kind == Damaged {
			env.Warn(piece.Name + " is damaged, and is copied as it is")
		}
		if piece.Correct != nil {
			piece.Data = piece.Correct(piece.Data, change)
		}
		kept.Pieces = append(kept.Pieces, piece)
	}
	c.homeless.report(env, strings.ToUpper(to.Name)+" has no place for: ")
	c.outdated.report(env, "dropped, since it cannot be made to match the new sound: ")
	c.damaged.report(env, damagedPreface)
	return kept
}

// CarryLayout tells the Env if a format cannot say what a sound's channels are.
func CarryLayout(env *media.Env, header Header, to *Format) {
	if to.Holds.Layout(header) {
		return
	}
	what := "the speaker layout"
	if header.Layout == Ambisonic {
		what = "the mark that the channels are Ambisonics"
	}
	env.Lose(media.LostSpeakerLayout, strings.ToUpper(to.Name)+" has no place for: "+what)
}

// Forgo tells the Env that all the content of some metadata is lost. The names of its
// parts follow the preface.
func Forgo(env *media.Env, meta Metadata, preface string) {
	var gone losses
	for _, tag := range meta.Tags {
		gone.add(KindOf(tag), nameOf(tag))
	}
	if len(meta.Covers) > 0 {
		gone.add(Text, "cover art")
	}
	if len(meta.Cues) > 0 {
		gone.add(Marks, printable.Count(int64(len(meta.Cues)), "cue"))
	}
	if meta.Instrument != nil {
		gone.add(meta.Instrument.describe())
	}
	for _, piece := range meta.Pieces {
		gone.add(piece.Kind, piece.Name)
	}
	gone.report(env, preface)
}

// ForgoLate is Forgo for metadata that came too late for its writer.
func ForgoLate(env *media.Env, late Metadata) {
	Forgo(env, late, "metadata behind the sound is dropped on a pipe; use files to keep: ")
}

// ReportDamage tells the Env of metadata that cannot be read, where nothing is written.
func ReportDamage(env *media.Env, meta Metadata) {
	var damaged losses
	for _, piece := range meta.Pieces {
		if piece.Kind == Damaged {
			damaged.add(Damaged, piece.Name)
		}
	}
	damaged.report(env, "damaged: ")
}

const damagedPreface = "damaged, and dropped: "

func nameOf(tag Tag) string {
	if KindOf(tag) == Text {
		return "tags"
	}
	return tag.Key
}

// carrier sorts one file's losses by their cause.
type carrier struct {
	change Change
	holds  Holds

	homeless, outdated, damaged losses
}

func (c *carrier) admits(kind Kind, hasPlace bool, name string) bool {
	switch rule, changed := policy[kind], c.change.aspects(); {
	case rule.staleAfter&changed != 0:
	case !hasPlace && kind == Damaged:
		c.damaged.add(kind, name)
	case !hasPlace:
		c.homeless.add(kind, name)
	case rule.lostAfter&changed != 0:
		c.outdated.add(kind, name)
	default:
		return true
	}
	return false
}

func (c *carrier) checkName(tag Tag) {
	if has := c.holds.InName; has != nil && strings.ContainsFunc(tag.Key, func(r rune) bool { return !has(r) }) {
		c.homeless.add(Text, "some letters in the names of tags")
	}
}

func (c *carrier) cues(cues []Cue) (kept []Cue) {
	room := c.holds.Cues
	for i, cue := range cues {
		reachesNext := i+1 < len(cues) && cues[i+1].Start == cue.Start+cue.Length
		cue.Start, cue.Length = c.change.Position(cue.Start), c.change.Length(cue.Length)
		if len(kept) == room.Count || cue.Start > room.LastFrame {
			continue
		}
		if cue.Length > 0 && !room.Lengths {
			cue.Length = 0
			if !reachesNext {
				c.homeless.add(Marks, "the lengths of regions")
			}
		}
		if len(cue.Label) > room.LabelBytes {
			cue.Label = strings.ToValidUTF8(cue.Label[:room.LabelBytes], "")
			c.homeless.add(Marks, fmt.Sprintf("labels past %d bytes", room.LabelBytes))
		}
		kept = append(kept, cue)
	}
	if dropped := len(cues) - len(kept); dropped > 0 {
		c.homeless.add(Marks, printable.Count(int64(dropped), "cue"))
	}
	return kept
}

func (c *carrier) instrument(from *Instrument) *Instrument {
	if from == nil {
		return nil
	}
	if c.holds.Loops == 0 {
		c.homeless.add(from.describe())
		return nil
	}
	kept := *from
	kept.Loops = nil
	for _, loop := range from.Loops {
		loop.Start, loop.End = c.change.Position(loop.Start), c.change.Position(loop.End)
		if len(kept.Loops) < c.holds.Loops && max(loop.Start, loop.End) <= c.holds.Cues.LastFrame {
			kept.Loops = append(kept.Loops, loop)
		}
	}
	if dropped := len(from.Loops) - len(kept.Loops); dropped > 0 {
		c.homeless.add(Marks, printable.Count(int64(dropped), "loop"))
	}
	return &kept
}
