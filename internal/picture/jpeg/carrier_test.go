package jpeg

import (
	"bytes"
	"errors"
	"io"
	"os/exec"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/picturetest"
)

var fewPixels = picture.ReadOptions{MaxPixels: 1 << 16}

// carried copies a file with no steps. It gives nil if the coefficients cannot be carried.
func carried(file []byte, edit *Edit, options picture.WriteOptions) ([]byte, error) {
	env := new(media.Env)
	defer env.Close()
	r, err := open(env, media.FromBytes(file), fewPixels)
	if err != nil {
		return nil, err
	}
	c := NewCarrier(r, func(err error) error { return err })
	frame, err := c.NextFrame()
	if err != nil || !c.Start(&frame, edit) {
		return nil, err
	}
	frame.Meta = picture.Metadata{Native: frame.Meta.Native}
	var out media.Buffer
	written, err := c.Carry(&out, frame, options, c)
	if err != nil {
		return nil, err
	}
	if _, err := c.NextFrame(); !errors.Is(err, io.EOF) {
		return nil, err
	}
	err = written.Close()
	return out.Bytes, err
}

// FuzzCarrier checks that a file is carried if it can be read, and then with every pixel.
func FuzzCarrier(f *testing.F) {
	small := picturetest.Scene(19, 17)
	whole := encode(f, small, 0, 0)
	f.Add(whole, int8(20))
	f.Add(whole[:len(whole)-20], int8(0))
	if _, err := exec.LookPath("cjpeg"); err == nil {
		for i, flags := range layouts {
			f.Add(fromCJPEG(f, small, flags), int8(37*i))
		}
	}
	f.Fuzz(func(t *testing.T, file []byte, offset int8) {
		want, _, readErr := read(file, fewPixels)
		options := picture.WriteOptions{Progressive: offset%2 != 0}
		copied, err := carried(file, nil, options)
		if (err == nil) != (readErr == nil) {
			t.Fatalf("carrying gives %v, and reading %v", err, readErr)
		}
		if err != nil {
			return
		}
		if got, _, err := read(copied, fewPixels); err != nil || !bytes.Equal(got.Pixels, want.Pixels) {
			t.Fatalf("the copy differs: %v", err)
		}
		// An offset that is untrue must do no harm either.
		edited, err := carried(file, &Edit{Offset: int(offset)}, options)
		if edited != nil {
			_, _, err = read(edited, fewPixels)
		}
		if err != nil {
			t.Fatal(err)
		}
	})
}
