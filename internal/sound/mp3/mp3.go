// Package mp3 reads streams of layer III frames as they occur, with tags, junk, damage and
// other files among them, and changes their gain without decoding. Package layer3 knows
// the frames themselves.
package mp3

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
)

// Format is MP3. Its reader also takes a file that starts with junk, which Sniff cannot see past.
var Format = &sound.Format{
	Name:       "mp3",
	Extensions: []string{"mp3"},
	Sniff:      func(head []byte) bool { return layer3.HeaderAt(head).IsValid() },
	Open:       open,
}

// ErrNoFrames says that an input holds no MP3 near its start.
var ErrNoFrames = media.Damaged("MP3", "it has no whole frame")
