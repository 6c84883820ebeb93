package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/sound"
)

// measureOffsets finds the constant offset of each channel of each input, as it is read.
// Remixing, resampling or a delay would make it no longer constant.
func (j *job) measureOffsets() error {
	for i := range j.work.Sources {
		in, err := j.openInput(i, true)
		if err != nil {
			return j.work.Blame(i, err)
		}
		alone := &pass{work: j.work, inputs: []*input{in}, header: in.header, width: sound.F64, memory: j.memory}
		found := new(offsetMeter)
		if err := eachBlock(alone, []Step{watchDC{found}}, func([]float64) {}); err != nil {
			return err
		}
		j.offsets = append(j.offsets, found.offsets())
	}
	return nil
}

// centre takes the offsets away. The pass works in floats, since an offset is seldom a
// whole step, and a gain would multiply what was left of it.
func centre[T filters.Sound](src stream[T], offsets []float64) stream[T] {
	return func(dst []T) (int, error) {
		n, err := src(dst)
		filters.RemoveOffsets(any(dst[:n]).([]float64), offsets)
		return n, err
	}
}
