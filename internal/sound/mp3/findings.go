package mp3

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// findings are what a stream held beside its frames.
type findings struct {
	tags                    sound.Metadata
	junkBefore              int64 // bytes
	gaps                    int64 // between frames
	junkBetween, junkBehind bool
	undercounted            bool // a tag ends its part too early
	cutEnd, wrongSums       bool
}

// report tells the Env of the bytes that no decoded sound carries.
func (f *findings) report(env *media.Env) {
	if f.junkBefore > 0 {
		env.Lose(media.LostUnexplained, "bytes before the first whole MP3 frame are dropped")
	}
	if f.gaps > 0 {
		env.Lose(media.LostDamaged, "MP3 frames are missing, or other bytes stand between them, so some sound may be missing")
	}
	if f.junkBetween {
		env.Lose(media.LostUnexplained, "bytes between joined MP3 files are dropped")
	}
	if f.undercounted {
		env.Lose(media.LostSound, "the Xing tag counts too few frames, so a moment where it says that the sound ends is trimmed")
	}
	if f.junkBehind {
		env.Lose(media.LostUnexplained, "bytes behind the last MP3 frame are dropped")
	}
	if f.wrongSums {
		env.Warn("the frames do not match the sum in the LAME tag, so they are damaged or were edited")
	}
}
