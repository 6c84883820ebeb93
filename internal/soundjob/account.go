package soundjob

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// account carries the inputs' metadata to one output, and reports what does not arrive.
// The rules are in sound/policy.go.
type account struct {
	env      *media.Env
	inputs   []*input // the output has the first one's metadata
	to       *sound.Format
	change   sound.Change
	strip    bool
	inPlace  bool
	encoding sound.Encoding // what --encoding asked for, or 0
}

// copies is how often metadata is in memory beside the reader's own: corrected, packed,
// and in the head of the file as it is first written and as it is patched.
const copies = 4

// create starts the output. It fills in the header's Meta and Layout.
func (a *account) create(out io.Writer, header sound.Header) (_ sound.Writer, err error) {
	first := a.inputs[0]
	if header.Encoding != first.header.Depth() {
		a.change.Bits = header.Encoding.Bits()
	}
	if a.inPlace && first.format.InPlace != nil && a.to.Name == first.format.Name {
		a.to = first.format.InPlace(a.encoding)
	}
	header.Layout = a.layout(header)
	if !a.strip && !a.change.Channels {
		sound.CarryLayout(a.env, header, a.to)
	}
	if header.Meta, err = a.carry(first.header.Meta); err != nil {
		return nil, err
	}
	return a.to.Create(a.env, out, header)
}

// layout is that of the first input whose channels are the output's.
func (a *account) layout(output sound.Header) sound.Layout {
	for _, in := range a.inputs {
		if output.Mask == 0 && in.header.Channels == output.Channels {
			return in.header.Layout
		}
	}
	return sound.Unstated
}

// finish closes the output, once the inputs have been read to their ends.
func (a *account) finish(writer sound.Writer) error {
	first := a.inputs[0]
	late, err := a.carry(first.header.Meta.News(first.LateMetadata()))
	if err != nil {
		return err
	}
	if len(a.inputs) > 1 && !a.strip {
		a.forgoOthers()
	}
	return writer.Close(late)
}

func (a *account) carry(meta sound.Metadata) (sound.Metadata, error) {
	if a.strip {
		return sound.Metadata{}, nil
	}
	if err := a.env.Reserve(copies * meta.Bytes()); err != nil {
		return sound.Metadata{}, err
	}
	return sound.Carry(a.env, meta, a.change, a.to), nil
}

// forgoOthers reports what a mix's later inputs held, and its first did not.
func (a *account) forgoOthers() {
	var others sound.Metadata
	for _, in := range a.inputs[1:] {
		others.Add(in.metadata())
	}
	kept := a.inputs[0].metadata()
	others = others.Without(sound.Metadata{Tags: kept.Tags, Covers: kept.Covers})
	sound.Forgo(a.env, others, "a mix has the metadata of its first input only; the others lose: ")
}

// metadata is all that an input held, once it has been read to its end.
func (in *input) metadata() sound.Metadata { return in.header.Meta.Merge(in.LateMetadata()) }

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
