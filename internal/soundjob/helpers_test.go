package soundjob

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/satkit-go/satkit/internal/batch"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/internal/sound/soundtest"
	"github.com/satkit-go/satkit/internal/sound/wav"
	"github.com/satkit-go/satkit/numeric"
)

// take is a sound, as shares of full scale.
type take struct {
	header  sound.Header
	samples []float64
}

const testRate = 8000

// newTake rounds the samples to the encoding.
func newTake(encoding sound.Encoding, channels int, samples []float64) take {
	k := take{sound.Header{Rate: testRate, Channels: channels, Encoding: encoding}, slices.Clone(samples)}
	for i, v := range samples {
		switch size := stepOf(encoding); {
		case !encoding.IsFloat():
			k.samples[i] = clamped(math.Round(v/size)*size, encoding)
		case encoding == sound.F32:
			k.samples[i] = float64(numeric.SaturateFloat32(v))
		}
	}
	return k
}

// stepOf is the distance between integer samples, and 0 for floats.
func stepOf(encoding sound.Encoding) float64 {
	if encoding.IsFloat() {
		return 0
	}
	return math.Ldexp(1, 1-encoding.Bits())
}

func clamped(v float64, encoding sound.Encoding) float64 {
	switch encoding {
	case sound.F64:
		return min(max(v, -math.MaxFloat64), math.MaxFloat64)
	case sound.F32:
		return min(max(v, -math.MaxFloat32), math.MaxFloat32)
	}
	return min(max(v, -1), 1-stepOf(encoding))
}

func (k take) file(t *testing.T) []byte {
	t.Helper()
	encoding := k.header.Encoding
	data := media.Sized([]byte(nil), len(k.samples)*encoding.Bytes())
	longs := make([]int32, len(k.samples))
	for i, v := range k.samples {
		switch encoding {
		case sound.F64:
			media.View[float64](data)[i] = v
		case sound.F32:
			media.View[float32](data)[i] = float32(v)
		default:
			longs[i] = int32(v / stepOf(encoding))
		}
	}
	if !encoding.IsFloat() {
		pcm.Pack(data, longs, encoding)
	}
	k.header.Frames, k.header.Certain = int64(len(k.samples)/k.header.Channels), true
	return soundtest.Encode(t, wav.Format, soundtest.Clip{Header: k.header, Data: data})
}

func sharesOf(clip soundtest.Clip) (samples []float64) {
	switch encoding := clip.Header.Encoding; encoding {
	case sound.F64:
		return media.View[float64](clip.Data)
	case sound.F32:
		for _, v := range media.View[float32](clip.Data) {
			samples = append(samples, float64(v))
		}
	default:
		for _, v := range clip.Samples() {
			samples = append(samples, float64(v)*stepOf(encoding))
		}
	}
	return samples
}

func sine(frames int, level float64) []float64 {
	samples := make([]float64, frames)
	for i := range samples {
		samples[i] = level * math.Sin(2*math.Pi*440*float64(i)/testRate)
	}
	return samples
}

// ends is quiet noise, with bursts of the values at the ends of an encoding's range.
// Wild adds floats that are damage.
func ends(encoding sound.Encoding, channels int, seed uint64, wild bool) take {
	least := max(stepOf(encoding), 0x1p-40)
	values := []float64{-1, 1, 1 - least, least - 1, least, -least, 0, 0.75, -0.75}
	if encoding.IsFloat() {
		values = append(values, 3, -100)
	}
	if encoding.IsFloat() && wild {
		values = append(values, 1e35, -math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1))
	}
	random := rand.New(rand.NewPCG(seed, 1))
	samples := make([]float64, 2400*channels)
	for i := range samples {
		switch frame := i / channels; {
		case frame%1200 < 40 || frame >= 2390:
			samples[i] = values[random.IntN(len(values))]
		case frame > 300 && frame < 1150:
			if frame%100 == 0 {
				samples[i] = 0.5 + random.Float64()/2 // lone peaks in silence, which no float32 holds
			}
		default:
			samples[i] = (random.Float64() - 0.5) / 16
		}
	}
	return newTake(encoding, channels, samples)
}

