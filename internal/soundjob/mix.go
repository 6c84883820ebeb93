package soundjob

import (
	"github.com/satkit-go/satkit/filters"
	"github.com/satkit-go/satkit/internal/media"
)

func mix[T filters.Sound](p *pass, sources []stream[T]) stream[T] {
	tracks, parts, silence := make([]filters.Track[T], len(sources)), make([]filters.Track[T], len(sources)), make([]int64, len(sources))
	for i := range sources {
		tracks[i].Gain, silence[i] = p.tracks[i].Gain, p.delay(i)*int64(p.header.Channels)
	}
	clips := p.clips.stage(!p.width.IsFloat(), 0)
	// Many inputs take turns in smaller parts, so that memory does not grow with their number.
	partLength := max(1, 4*blockSamples/len(sources)/p.header.Channels) * p.header.Channels
	part := func(dst []T) (longest int, _ error) {
		for i, src := range sources {
			samples, quiet := media.Sized(tracks[i].Samples, len(dst)), int(min(silence[i], int64(len(dst))))
			n, err := src(samples[quiet:])
			if err != nil {
				return 0, err
			}
			clear(samples[:quiet])
			clear(samples[quiet+n:])
			tracks[i].Samples, silence[i], longest = samples, silence[i]-int64(quiet), max(longest, quiet+n)
		}
		clips.run(longest, func(from, to int) filters.Clips {
			for i, track := range tracks {
				parts[i] = filters.Track[T]{Samples: track.Samples[from:to], Gain: track.Gain}
			}
			mixed := filters.MixSounds(dst[from:to], parts, p.width.Bits(), p.Wraps)
			p.mixPeak = max(p.mixPeak, mixed.Peak)
			return mixed.Clips
		})
		return longest, nil
	}
	return func(dst []T) (total int, _ error) {
		for total < len(dst) {
			want := min(partLength, len(dst)-total)
			n, err := part(dst[total : total+want])
			if total += n; n < want {
				return total, err
			}
		}
		return total, nil
	}
}
