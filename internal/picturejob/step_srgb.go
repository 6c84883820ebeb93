package picturejob

import (
	"github.com/satkit-go/satkit/internal/picture"
	"github.com/satkit-go/satkit/internal/picture/icc"
)

var colourSpaceChange = picture.Change{Levels: true, ColourSpace: true}

// srgb is the Step that converts each frame from its own colour space.
type srgb struct {
	// isDoubtful says that no frame may need it, so the change is stated only by one that does.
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
	stated := icc.StatementOf(&in.first.Meta)
	hasMorePages := in.Info().Frames != 1 && !in.Info().Animated // each with a profile of its own
	if stated.IsSRGB() && !hasMorePages {
		return nil
	}
	_, err := stated.Profile()
	return srgb{isDoubtful: err != nil || stated.IsSRGB()}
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
