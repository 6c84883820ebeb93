package mp4

import (
	"math"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
)

// soundTrack is the first one, or nil.
func (f *File) soundTrack() []byte {
	for kind, track := range children(f.movie) {
		if kind == "trak" && strings.HasPrefix(string(from(find(track, "mdia", "hdlr"), 8)), "soun") {
			return track
		}
	}
	return nil
}

// IsALAC reports whether the sound is in Apple's lossless coding.
func (f *File) IsALAC() bool {
	return find(from(find(f.soundTrack(), "mdia", "minf", "stbl", "stsd"), versionSize+4), "alac") != nil
}

func (f *File) isFragmented() bool { return find(f.movie, "mvex") != nil }

// timeSize is the width of a full box's times, which its version sets.
func timeSize(body []byte) int {
	if number(body, 0, 1) == 1 {
		return 8
	}
	return 4
}

// timescale reads the ticks a second of an mvhd or mdhd box, which follow two dates.
func timescale(body []byte) float64 { return float64(number(body, versionSize+2*timeSize(body), 4)) }

// Frames is the length of the sound at its rate, without the encoder's delay and padding, or
// sound.UnknownLength.
func (f *File) Frames(rate int) int64 {
	track := f.soundTrack()
	scale, movieScale := timescale(find(track, "mdia", "mdhd")), timescale(find(f.movie, "mvhd"))
	if f.isFragmented() || scale == 0 || movieScale == 0 {
		return sound.UnknownLength
	}
	ticks := 0.0
	for runs := from(find(track, "mdia", "minf", "stbl", "stts"), versionSize+4); len(runs) >= 8; runs = runs[8:] {
		ticks += float64(float64(number(runs, 0, 4)) * float64(number(runs, 4, 4)))
	}
	edits := editsOf(track)
	switch gapless := f.gaplessTicks(); {
	case len(edits) > 1:
		return sound.UnknownLength
	case gapless > 0 && gapless <= ticks && (len(edits) == 0 || edits[0].start == 0):
		ticks = gapless
	case len(edits) == 1:
		ticks -= edits[0].start
		// An edit is in the movie's coarser ticks, so it counts only where it says something else.
		if tick := scale / movieScale; edits[0].length > 0 && (edits[0].length+1)*tick <= ticks {
			ticks = edits[0].length * tick
		}
	}
	frames := math.Round(ticks * float64(rate) / scale)
	if frames < 0 || frames > 1<<53 {
		return sound.UnknownLength
	}
	return int64(frames)
}

// edit is a part of a track that is played. Its start is in the track's ticks, and its length in the movie's.
type edit struct{ start, length float64 }

func editsOf(track []byte) (edits []edit) {
	list := find(track, "edts", "elst")
	size := timeSize(list)
	for entries := from(list, versionSize+4); len(entries) >= 2*size+4 && len(edits) < 2; entries = entries[2*size+4:] {
		if isPause := entries[size] == 0xFF; !isPause {
			edits = append(edits, edit{start: float64(number(entries, size, size)), length: float64(number(entries, 0, size))})
		}
	}
	return edits
}

// gaplessTicks is the length that iTunSMPB gives, behind a zero, the delay and the padding; or 0.
func (f *File) gaplessTicks() float64 {
	for kind, item := range children(f.itemList()) {
		if fields := strings.Fields(string(from(find(item, "data"), valueAt))); kind == freeForm && freeFormKey(item) == gaplessKey && len(fields) >= 4 {
			ticks, _ := strconv.ParseUint(fields[3], 16, 63)
			return float64(ticks)
		}
	}
	return 0
}
