package mp4

import (
	"math"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/bmff"
	"github.com/satkit-go/satkit/internal/sound"
)

// soundTrack is the first one, or nil.
func (f *File) soundTrack() []byte {
	for kind, track := range bmff.Children(f.movie) {
		if kind == "trak" && strings.HasPrefix(string(bmff.From(bmff.Find(track, "mdia", "hdlr"), 8)), "soun") {
			return track
		}
	}
	return nil
}

// IsALAC reports whether the sound is in Apple's lossless coding.
func (f *File) IsALAC() bool {
	return bmff.Find(bmff.From(bmff.Find(f.soundTrack(), "mdia", "minf", "stbl", "stsd"), bmff.VersionSize+4), "alac") != nil
}

func (f *File) isFragmented() bool { return bmff.Find(f.movie, "mvex") != nil }

// timeSize is the width of a full box's times, which its version sets.
func timeSize(body []byte) int {
	if bmff.Number(body, 0, 1) == 1 {
		return 8
	}
	return 4
}

// timescale reads the ticks a second of an mvhd or mdhd box, which follow two dates.
func timescale(body []byte) float64 {
	return float64(bmff.Number(body, bmff.VersionSize+2*timeSize(body), 4))
}

// Frames is the length of the sound at its rate, without the encoder's delay and padding, or
// sound.UnknownLength.
func (f *File) Frames(rate int) int64 {
	track := f.soundTrack()
	scale, movieScale := timescale(bmff.Find(track, "mdia", "mdhd")), timescale(bmff.Find(f.movie, "mvhd"))
	if f.isFragmented() || scale == 0 || movieScale == 0 {
		return sound.UnknownLength
	}
	ticks := 0.0
	for runs := bmff.From(bmff.Find(track, "mdia", "minf", "stbl", "stts"), bmff.VersionSize+4); len(runs) >= 8; runs = runs[8:] {
		ticks += float64(float64(bmff.Number(runs, 0, 4)) * float64(bmff.Number(runs, 4, 4)))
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
	list := bmff.Find(track, "edts", "elst")
	size := timeSize(list)
	for entries := bmff.From(list, bmff.VersionSize+4); len(entries) >= 2*size+4 && len(edits) < 2; entries = entries[2*size+4:] {
		if isPause := entries[size] == 0xFF; !isPause {
			edits = append(edits, edit{start: float64(bmff.Number(entries, size, size)), length: float64(bmff.Number(entries, 0, size))})
		}
	}
	return edits
}

// gaplessTicks is the length that iTunSMPB gives, behind a zero, the delay and the padding; or 0.
func (f *File) gaplessTicks() float64 {
	for kind, item := range bmff.Children(f.itemList()) {
		if fields := strings.Fields(string(bmff.From(bmff.Find(item, "data"), valueAt))); kind == freeForm && freeFormKey(item) == gaplessKey && len(fields) >= 4 {
			ticks, _ := strconv.ParseUint(fields[3], 16, 63)
			return float64(ticks)
		}
	}
	return 0
}
