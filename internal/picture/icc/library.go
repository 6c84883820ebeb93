package icc

import (
	"bytes"
	"errors"
	"fmt"

	prism "github.com/kovidgoyal/imaging/prism/meta/icc"

	"github.com/satkit-go/satkit/internal/media"
)

// The library evaluates tags, and this file is all that knows it. It believes the sizes that a
// profile states, so it is only ever shown a profile of our own making, with one tag that checkTag has passed.

var errDamaged = errors.New("the colour profile is damaged")

// guarded makes an error of the library's panic.
func guarded(work func() error) error {
	err := media.Guard(work)
	if _, panicked := errors.AsType[*media.PanicError](err); panicked {
		return errDamaged
	}
	return err
}

// evaluator runs one tag. Only one goroutine uses it, and only under guarded.
type evaluator struct {
	pipeline *prism.Pipeline
	isLab    bool
	in, out  [4]float64
}

// newEvaluator takes a grey's curve, or a table to or from the connection space.
func newEvaluator(space, connection Space, t tag) (*evaluator, error) {
	inputs, outputs := space.channels(), 3
	if t.name == tableFromConnection {
		inputs, outputs = outputs, inputs
	}
	isUneven, err := checkTag(t.data, inputs, outputs)
	if err != nil {
		return nil, err
	}
	alone := assemble(space, []tag{t})
	copy(alone[connectionAt:], connection)
	alone[versionAt] = 2 // in which the library leaves the black point to us
	profile, err := prism.DecodeProfile(bytes.NewReader(alone))
	if err != nil {
		return nil, errDamaged
	}
	e := &evaluator{isLab: connection == lab}
	if t.name == tableFromConnection {
		e.pipeline, err = profile.CreateTransformerToDevice(prism.PerceptualRenderingIntent, false, false)
	} else {
		e.pipeline, err = profile.CreateTransformerToPCS(prism.PerceptualRenderingIntent, inputs, false)
	}
	if err != nil {
		return nil, fmt.Errorf("%w in its %s tag", errDamaged, t.name)
	}
	if isUneven { // its tetrahedra take every axis to have as many points
		e.pipeline.UseTrilinearInsteadOfTetrahedral()
	}
	return e, nil
}

var libraryD50 = prism.XYZType{X: d50[0], Y: d50[1], Z: d50[2]}

func (e *evaluator) run(values []float64) vector {
	copy(e.in[:], values)
	e.out = e.in // for a tag that does nothing
	e.pipeline.TransformGeneral(e.out[:], e.in[:])
	return vector(e.out[:3])
}

func (e *evaluator) light(levels ...float64) vector {
	v := e.run(levels)
	if e.isLab {
		v[0], v[1], v[2] = libraryD50.Lab_to_XYZ(v[0], v[1], v[2])
	}
	return v.over(d50)
}

// levels is the inverse of light, for a table from the connection space.
func (e *evaluator) levels(light vector) vector {
	v := diagonal(d50).apply(light)
	if e.isLab {
		v[0], v[1], v[2] = libraryD50.XYZ_to_Lab(v[0], v[1], v[2])
	}
	return e.run(v[:])
}
