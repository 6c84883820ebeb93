package flac

import (
	"crypto/md5"
	"hash"
	"sync"

	"github.com/satkit-go/satkit/internal/media"
)

// sumBatch is how much is hashed at a time on the other goroutine.
const sumBatch = 128 << 10

// summer takes the MD5 of the decoded samples: beside the decoder, if the job has the workers.
type summer struct {
	hash    hash.Hash
	aside   bool
	filling []byte
	hashing []byte // the other goroutine's, until busy is done
	busy    sync.WaitGroup
}

func newSummer(env *media.Env) *summer {
	s := &summer{hash: md5.New(), aside: env.Workers() > 1}
	env.Defer(s.busy.Wait)
	return s
}

func (s *summer) add(samples []byte) {
	if !s.aside {
		s.hash.Write(samples)
		return
	}
	if s.filling = append(s.filling, samples...); len(s.filling) >= sumBatch {
		s.busy.Wait()
		s.filling, s.hashing = s.hashing[:0], s.filling
		s.busy.Go(func() { s.hash.Write(s.hashing) }) // which cannot panic
	}
}

func (s *summer) sum() []byte {
	s.busy.Wait()
	s.hash.Write(s.filling)
	return s.hash.Sum(nil)
}
