package picturejob

import (
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

var colourSpaceChange = picture.Change{Levels: true, ColourSpace: true}

// srgb is the Step that converts each frame from its own colour space.
type srgb struct {
	// isDoubtful says that perhaps no frame is converted, so the change is stated only when one is.
	isDoubtful bool
}

func toSRGB() Step { return srgb{} }

func (srgb) stage() stage { return stageColourSpace }

func (s srgb) change() picture.Change {
	if s.isDoubtful {
		return picture.Change{}
	}
	return colourSpaceChange
}

func (s srgb) suitedTo(in *input) Step {
	meta := &in.first.Meta
	if meta.Recoloured || hadInks(meta) {
		return s // the reader does the work, and the change keeps the inks from being copied instead
	}
	stated := icc.StatementOf(meta)
	if !stated.IsSRGB() {
		_, unusable := stated.Profile()
		return srgb{isDoubtful: unusable != nil}
	}
	if info := in.Info(); info.Frames != 1 && !info.Animated { // each page has its own profile
		return srgb{isDoubtful: true}
	}
	return nil
}

func (srgb) wrap(p *pass, src picture.Reader) (picture.Reader, error) {
	return &recolourer{
		Reader: src, env: p.env,
		target:      func() icc.Statement { return icc.Statement{} },
		consequence: "it is not converted to sRGB",
		converted: func(meta *picture.Metadata, _ icc.Statement) {
			p.state(colourSpaceChange)
			meta.BecomeSRGB()
		},
	}, nil
}

// dropSRGBProfile is for an output with no place for one, which is no loss to a user who asked for sRGB.
func dropSRGBProfile(frame *picture.Frame) {
	if len(frame.Meta.ICC) > 0 && icc.StatementOf(&frame.Meta).IsSRGB() {
		frame.Meta.BecomeSRGB()
	}
}
