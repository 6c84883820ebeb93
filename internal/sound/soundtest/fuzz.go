package soundtest

import (
	"bytes"
	"errors"
	"runtime"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// Allocated is how many bytes the work allocates.
func Allocated(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// IsOfAKnownKind reports no error, or one of those that bad input may give.
func IsOfAKnownKind(err error) bool {
	return err == nil || errors.Is(err, media.ErrDamaged) || errors.Is(err, media.ErrUnsupported) || errors.Is(err, media.ErrLimit)
}

// Fuzz checks a reader on any input, as a file and as a pipe: its errors are of known kinds,
// its memory is in proportion, and what it reads can be written in the given formats.
func Fuzz(f *testing.F, format *sound.Format, outputs []*sound.Format, seeds ...[]byte) {
	const (
		mostSamples = 1 << 20
		allowance   = 64 << 20
		perByte     = 2000 // an item of 4 bytes takes hundreds, in each of several passes
	)
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if format.Sniff != nil && !format.Sniff(file[:min(len(file), sound.SniffBytes)]) {
			return
		}
		for _, src := range []*media.Source{media.FromBytes(file), media.FromPipe(bytes.NewReader(file))} {
			allocated := Allocated(func() {
				c, err := Read(new(media.Env), format.Open, src, mostSamples)
				if err == nil {
					checkClip(t, c, len(c.Data) < mostSamples, outputs)
				} else if !IsOfAKnownKind(err) {
					t.Fatalf("an error of no known kind: %v", err)
				}
			})
			if allocated > allowance+perByte*uint64(len(file)) {
				t.Fatalf("%d bytes made it allocate %d", len(file), allocated)
			}
		}
	})
}

func checkClip(t *testing.T, c Clip, isWhole bool, outputs []*sound.Format) {
	t.Helper()
	h := &c.Header
	if len(c.Data)%h.FrameBytes() != 0 || h.Certain && isWhole && h.Frames*int64(h.FrameBytes()) != int64(len(c.Data)) {
		t.Fatalf("%d bytes from %+v", len(c.Data), h)
	}
	// Every output takes this shape, and it is the metadata that is on trial.
	c.Data, h.Frames, h.Certain, h.Encoding, h.Channels = nil, 0, true, sound.S16, min(h.Channels, 8)
	for _, output := range outputs {
		for _, change := range []sound.Change{{FromRate: 8000, ToRate: 8000}, {Level: true, Channels: true, FromRate: 3, ToRate: 7, Delay: 1, Bits: 16}} {
			var file media.Buffer
			env := new(media.Env)
			err := Write(env, output, c, change, &file)
			env.Close()
			if err == nil && output.Open != nil {
				_, err = ReadFile(output.Open, file.Bytes)
			}
			if err != nil {
				t.Fatalf("as %s: %v", output.Name, err)
			}
		}
	}
}
