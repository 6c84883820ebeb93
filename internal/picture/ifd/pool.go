package ifd

import (
	"crypto/sha256"

	"github.com/satkit-go/satkit/internal/picture"
)

// LeastShared is the size from which a value is worth holding and storing only once.
const LeastShared = 256

// identity tells slices apart without reading them.
type identity struct {
	first *byte
	size  int
}

func identityOf(data []byte) identity { return identity{&data[0], len(data)} }

// Pool holds each large value once, however many pages have it.
type Pool struct {
	tally  *picture.Tally
	byHash map[[sha256.Size]byte][]byte
	known  map[identity]bool
}

// NewPool returns a Pool that counts what it holds.
func NewPool(tally *picture.Tally) *Pool {
	return &Pool{tally: tally, byHash: map[[sha256.Size]byte][]byte{}, known: map[identity]bool{}}
}

// Share returns the one slice that has these bytes.
func (p *Pool) Share(data []byte) ([]byte, error) {
	if len(data) < LeastShared || p.known[identityOf(data)] {
		return data, nil
	}
	hash := sha256.Sum256(data)
	if shared, ok := p.byHash[hash]; ok {
		return shared, nil
	}
	p.byHash[hash], p.known[identityOf(data)] = data, true
	return data, p.tally.Grow(int64(len(data)))
}

// ShareAll replaces the values of a directory, and of those inside it, by the Pool's.
func (p *Pool) ShareAll(d Directory) (err error) {
	for tag, f := range d {
		if f.Data, err = p.Share(f.Data); err != nil {
			return err
		}
		if err := p.ShareAll(f.Inner); err != nil {
			return err
		}
		d[tag] = f
	}
	return nil
}
