package sound

import (
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
)

// Kind is a row of the policy. Each format's reader gives every piece one.
type Kind uint8

// The kinds. What a reader does not know is Unknown.
const (
	Unknown      Kind = iota
	Store             // tags, covers or cues as the file held them; they were read, and so cross formats
	Text              // tags, and other descriptions that no step makes untrue
	Producer          // the name and the settings of the program that coded the file
	Loudness          // ReplayGain, R128, iTunNORM, peaks and overviews
	Checksum          // a sum of the samples
	Gapless           // iTunSMPB's count of the samples as they were coded
	Extent            // lengths, or the header of an earlier file
	FileBound         // content credentials, and offsets into the file
	Marks             // loops and other positions that are moved with the sound
	ClockMarks        // positions in seconds or beats that we cannot move
	FrameMarks        // positions in frames that we cannot move
	Arrangement       // the speakers as the file held them; they were read into the Header
	Routing           // what each channel is for
	TimedRouting      // the same over time, as in ADM
	Archived          // a chunk of an earlier file, which needs that file's header
	Damaged           // metadata that cannot be read
)

// rule says what becomes of one Kind: stale after some changes, lost after others, and
// else kept, corrected if it must be, wherever the output has a place for it.
type rule struct {
	staleAfter aspects
	lostAfter  aspects
	lostAs     media.LossKind // empty if it is derived, and so is only stale without a place
}

// policy is the whole account of a sound file. Carry applies it.
var policy = [...]rule{
	Unknown:      {lostAs: media.LostUnexplained},
	Store:        {},
	Text:         {lostAs: media.LostTags},
	Producer:     {staleAfter: encoded},
	Loudness:     {staleAfter: levels},
	Checksum:     {staleAfter: levels | shape},
	Gapless:      {staleAfter: levels | shape | decoded | encoded},
	Extent:       {staleAfter: shape},
	FileBound:    {staleAfter: always},
	Marks:        {lostAs: media.LostChapters},
	ClockMarks:   {lostAfter: timing, lostAs: media.LostChapters},
	FrameMarks:   {lostAfter: timing | rate, lostAs: media.LostChapters},
	Arrangement:  {staleAfter: channels},
	Routing:      {staleAfter: channels, lostAs: media.LostSpeakerLayout},
	TimedRouting: {staleAfter: channels, lostAfter: timing, lostAs: media.LostSpeakerLayout},
	Archived:     {lostAfter: shape, lostAs: media.LostTags},
	Damaged:      {lostAs: media.LostDamaged},
}

// Survives reports whether metadata of this kind is neither stale nor lost after a change.
func (k Kind) Survives(change Change) bool {
	return (policy[k].staleAfter|policy[k].lostAfter)&change.aspects() == 0
}

// IsContent reports whether dropping metadata of this kind can be a loss.
func (k Kind) IsContent() bool { return policy[k].lostAs != "" }

// tagKinds has the tags that are not Text. A key that ends in "_" is a prefix.
var tagKinds = map[string]Kind{
	"REPLAYGAIN_": Loudness, "R128_": Loudness, "MP3GAIN_": Loudness, "ITUNNORM": Loudness,
	"ITUNSMPB": Gapless,
	"TLEN":     Extent,
	"ENCODER":  Producer, "ENCODER_": Producer, "ENCODERSETTINGS": Producer,
	"CUESHEET": ClockMarks,
}

// frameTags has the tags that count frames, with how each follows a change.
var frameTags = map[string]func(Change, int64) int64{
	"LOOPSTART": Change.Position, "LOOP_START": Change.Position,
	"LOOPEND": Change.Position, "LOOP_END": Change.Position,
	"LOOPLENGTH":     Change.Length,
	"TIME_REFERENCE": Change.TimeOfDay,
}

// KindOf gives a tag its row.
func KindOf(tag Tag) Kind {
	if frameTags[tag.Key] != nil {
		if _, err := strconv.ParseUint(tag.Value, 10, 63); err != nil {
			return ClockMarks // as in "1:30.5"
		}
		return Text
	}
	prefix := tag.Key[:strings.IndexByte(tag.Key, '_')+1]
	if kind, listed := tagKinds[tag.Key]; listed {
		return kind
	} else if kind, listed := tagKinds[prefix]; listed {
		return kind
	}
	return Text
}

// After returns the tag as it is true after a change, or false if it does not survive.
func (t Tag) After(change Change) (_ Tag, survives bool) {
	if move := frameTags[t.Key]; move != nil && change.Moves() {
		if frames, err := strconv.ParseUint(t.Value, 10, 63); err == nil {
			t.Value = strconv.FormatInt(move(change, int64(frames)), 10)
		}
	}
	return t, KindOf(t).Survives(change)
}
