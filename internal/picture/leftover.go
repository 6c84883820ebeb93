package picture

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// padding is what programs and transfers fill a file up with: zeros, white space,
// erased flash memory, and the end-of-file mark of DOS.
const padding = "\x00\t\n\r \xFF\x1A"

// IsPadding reports whether all that is left of r is padding, which is no content.
func IsPadding(r io.Reader) (bool, error) {
	for block := make([]byte, 512); ; {
		n, err := r.Read(block)
		for _, b := range block[:n] {
			if bytes.IndexByte([]byte(padding), b) < 0 {
				return false, nil
			}
		}
		if errors.Is(err, io.EOF) {
			return true, nil
		}
		if err != nil {
			return false, err
		}
	}
}

// Rest is a file from an offset on, which may lie past its end.
func Rest(file *io.SectionReader, at int64) *io.SectionReader {
	at = min(at, file.Size())
	return io.NewSectionReader(file, at, file.Size()-at)
}

// TrailingName is the Name of the Piece for what follows a file's end.
const TrailingName = "data after the end of the picture"

// Trailing returns the piece for what follows the end of a file's own data, or none if
// that is only padding. The writer of home passes it to WriteTrailing.
func Trailing(file *io.SectionReader, end int64, home string) ([]Piece, error) {
	if isPadding, err := IsPadding(Rest(file, end)); isPadding || err != nil {
		return nil, err
	}
	return []Piece{{Kind: Unexplained, Name: TrailingName, Home: home, AfterPixels: true, Stream: Rest(file, end)}}, nil
}

// WriteTrailing writes the pieces that Trailing gave, and passes over others.
func WriteTrailing(out io.Writer, pieces []Piece) error {
	for _, piece := range pieces {
		if piece.Stream == nil {
			continue
		}
		if _, err := io.Copy(out, piece.Stream); err != nil {
			return err
		}
	}
	return nil
}

// HasMark reports whether a short mark occurs in r. It tells whether bytes that
// cannot be parsed still hide frames.
func HasMark(r io.Reader, mark string) (bool, error) {
	for buffered := bufio.NewReader(r); ; {
		block, err := buffered.Peek(buffered.Size())
		switch {
		case bytes.Contains(block, []byte(mark)):
			return true, nil
		case errors.Is(err, io.EOF):
			return false, nil
		case err != nil:
			return false, err
		}
		_, _ = buffered.Discard(len(block) - len(mark)) // they are in the buffer
	}
}

// SetOnce gives a field of Metadata its first value, as viewers do. It returns the
// piece for a later value that says something else, which no writer has a place for.
func SetOnce(field *[]byte, value []byte, what string) []Piece {
	const pad = "\x00"
	if len(*field) == 0 {
		*field = value
	} else if len(value) > 0 && !bytes.Equal(bytes.TrimRight(*field, pad), bytes.TrimRight(value, pad)) {
		return []Piece{{Kind: Private, Name: "a second, different " + what}}
	}
	return nil
}
