package picturetest

import (
	"errors"
	"io"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Meter is a media.Budget with no limit, which notes the most that was held.
type Meter struct {
	mu         sync.Mutex
	held, peak int64
}

// Take never waits.
func (m *Meter) Take(bytes int64) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.held += bytes
	m.peak = max(m.peak, m.held)
	return nil
}

// Give undoes Take.
func (m *Meter) Give(bytes int64) { _ = m.Take(-bytes) }

// Held is the bytes that have not been given back.
func (m *Meter) Held() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.held
}

// Peak is the most bytes that were held at once.
func (m *Meter) Peak() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.peak
}

// Allocated is how many bytes the program allocates during some work.
func Allocated(work func()) int64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int64(after.TotalAlloc - before.TotalAlloc)
}

// roughlyAllocated does not stop the program, which would make fuzzing many times
// slower. So it may also count a megabyte or so that was allocated before the work.
func roughlyAllocated(work func()) int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	before := sample[0].Value.Uint64()
	work()
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64() - before)
}

const (
	fuzzPixels = 1 << 18
	// fuzzFrames ends the reading, since a small file may rightly have many.
	fuzzFrames = 64
	// fuzzHeld has room for the most metadata, three times.
	fuzzHeld = 256 << 20
	// Beyond twice what it holds, a reader may allocate so much for each frame that it
	// begins, and for each byte of the file.
	fuzzFrameBytes, fuzzByteBytes = 8 << 20, 256
)

// Fuzz is the body of a reader's fuzz target: any input gives frames that keep the
// contract, or one of package media's errors, in memory that is bounded and counted.
func Fuzz(t *testing.T, format *picture.Format, file []byte) {
	t.Helper()
	var (
		meter  Meter
		frames int
		err    error
	)
	allocated := roughlyAllocated(func() { frames, err = checkFrames(t, &media.Env{Budget: &meter}, format, file) })
	if err != nil && !errors.Is(err, media.ErrDamaged) && !errors.Is(err, media.ErrUnsupported) && !errors.Is(err, media.ErrLimit) {
		t.Fatalf("an error of no known kind: %v", err)
	}
	held := meter.Peak()
	if held > fuzzHeld || allocated > int64(frames+1)*(2*held+fuzzFrameBytes)+fuzzByteBytes*int64(len(file)) {
		t.Fatalf("%d frames from %d bytes held %d, and allocated %d", frames, len(file), held, allocated)
	}
}

func checkFrames(t *testing.T, env *media.Env, format *picture.Format, file []byte) (frames int, err error) {
	defer env.Close()
	reader, err := format.Open(env, media.FromBytes(file), picture.ReadOptions{MaxPixels: fuzzPixels})
	var row []byte
	for ; err == nil && frames < fuzzFrames; frames++ {
		var frame picture.Frame
		if frame, err = reader.NextFrame(); errors.Is(err, io.EOF) && frames > 0 {
			return frames, nil
		} else if err != nil {
			return frames, err
		}
		if frame.Width < 1 || frame.Height < 1 {
			t.Fatalf("a frame of %dx%d", frame.Width, frame.Height)
		}
		if info := reader.Info(); info.Animated && (frame.X < 0 || frame.Y < 0 || frame.X+frame.Width > info.Width || frame.Y+frame.Height > info.Height) {
			t.Fatal("a frame outside the canvas")
		}
		row = media.Sized(row, frame.RowBytes())
		for y := 0; y < frame.Height && err == nil; y++ {
			if err = reader.ReadRows(row); err == nil && frame.Model == picture.Indexed && int(slices.Max(row)) >= len(frame.Palette) {
				t.Fatalf("index %d in a palette of %d", slices.Max(row), len(frame.Palette))
			}
		}
	}
	return frames, err
}
