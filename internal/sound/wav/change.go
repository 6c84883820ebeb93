package wav

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/id3"
	"github.com/satkit-go/satkit/internal/sound/iff"
)

func (n *native) After(change sound.Change) sound.Native {
	correct := func(chunks []iff.Chunk) (kept []iff.Chunk) {
		for _, c := range chunks {
			if c, ok := corrected(iff.Chunk{ID: c.ID, Data: slices.Clone(c.Data)}, change); ok {
				kept = append(kept, c)
			}
		}
		return kept
	}
	return &native{correct(n.early), correct(n.late), n.awaited}
}

// The fields of bext, from EBU Tech 3285.
const (
	bextTimeReference = 338
	bextVersion       = 346
	bextLoudness      = 412 // five shorts
	loudnessUnset     = 0x7FFF
)

var (
	ixmlLoudness = regexp.MustCompile(`(?s)<LOUDNESS>.*?</LOUDNESS>|<BWF_(LOUDNESS|MAX)_\w+>[^<]*</BWF_\w+>`)
	ixmlPoints   = regexp.MustCompile(`(?s)<SYNC_POINT_LIST>.*?</SYNC_POINT_LIST>|<BWF_TIME_REFERENCE_\w+>[^<]*</BWF_\w+>`)
	ixmlRate     = regexp.MustCompile(`(<FILE_SAMPLE_RATE>)\d+`)
)

func corrected(c iff.Chunk, change sound.Change) (_ iff.Chunk, keep bool) {
	data := c.Data
	move := func(at int) { le.PutUint32(data[at:], change.Position(le.Uint32(data[at:]))) }
	switch {
	case slices.Contains([]string{"PEAK", "levl", "MD5 ", "rgad", "minf", "ovwf"}, c.ID): // peaks, sums and overviews
		return c, !change.Level
	case c.ID == "plst" || c.ID == "cart" || c.ID == "regn":
		return c, !change.Moves()
	case c.ID == "chna" || c.ID == "dbmd":
		return c, !change.Channels
	case c.IsID3():
		c.Data = id3.After(data, change)
	case c.ID == "iXML":
		if change.Level {
			c.Data = ixmlLoudness.ReplaceAll(c.Data, nil)
		}
		if change.Moves() {
			c.Data = ixmlRate.ReplaceAll(ixmlPoints.ReplaceAll(c.Data, nil), []byte("${1}"+strconv.Itoa(change.ToRate)))
		}
	case c.ID == "bext" && len(data) >= bextLoudness+10:
		for i := 0; change.Level && le.Uint16(data[bextVersion:]) >= 2 && i < 5; i++ {
			le.PutUint16(data[bextLoudness+2*i:], loudnessUnset)
		}
		if change.Moves() {
			le.PutUint64(data[bextTimeReference:], uint64(max(0, change.Length(int64(le.Uint64(data[bextTimeReference:])))-change.Delay)))
		}
	case !change.Moves():
	case c.ID == "cue ":
		for at := cueHeader; at+cueRecord <= len(data); at += cueRecord {
			move(at + 4)
			move(at + 20)
		}
	case c.ID == "smpl" && len(data) >= samplerHeader:
		le.PutUint32(data[8:], uint32((1e9+change.ToRate/2)/change.ToRate)) // nanoseconds a frame
		for i, at := uint32(0), samplerHeader; i < le.Uint32(data[28:]) && at+samplerRecord <= len(data); i, at = i+1, at+samplerRecord {
			move(at + 8)
			// A loop's end is its last frame, so it is the one after that moves.
			le.PutUint32(data[at+12:], max(change.Position(le.Uint32(data[at+12:])+1), 1)-1)
		}
	case isList(c, "adtl"):
		items := iff.Split(data[4:], le)
		for _, item := range items {
			if item.ID == "ltxt" && len(item.Data) >= 8 {
				le.PutUint32(item.Data[4:], uint32(change.Length(int64(le.Uint32(item.Data[4:])))))
			}
		}
		c.Data = iff.Append([]byte("adtl"), le, items...)
	}
	return c, true
}
