package picturetest

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
)

// Outcome is all that reading a file gave.
type Outcome struct {
	Info     picture.Info
	Images   []Image
	Pieces   []picture.Piece // the first frame's, and the late ones
	Warnings []string
	Held     int64 // the most bytes at once
	Err      error
}

// Try reads a file that may be bad.
func Try(format *picture.Format, file []byte) (o Outcome) {
	meter := new(Meter)
	env := &media.Env{Budget: meter}
	o.Info, o.Images, o.Err = Read(env, format, media.FromBytes(file), picture.ReadOptions{}, 4)
	o.Warnings, o.Held = env.Warnings(), meter.Peak()
	if o.Err == nil {
		meta := o.Images[0].Meta
		o.Pieces = meta.Pieces
		if meta.Late != nil {
			o.Pieces = slices.Concat(o.Pieces, meta.Late.Pieces)
		}
	}
	return o
}

// MustRead is Try for a file that has all its pixels.
func MustRead(tb testing.TB, format *picture.Format, file []byte) Outcome {
	tb.Helper()
	o := Try(format, file)
	if o.Err != nil {
		tb.Fatalf("reading a file: %v", o.Err)
	}
	return o
}

// Has reports whether there is a piece of this kind.
func (o Outcome) Has(kind picture.Kind) bool {
	return slices.ContainsFunc(o.Pieces, func(piece picture.Piece) bool { return piece.Kind == kind })
}

// Complains reports whether the reader warned, or found damaged or unexplained bytes.
func (o Outcome) Complains() bool {
	return len(o.Warnings) > 0 || o.Has(picture.Damaged) || o.Has(picture.Unexplained)
}

// HasPixelsOf reports whether both were read, with the same rows in every frame.
func (o Outcome) HasPixelsOf(other Outcome) bool {
	return o.Err == nil && slices.EqualFunc(o.Images, other.Images, func(a, b Image) bool { return bytes.Equal(a.Pixels, b.Pixels) })
}

func (o Outcome) String() string {
	var pieces []string
	for _, piece := range o.Pieces {
		pieces = append(pieces, fmt.Sprintf("%s (kind %d, home %q)", piece.Name, piece.Kind, piece.Home))
	}
	return fmt.Sprintf("%d frames, pieces %q, warnings %q, error %v", len(o.Images), pieces, o.Warnings, o.Err)
}

// Rewrite writes what was read, with all its metadata, as a job with no step would.
// It can be called once, since that uses up the pieces that stream.
func (o Outcome) Rewrite(tb testing.TB, format *picture.Format) []byte {
	tb.Helper()
	var file media.Buffer
	if err := Write(new(media.Env), format, &file, o.Info, picture.WriteOptions{}, 4, o.Images...); err != nil {
		tb.Fatalf("writing a file: %v", err)
	}
	return file.Bytes
}
