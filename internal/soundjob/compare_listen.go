package soundjob

import (
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/pcm"
	"github.com/satkit-go/satkit/numeric"
)

const (
	excerptSeconds = 3
	pauseSeconds   = 0.5
	// listeningDecibels spares ears and speakers, since wrapping is full-scale noise.
	listeningDecibels = -12
	// hopsPerSecond is how finely the loudest excerpt is looked for.
	hopsPerSecond = 100
)

// loudest finds the excerpt with the most energy.
type loudest struct {
	hopSamples int64
	recent     [excerptSeconds * hopsPerSecond]float64 // the energy of each hop, as a ring
	hops       int64
	energy     float64 // of the best excerpt
	start      int64   // its first sample
}

func (l *loudest) add(position int64, samples []int32) {
	for len(samples) > 0 {
		part := samples[:min(int64(len(samples)), l.hopSamples-position%l.hopSamples)]
		hop := &l.recent[l.hops%int64(len(l.recent))]
		for _, v := range part {
			*hop += float64(float64(v) * float64(v))
		}
		samples, position = samples[len(part):], position+int64(len(part))
		if position%l.hopSamples == 0 {
			l.endHop()
		}
	}
}

func (l *loudest) endHop() {
	l.hops++
	energy := 0.0
	for _, hop := range l.recent {
		energy += hop
	}
	if energy > l.energy {
		l.energy, l.start = energy, max(0, l.hops-int64(len(l.recent)))*l.hopSamples
	}
	l.recent[l.hops%int64(len(l.recent))] = 0
}

// listen writes the loudest excerpt as it is, wrapped and saturated.
func (c *comparison) listen(j *job, format string, options Options) error {
	var found loudest
	err := c.read(j, func(position int64, samples []int32) {
		h := c.pass.header
		found.hopSamples = int64((h.Rate + hopsPerSecond - 1) / hopsPerSecond * h.Channels)
		found.add(position, samples)
	})
	if err != nil {
		return err
	}
	h := c.pass.header
	length := min(int64(excerptSeconds*h.Rate), c.frames) * int64(h.Channels)
	pause := c.pass.frames(pauseSeconds) * int64(h.Channels)
	if err := j.work.Env.Reserve(2 * (3*length + 2*pause) * int64(sampleBytes[int32]())); err != nil {
		return err
	}
	all := make([]int32, 3*length+2*pause)
	row := func(n int64) []int32 { return all[n*(length+pause):][:length] }
	err = c.read(j, func(position int64, samples []int32) {
		if at := position - found.start; at < length && at+int64(len(samples)) > 0 {
			copy(row(original)[max(at, 0):], samples[max(-at, 0):])
		}
	})
	if err != nil {
		return err
	}
	filters.AmplifyWrapping(row(wrapped), row(original), c.gain, c.bits())
	clips := filters.Amplify(row(saturated), row(original), c.gain, c.bits())
	err = c.play(j, all, format, options)
	j.work.Samples, j.work.ClippedLow, j.work.ClippedHigh = length, clips.Low, clips.High
	return err
}

// play writes samples of the demonstration's depth as a sound of their own.
func (c *comparison) play(j *job, samples []int32, format string, asked Options) error {
	h, depth := c.pass.header, sound.IntegerEncoding(c.bits())
	packed := media.Sized([]byte(nil), len(samples)*depth.Bytes())
	pcm.Pack(packed, samples, depth)
	reader := &heldSound{
		header: sound.Header{Rate: h.Rate, Channels: h.Channels, Mask: h.Mask, Encoding: depth, Frames: int64(len(samples) / h.Channels), Certain: true},
		data:   packed,
	}
	options := Options{BitRate: asked.BitRate, Dither: asked.Dither, Encoding: asked.Encoding}
	j.work.Env.Heed("encoding")
	options.Raw = &sound.Format{Open: func(*media.Env, *media.Source) (sound.Reader, error) { return reader, nil }}
	j.work.Format = format
	quieter, _ := numeric.Decibels(listeningDecibels) // which is in range
	playing := newJob(j.work, options)
	playing.openOutput = j.openOutput
	return playing.write([]Step{gain{quieter}})
}

// heldSound is a sound.Reader over memory.
type heldSound struct {
	header sound.Header
	data   []byte
}

func (s *heldSound) Header() sound.Header       { return s.header }
func (*heldSound) CutShort() bool               { return false }
func (*heldSound) LateMetadata() sound.Metadata { return sound.Metadata{} }

func (s *heldSound) Read(frames []byte) (int, error) {
	if len(s.data) == 0 {
		return 0, io.EOF
	}
	n := copy(frames, s.data)
	s.data = s.data[n:]
	return n, nil
}
