package pnm

import (
	"errors"
	"io"
	"math"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

const maxWordBytes = 256

// tokens reads the text of headers and of plain rasters, and gathers its comments.
type tokens struct {
	src      *media.Source
	tally    *picture.Tally
	comments []byte // whole lines, each from its # to a line feed
	word     []byte
	ender    byte // the white space that ended the last word
}

// takeComments returns those since it was last called.
func (t *tokens) takeComments() []byte {
	comments := t.comments
	t.comments = nil
	t.tally.Reset()
	return comments
}

// appendLine adds the rest of a line, and passes its end.
func (t *tokens) appendLine(text []byte) ([]byte, error) {
	if err := t.tally.Add(0); err != nil {
		return text, err
	}
	for {
		b, err := t.src.ReadByte()
		if err != nil || b == '\n' || b == '\r' {
			return text, err
		}
		if err := t.tally.Grow(1); err != nil {
			return text, err
		}
		text = append(text, b)
	}
}

// next returns a byte. As in Netpbm's own library, a comment counts as the line feed
// that ends it, and so may be the white space before a raster.
func (t *tokens) next() (byte, error) {
	b, err := t.src.ReadByte()
	if b != '#' || err != nil {
		return b, err
	}
	t.comments, err = t.appendLine(append(t.comments, b))
	t.comments = append(t.comments, '\n')
	return '\n', err
}

// skipBlank passes over white space and comments, and returns the byte after them.
func (t *tokens) skipBlank() (byte, error) {
	for {
		if b, err := t.next(); err != nil || !isSpace(b) {
			return b, err
		}
	}
}

// readWord reads up to and including one byte of white space.
func (t *tokens) readWord() ([]byte, error) {
	b, err := t.skipBlank()
	for t.word = t.word[:0]; err == nil && !isSpace(b); b, err = t.next() {
		t.word = append(t.word, b)
		if len(t.word) > maxWordBytes {
			return nil, damaged("a word in the header is too long")
		}
	}
	if errors.Is(err, io.EOF) && len(t.word) > 0 {
		err = nil // a plain file's last sample may have nothing after it
	}
	t.ender = b
	return t.word, media.CutShort("Netpbm", err)
}

func (t *tokens) readNumber() (int, error) {
	word, err := t.readWord()
	n := 0
	for _, digit := range word {
		n = n*10 + int(digit-'0')
		if digit < '0' || digit > '9' || n > math.MaxInt32 {
			return 0, damaged("a number is missing or too large")
		}
	}
	return n, err
}
