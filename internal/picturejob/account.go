package picturejob

import (
	"strings"

	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/exif"
)

// metadataFor is a frame's metadata as the output is to have it.
func (j *job) metadataFor(frame *picture.Frame, _ picture.Change) picture.Metadata {
	meta := frame.Meta
	if j.Strip {
		kept := picture.Metadata{ICC: meta.ICC, Orientation: meta.Orientation}
		if meta.Resolution.X != meta.Resolution.Y { // the shape of its pixels
			kept.Resolution = meta.Resolution
		}
		if meta.Native != nil {
			kept.Native = meta.Native.Stripped()
		}
		meta = kept
	}
	if len(meta.ICC) > 0 && !j.output.Holds.Has(picture.HoldsICC) {
		j.Env.Warn(strings.ToUpper(j.output.Name) + " holds no colour profile, so it is dropped and colours may shift")
	}
	meta.EXIF = exif.WithOrientation(meta.EXIF, meta.Orientation)
	return meta
}
