package picturejob

import (
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// uncountedBytes is the most that a buffer holds without the budget's leave. It is enough
// for a block in any layout, so a job that streams never waits for memory.
const uncountedBytes = 4 * blockBytes

// buffer is reused memory that counts against the budget. The zero value is empty.
type buffer struct {
	bytes []byte
	hold  *media.Hold
}

// resize gives the buffer a length. Its contents are then unspecified.
func (b *buffer) resize(env *media.Env, size int) error {
	if err := b.count(env, size); err != nil {
		return err
	}
	b.bytes = media.Sized(b.bytes, size)
	return nil
}

// count takes from the budget what growing to a size needs.
func (b *buffer) count(env *media.Env, size int) error {
	if size <= max(cap(b.bytes), uncountedBytes) {
		return nil
	}
	if b.hold == nil {
		b.hold = env.NewHold()
	}
	b.bytes = nil
	return b.hold.Set(int64(size))
}

func (b *buffer) free() {
	b.bytes = nil
	if b.hold != nil {
		_ = b.hold.Set(0) // shrinking cannot fail
	}
}

// readFrame fills the buffer with all of a frame's rows. It allocates them only once
// a block has come, so the size that a damaged file states costs nothing.
func (b *buffer) readFrame(env *media.Env, r picture.Reader, frame *picture.Frame) error {
	size, blockSize := frame.Height*frame.RowBytes(), rowsPerBlock(frame)*frame.RowBytes()
	var first buffer
	defer first.free()
	if err := b.count(env, size); err != nil {
		return err
	}
	if err := first.resize(env, min(size, blockSize)); err != nil {
		return err
	}
	if err := r.ReadRows(first.bytes); err != nil {
		return err
	}
	b.bytes = media.Sized(b.bytes, size)
	for at := copy(b.bytes, first.bytes); at < size; at += blockSize {
		if err := r.ReadRows(b.bytes[at:min(at+blockSize, size)]); err != nil {
			return err
		}
	}
	return nil
}
