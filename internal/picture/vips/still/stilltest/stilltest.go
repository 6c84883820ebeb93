// Package stilltest checks the readers of containers. Only tests import it.
package stilltest

import (
	"bytes"
	"errors"
	"image"
	"io"
	"testing"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/vips/still"
)

// Fuzz is the body of a fuzz target: any input gives one of package media's errors, or a
// picture within the limits whose bare file has the same pixels and asks for no turn or crop.
func Fuzz(t *testing.T, read still.Reader, file []byte) {
	t.Helper()
	const mostPixels = 1 << 20
	try := func(file []byte) (*still.Picture, error) {
		return read(new(media.Env), io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))), picture.ReadOptions{MaxPixels: mostPixels})
	}
	found, err := try(file)
	if errors.Is(err, media.ErrDamaged) || errors.Is(err, media.ErrUnsupported) || errors.Is(err, media.ErrLimit) {
		return
	} else if err != nil {
		t.Fatalf("an error of no known kind: %v", err)
	}
	whole := image.Rectangle{Max: found.Size}
	if found.Shown.Empty() || !found.Shown.In(whole) || whole.Dx()*whole.Dy() > mostPixels || found.Bits < 8 || found.Bits > found.DecodedBits || found.DecodedBits > 16 {
		t.Fatalf("got %+v", found)
	}
	bare, err := io.ReadAll(found.Bare)
	if err != nil {
		t.Fatal(err)
	}
	if again, err := try(bare); err != nil || again.Shown != whole || again.Model != found.Model || again.Meta.Orientation != 0 {
		t.Fatalf("the bare file gives %+v; error %v", again, err)
	}
}
