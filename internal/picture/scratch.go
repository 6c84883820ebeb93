package picture

import "github.com/satkit-go/satkit/internal/media"

// Scratch is reused memory whose size a file decides, and which is therefore counted.
// One goroutine at a time uses it.
type Scratch struct {
	hold  *media.Hold
	bytes []byte
}

// NewScratch returns an empty Scratch.
func NewScratch(env *media.Env) *Scratch { return &Scratch{hold: env.NewHold()} }

// Sized returns n bytes, as media.Sized does. They are valid until the next call.
func (s *Scratch) Sized(n int) ([]byte, error) {
	if n > cap(s.bytes) && n >= holdStep {
		s.bytes = nil
		if err := s.hold.Set(int64(n)); err != nil {
			return nil, err
		}
	}
	s.bytes = media.Sized(s.bytes, n)
	return s.bytes, nil
}

// Release gives the memory back before the job ends.
func (s *Scratch) Release() error {
	s.bytes = nil
	return s.hold.Set(0)
}
