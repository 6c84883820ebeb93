package soundjob

import (
	"fmt"
	"math"

	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
)

// part is one block of a track, with silence before its start and after its end.
type part[T filters.Sound] struct {
	samples []T
	length  int // up to the track's end
	err     error
}

// track fills a part, whose slice it may swap for another of the same length.
type track[T filters.Sound] func(*part[T])

// maxReadAhead bounds the inputs that get a goroutine and blocks of their own.
const maxReadAhead = 8

// mix must be read in whole blocks of the pass.
func mix[T filters.Sound](p *pass, sources []stream[T]) (stream[T], error) {
	if err := p.reserve(int64(len(sources)) * int64(p.blockLength()*(sampleBytes[T]()+decodeBytes))); err != nil {
		return nil, err
	}
	if !p.width.IsFloat() {
		p.work.Env.Heed("overflow")
	}
	tracks := make([]track[T], len(sources))
	parts := make([]part[T], len(sources))
	cuts := make([]filters.Track[T], len(sources))
	for i, src := range sources {
		tracks[i] = delayed(src, p.delay(i)*int64(p.header.Channels), p.blockLength())
		// A pipe could keep the goroutine waiting, and a resampler shares the ledger.
		if len(sources) <= maxReadAhead && p.work.Env.Workers() > 1 && p.work.Sources[i].File() != nil && p.inputs[i].header.Rate == p.header.Rate {
			tracks[i] = readAhead(p.work.Env, tracks[i])
		}
	}
	clips := p.clips.stage(!p.width.IsFloat(), 0)
	peak := 0.0
	p.onceWritten(func() { p.suggestGain(peak) })
	return func(dst []T) (longest int, _ error) {
		for i, next := range tracks {
			next(&parts[i])
			if parts[i].err != nil {
				return 0, parts[i].err
			}
			longest = max(longest, parts[i].length)
		}
		clips.run(longest, func(from, to int) filters.Clips {
			for i := range parts {
				cuts[i] = filters.Track[T]{Samples: parts[i].samples[from:to], Gain: p.tracks[i].Gain}
			}
			mixed := filters.MixSounds(dst[from:to], cuts, p.width.Bits(), p.options.Wraps)
			peak = max(peak, mixed.Peak)
			return mixed.Clips
		})
		return longest, nil
	}, nil
}

// suggestGain names a gain at which a mix with this peak would not have clipped.
func (p *pass) suggestGain(peak float64) {
	if p.clips.total.Total() == 0 || peak == 0 {
		return
	}
	tenthsOver := math.Ceil(10*decibels(peak/p.underNarrowing(1)) + 0.01)
	p.work.Env.Warn(fmt.Sprintf("the mix clips; a gain of %.1fdB on every input would not", -max(tenthsOver, 1)/10))
}

func delayed[T filters.Sound](src stream[T], silence int64, length int) track[T] {
	return func(p *part[T]) {
		quiet := int(min(silence, int64(length)))
		p.samples, silence = media.Sized(p.samples, length), silence-int64(quiet)
		p.length, p.err = src(p.samples[quiet:])
		p.length += quiet
		clear(p.samples[:quiet])
		clear(p.samples[p.length:])
	}
}

// readAhead fills each part while the last is mixed, so that the inputs share the cores.
func readAhead[T filters.Sound](env *media.Env, next track[T]) track[T] {
	free, full := make(chan part[T], 2), make(chan part[T], 2)
	go func() {
		defer close(full)
		for p := range free {
			if err := media.Guard(func() error { next(&p); return nil }); err != nil {
				p.err = err
			}
			full <- p
		}
	}()
	free <- part[T]{}
	env.Defer(func() {
		close(free)
		for range full { // waits until the goroutine has let go of the file
		}
	})
	return func(p *part[T]) {
		free <- *p
		*p = <-full
	}
}
