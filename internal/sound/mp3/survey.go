package mp3

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// survey walks a file's frames without decoding them. It gives the header the highest rate
// and the most channels of any part, the exact length, and the tags.
func survey(env *media.Env, header *sound.Header, file *io.SectionReader) error {
	t := timeline{pieces: splitter{src: media.FromFile(file, file.Size())}, tally: sound.NewTally(env)}
	var runs []run
	var bits, seconds float64
	for {
		f, err := t.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		rate := f.header.Rate()
		if len(runs) == 0 || runs[len(runs)-1].rate != rate {
			runs = append(runs, run{rate: rate})
		}
		if len(runs) > maxRuns {
			return errTooManyRuns
		}
		runs[len(runs)-1].samples += int64(f.to - f.from)
		header.Rate, header.Channels = max(header.Rate, rate), max(header.Channels, f.header.Channels())
		bits, seconds = bits+8*float64(len(f.data)), seconds+float64(f.header.Samples())/float64(rate)
	}
	header.Frames, header.Certain, header.Meta = 0, true, t.findings.tags
	for _, r := range runs {
		header.Frames += filters.ResampledLength(r.samples, r.rate, header.Rate)
	}
	if seconds > 0 {
		header.Coding.BitRate = int(bits/seconds + 0.5)
	}
	return nil
}

// run is frames of one rate.
type run struct {
	rate    int
	samples int64
}

// bitRate is what the start of a stream shows: the mean that its tag gives, or its first frame's.
func (t *timeline) bitRate(first placed) int {
	bytes, frames := int64(len(first.data)), int64(1)
	if info := t.part.info; info != nil && info.musicBytes() > 0 && info.frames > 0 {
		bytes, frames = info.musicBytes(), info.frames
	}
	return int(8 * bytes * int64(t.last.Rate()) / (frames * int64(t.last.Samples())))
}
