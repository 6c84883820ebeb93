package soundjob

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/iff"
	"github.com/satkit-go/satkit/internal/sound/raw"
)

func (p *pass) checkEnds() error {
	if p.InPlace && slices.Contains(p.Env.Warnings(), iff.DamagedTail) {
		return errors.New("what follows the sound is cut short or is no chunk, and would be lost, so the file is left as it is; give -o")
	}
	for _, in := range p.inputs {
		switch {
		case !in.CutShort():
		case p.InPlace:
			return errors.New("the file is cut short, so it is left as it is")
		case p.tracks != nil:
			p.Env.Warn(p.Names[in.index] + " is cut short; it was processed as far as it goes")
		default:
			p.Env.Warn("the file is cut short; it was processed as far as it goes")
		}
	}
	return nil
}

func (p *pass) metadataFor(meta sound.Metadata, change sound.Change) sound.Metadata {
	if p.Strip {
		return sound.Metadata{}
	}
	if meta.Native != nil && p.format.Name != p.inputs[0].format.Name && p.format.Name != raw.Format.Name {
		if extras := meta.Native.Extras(); len(extras) > 0 {
			p.Env.Warn(fmt.Sprintf("%s has no place for: %s", strings.ToUpper(p.format.Name), strings.Join(slices.Compact(extras), ", ")))
		}
	}
	return meta.After(change)
}