// budget notes the most that a job has held.
type budget struct{ held, peak int64 }

func (b *budget) Give(bytes int64) { b.held -= bytes }

func (b *budget) Take(bytes int64) error {
	b.held += bytes
	b.peak = max(b.peak, b.held)
	return nil
}

// outcome is what a job wrote and said.
type outcome struct {
	samples []float64
	header  sound.Header
	work    *batch.Work
	lost    []media.LossKind
	counted int64 // bytes
	err     error
}

func (o outcome) warns(text string) bool {
	return slices.ContainsFunc(o.work.Warnings(), func(warning string) bool { return strings.Contains(warning, text) })
}

// attempt does a job, and keeps what it writes unless into is given.
func attempt(t *testing.T, options Options, into io.Writer, do func(*job) error, takes ...take) outcome {
	t.Helper()
	memory := new(budget)
	work := &batch.Work{Env: &media.Env{Threads: 2, Budget: memory}}
	defer work.Env.Close()
	for i, k := range takes {
		work.Names = append(work.Names, fmt.Sprint("take ", i+1))
		work.Sources = append(work.Sources, media.FromBytes(k.file(t)))
	}
	var file media.Buffer
	j := newJob(work, options)
	j.openOutput = func() (io.Writer, error) { return cmp.Or(into, io.Writer(&file)), nil }
	o := outcome{work: work, err: do(j)}
	o.lost, o.counted = soundtest.Lost(work.Env.Notes()), memory.peak
	if o.err == nil && into == nil {
		clip, err := soundtest.ReadFile(wav.Format.Open, file.Bytes)
		if err != nil {
			t.Fatal(err)
		}
		o.header, o.samples = clip.Header, sharesOf(clip)
	}
	return o
}

func run(t *testing.T, options Options, do func(*job) error, takes ...take) outcome {
	t.Helper()
	o := attempt(t, options, nil, do, takes...)
	if o.err != nil {
		t.Fatal(o.err)
	}
	return o
}

func writing(steps ...Step) func(*job) error {
	return func(j *job) error { return j.write(steps) }
}

func normalizing(target Target) func(*job) error {
	return func(j *job) error { return j.normalize(target) }
}

func mixing(gains ...float64) func(*job) error {
	return func(j *job) error {
		for _, gain := range gains {
			j.tracks = append(j.tracks, Track{Gain: factor(gain)})
		}
		return j.write(nil)
	}
}

func factor(f float64) numeric.Factor {
	made, err := numeric.NewFactor(f)
	if err != nil {
		panic(err)
	}
	return made
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// tolerance is a documented error: steps of an integer encoding, and a share of full scale.
type tolerance struct{ steps, share float64 }

// agree checks each sample against a model's, which it saturates. A model that is not
// finite must be met exactly.
func agree(t *testing.T, got outcome, model []float64, within tolerance) {
	t.Helper()
	encoding := got.header.Encoding
	if len(got.samples) != len(model) {
		t.Fatalf("%d samples, want %d", len(got.samples), len(model))
	}
	for i, v := range got.samples {
		want := model[i]
		if !isFinite(want) {
			if v != want && (!math.IsNaN(v) || !math.IsNaN(want)) {
				t.Fatalf("sample %d is %v, want %v", i, v, want)
			}
			continue
		}
		want = clamped(want, encoding)
		allowed := within.steps*stepOf(encoding) + within.share
		if encoding.IsFloat() {
			allowed += math.Abs(want)*0x1p-23 + 0x1p-149
		}
		if !(math.Abs(v-want) <= allowed) || v*want < 0 && math.Abs(want) > within.share {
			t.Fatalf("sample %d is %v, want %v within %v", i, v, want, allowed)
		}
	}
}

func atEveryEncoding(t *testing.T, test func(*testing.T, sound.Encoding)) {
	t.Helper()
	for _, encoding := range sound.Encodings {
		t.Run(encoding.String(), func(t *testing.T) { test(t, encoding) })
	}
}
