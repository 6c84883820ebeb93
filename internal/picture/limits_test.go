package picture

import (
	"errors"
	"math"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
)

func TestLimitsPassRealFilesAndStopAbsurdOnes(t *testing.T) {
	var usual ReadOptions
	animation := func(maxPixels int64, width, height, frames int) error {
		return ReadOptions{MaxPixels: maxPixels}.CheckAnimation(Info{Width: width, Height: height, Frames: frames})
	}
	for name, err := range map[string]error{
		"a panorama":               usual.CheckSize(100_000, 5000),
		"a strip":                  usual.CheckSize(8<<20, 1),
		"a long screen recording":  animation(0, 1920, 1080, 30_000),
		"a low limit on pixels":    animation(100*100, 100, 100, 5000),
		"the greatest such limit":  animation(math.MaxInt64, 65535, 65535, MaxFrames),
		"a row at its limit":       CheckRow(MaxRowBytes),
		"frames up to their limit": CheckFrames(MaxFrames),
	} {
		if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
	for name, err := range map[string]error{
		"pixels":              usual.CheckSize(30_000, 30_000),
		"width":               usual.CheckSize(8<<20+1, 1),
		"row":                 CheckRow(MaxRowBytes + 1),
		"frames":              animation(0, 1, 1, MaxFrames+1),
		"canvas":              animation(0, 30_000, 30_000, 1),
		"canvas times frames": animation(0, 20_000, 20_000, 200),
		"the same, moved":     animation(16_000_000, 4000, 4000, 200),
	} {
		if !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTallyBoundsPiecesBytesAndMemory(t *testing.T) {
	tally := NewTally(new(media.Env))
	for i := range MaxPieces {
		if err := tally.Add(1); err != nil {
			t.Fatalf("piece %d: %v", i, err)
		}
	}
	for name, err := range map[string]error{
		"pieces": tally.Add(0),
		"bytes":  NewTally(new(media.Env)).Add(media.MaxMetadata + 1),
		"XMP":    NewTally(&media.Env{HoldLimit: 9 << 20}).Add(2 << 20), // merging takes five times its size
		"memory": NewTally(&media.Env{HoldLimit: 4 << 20}).Add(2 << 20),
	} {
		if !errors.Is(err, media.ErrLimit) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
