package media

// LossKind is what a user would say is gone. Its values are those of the JSON list
// "lost", and so are a promise.
type LossKind string

// The kinds of loss.
const (
	LostSound         LossKind = "sound"
	LostFrames        LossKind = "frames" // also pages, layers, other pictures, and their timing
	LostVideo         LossKind = "video"
	LostDepth         LossKind = "depth"
	LostAlpha         LossKind = "alpha"
	LostChannels      LossKind = "channels" // planes of a picture other than colour and alpha
	LostColourSpace   LossKind = "colour_space"
	LostSpeakerLayout LossKind = "speaker_layout"
	LostTags          LossKind = "tags"
	LostChapters      LossKind = "chapters" // also cues, markers and loops
	LostUnexplained   LossKind = "unexplained_bytes"
	LostDamaged       LossKind = "damaged_bytes"
)

// Loss is content of an input that its output does not carry. What was derived from
// the old samples is stale, and what the user asked to drop is gone; neither is a Loss.
type Loss struct {
	Kind LossKind
	// Message is the warning, without the file's name: "WebP has no place for the comments".
	Message string
}
