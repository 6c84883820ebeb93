package png

import (
	"bytes"
	"hash/adler32"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const (
	// bandBytes of filtered rows are compressed on their own, so that workers can share
	// the job and the bytes do not depend on how many there are.
	bandBytes = 768 << 10
	// probeBytes is wide enough to find matches across a whole window.
	probeBytes = 36 << 10
	// deflaterBytes is about the size of a deflater's tables.
	deflaterBytes = 1 << 20
	drawingLevel  = 8
)

// band is one piece of a zlib stream.
type band struct {
	filtered    []byte
	first, last bool
	isDrawing   bool // of an animation, and unfiltered: long searches for matches pay
	packed      bytes.Buffer
	scratch     bytes.Buffer
	adler       uint32
	hold        *media.Hold
}

// reset empties the band, with room for size bytes of rows.
func (b *band) reset(env *media.Env, size int) error {
	b.filtered = b.filtered[:0]
	if size <= cap(b.filtered) {
		return nil
	}
	if b.hold == nil {
		b.hold = env.NewHold()
	}
	// The rows, two ways of packing them, and the chunk.
	if needed := 4 * int64(size); needed > deflaterBytes {
		if err := b.hold.Set(needed + deflaterBytes); err != nil {
			return err
		}
	}
	b.filtered = make([]byte, 0, size)
	return nil
}

// deflaters are kept by level, because each is large.
var deflaters [flate.BestCompression - flate.HuffmanOnly + 1]sync.Pool

func deflate(dst *bytes.Buffer, data []byte, level int, last bool) int {
	pool := &deflaters[level-flate.HuffmanOnly]
	deflater, ok := pool.Get().(*flate.Writer)
	if !ok {
		deflater, _ = flate.NewWriter(nil, level) // the level is valid
	}
	defer pool.Put(deflater)
	dst.Reset()
	dst.Grow(len(data) + len(data)/64) // once, instead of doubling its way there
	deflater.Reset(dst)
	_, _ = deflater.Write(data) // a Buffer does not fail
	if last {
		_ = deflater.Close()
	} else {
		_ = deflater.Flush()
	}
	return dst.Len()
}

// compress leaves out the search for matches where a probe shows that it gains
// little. That is so in most photos, and many times faster.
func (b *band) compress(effort picture.Compression) {
	b.adler = adler32.Checksum(b.filtered)
	level, probeLevel, worthwhile := 7, 5, 94 // per cent of the size without matches
	switch effort {
	case picture.CompressionFast:
		level, probeLevel, worthwhile = 2, 2, 80
	case picture.CompressionBest:
		level, worthwhile = flate.BestCompression, 100
	case picture.CompressionDefault:
		if b.isDrawing {
			level = drawingLevel
		}
	}
	if len(b.filtered) > 4*probeBytes && effort != picture.CompressionBest {
		plain := deflate(&b.packed, b.filtered, flate.HuffmanOnly, b.last)
		// A band that shrinks this well has flat areas, which one probe could miss.
		if plain*4 > len(b.filtered) {
			probe := b.filtered[(len(b.filtered)-probeBytes)/2:][:probeBytes]
			if deflate(&b.scratch, probe, probeLevel, false)*100 > deflate(&b.scratch, probe, flate.HuffmanOnly, false)*worthwhile {
				return
			}
		}
	}
	if matched := deflate(&b.packed, b.filtered, level, b.last); effort == picture.CompressionBest {
		if deflate(&b.scratch, b.filtered, flate.HuffmanOnly, b.last) < matched {
			b.packed, b.scratch = b.scratch, b.packed
		}
	}
}

// joinAdler is the Adler-32 of two pieces of data, from theirs (RFC 1950, section 8.2).
func joinAdler(first, second uint32, secondLength int) uint32 {
	const base = 65521
	low1 := uint64(first & 0xFFFF)
	high1 := uint64(first >> 16)
	low2 := uint64(second & 0xFFFF)
	high2 := uint64(second >> 16)
	carried := low1 + base - 1
	return uint32((high1+high2+carried*uint64(secondLength))%base<<16 | (carried+low2)%base)
}
