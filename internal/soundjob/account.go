package soundjob

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// account carries the inputs' metadata to one output, and reports what does not arrive.
// The rules are in package sound.
type account struct {
	env      *media.Env
	inputs   []*input // the output has the first one's metadata
	to       *sound.Format
	change   sound.Change
	strip    bool
	inPlace  bool
	encoding sound.Encoding // what --encoding asked for, or 0
}

// create starts the output. It fills in the header's Meta and Layout.
func (a *account) create(out io.Writer, header sound.Header) (sound.Writer, error) {
	header.Meta = a.carry(a.inputs[0].header.Meta)
	return a.to.Create(a.env, out, header)
}

// finish closes the output, once the inputs have been read to their ends.
func (a *account) finish(writer sound.Writer) error {
	return writer.Close(a.carry(a.inputs[0].LateMetadata()))
}

func (a *account) carry(meta sound.Metadata) sound.Metadata {
	if a.strip {
		return sound.Metadata{}
	}
	if meta.Native != nil && a.to.Name != a.inputs[0].format.Name && a.to.Name != "raw" {
		if extras := meta.Native.Extras(); len(extras) > 0 {
			a.env.Lose(media.LostTags, fmt.Sprintf("%s has no place for: %s", strings.ToUpper(a.to.Name), strings.Join(slices.Compact(extras), ", ")))
		}
	}
	return meta.After(a.change)
}

// checkEnds reports the inputs that were cut short, once they have been read.
// Names are those of a mix's inputs, and else nil.
func checkEnds(env *media.Env, inputs []*input, names []string, inPlace bool) error {
	for i, in := range inputs {
		switch {
		case !in.CutShort():
		case inPlace:
			return errors.New("the file is cut short, so it is left as it is")
		case names != nil:
			env.Warn(names[i] + " is cut short; it was processed as far as it goes")
		default:
			env.Warn("the file is cut short; it was processed as far as it goes")
		}
	}
	return nil
}
