package soundjob

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/formats"
	"github.com/satkit-go/satkit/internal/sound/mp3"
)

// closeToAStep is how near, in dB, a gain must be to whole steps for an MP3 to take
// those unasked.
const closeToAStep = 0.05

// mustKeepFrames reports whether an MP3 that stays one may not be encoded again.
func (j *job) mustKeepFrames() bool { return j.options.Lossless || j.work.InPlace }

// staysMP3 reports whether the job's one input is an MP3, and its output is to be one.
// It leaves the input to be read again.
func (j *job) staysMP3() (bool, error) {
	asked := j.work.Format
	wanted := asked == mp3.Format.Name || asked == formats.Same || asked == "" && j.mustKeepFrames()
	if !wanted || j.tracks != nil || j.options.Raw != nil || !formats.MayBeMP3(j.work.Sources[0]) {
		return false, nil
	}
	if j.inputIsMP3 == nil {
		in, err := j.openInput(0, true)
		if err != nil {
			return false, j.work.Blame(0, err)
		}
		j.inputIsMP3 = new(in.format.Name == mp3.Format.Name)
	}
	if *j.inputIsMP3 {
		j.work.Env.Heed("lossless")
	}
	return *j.inputIsMP3, nil
}

// writeFrames copies an MP3's frames with another gain, if that is all that the job does.
func (j *job) writeFrames(steps []Step) (done bool, err error) {
	if stays, err := j.staysMP3(); err != nil || !stays {
		return false, err
	}
	p, err := j.open(true, steps)
	if err != nil {
		return false, err
	}
	dB, isGain := gainOf(steps)
	isGain = isGain && !j.options.RemoveDC && !p.change.Channels && !p.change.Moves() && !j.options.Wraps
	count := math.Round(dB / mp3.StepDecibels)
	switch {
	case j.mustKeepFrames() && !isGain:
		return false, errors.New("an MP3 can only get a gain without being encoded again; give -o, without --lossless")
	case j.mustKeepFrames():
	case !isGain || j.options.BitRate != 0 || math.Abs(dB-count*mp3.StepDecibels) > closeToAStep:
		return false, nil
	}
	if err := j.regain(p, int(count), slices.DeleteFunc(slices.Clone(steps), isGainStep)); err != nil {
		return false, err
	}
	if math.Abs(dB-*j.work.GainDB) > closeToAStep {
		j.work.Env.Warn(fmt.Sprintf("an MP3's gain moves in steps of 1.5 dB, so it gets %+.1f dB", *j.work.GainDB))
	}
	return true, nil
}

func isGainStep(step Step) bool {
	_, is := step.(gain)
	return is
}

// gainOf is what the steps come to in dB, if they do nothing else. Silence is none.
func gainOf(steps []Step) (dB float64, isGain bool) {
	for _, step := range steps {
		if g, is := step.(gain); is {
			dB += decibels(g.factor.Float())
		} else if step.change(sound.Change{}) != (sound.Change{}) {
			return 0, false
		}
	}
	return dB, !math.IsInf(dB, 0)
}

// regain first decodes the result, through the watchers, to count what a player will clip.
func (j *job) regain(p *pass, count int, watchers []Step) error {
	env, dB := j.work.Env, float64(count)*mp3.StepDecibels
	p.header.Encoding, p.options.Dither = sound.S16, false
	if err := pump[float64](p, append([]Step{gain{factorOf(dB)}}, watchers...), unheard{}); err != nil {
		return err
	}
	j.work.ClippedLow, j.work.ClippedHigh = p.clips.total.Low, p.clips.total.High
	j.work.GainDB = new(thousandths(dB) + 0) // which is never −0
	if err := j.forgiveLosses(); err != nil {
		return err
	}
	if j.options.Encoding != 0 {
		env.Warn("--encoding has no effect on an MP3 that is not encoded again")
	}
	if err := p.checkEnds(); err != nil {
		return err
	}
	out, err := j.openOutput()
	if err != nil {
		return err
	}
	src := j.work.Sources[0]
	if err := src.Rewind(); err != nil {
		return err
	}
	return mp3.Regain(env, out, src, count, j.options.Strip)
}

// forgiveLosses takes back what decoding lost, since a copy keeps every byte. But frames
// among other bytes may be inside another kind of file, which a gain would break.
func (j *job) forgiveLosses() error {
	hasOtherBytes := slices.ContainsFunc(j.work.Env.TakeLosses(), func(loss media.Loss) bool {
		return loss.Kind == media.LostDamaged || loss.Kind == media.LostUnexplained
	})
	switch {
	case !hasOtherBytes:
	case j.work.InPlace && !strings.EqualFold(filepath.Ext(j.work.Names[0]), ".mp3"):
		return errors.New("it has MP3 frames among other bytes, and is not named .mp3, so it is left as it is")
	default:
		j.work.Env.Warn("the MP3 has damage, or bytes that are no frames; they are copied")
	}
	return nil
}

// unheard is a sound.Writer that keeps nothing.
type unheard struct{}

func (unheard) Write([]byte) error         { return nil }
func (unheard) Close(sound.Metadata) error { return nil }
