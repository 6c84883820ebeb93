package id3

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/satkit-go/satkit/internal/sound"
)

// CHAP is an ID, a start and an end in milliseconds, the same in bytes, and frames.
// CTOC is an ID, flags, a count, the IDs that it lists, and frames.
const (
	timesSize, offsetsSize = 8, 8
	noOffsets              = "\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF"

	tableOrdered, tableIsTop = 1, 2
	maxEntries               = 255
)

// CueRoom is what Build can say of cues, in a table of tables. Its last frame is 49 days at 8 kHz.
var CueRoom = sound.CueRoom{Count: maxEntries * maxEntries, LastFrame: math.MaxUint32 * 8, LabelBytes: math.MaxInt, Lengths: true}

// timesAt is where a chapter's times are in the body, or 0 if the frame is no chapter.
func (f frame) timesAt() int {
	at := bytes.IndexByte(f.body, 0) + 1
	if f.id != "CHAP" || at+timesSize+offsetsSize > len(f.body) {
		return 0
	}
	return at
}

func readTime(field []byte) time.Duration { return time.Duration(be.Uint32(field)) * time.Millisecond }

func appendTime(data []byte, t time.Duration) []byte {
	return be.AppendUint32(data, uint32(min(t.Round(time.Millisecond).Milliseconds(), math.MaxUint32)))
}

func readChapter(meta *sound.Metadata, f frame, version byte, tally *sound.Tally) {
	times := f.body[f.timesAt():]
	chapter := sound.Chapter{Start: readTime(times), End: readTime(times[4:])}
	inner := splitFrames(times[timesSize+offsetsSize:], version, false, tally)
	for _, part := range inner.frames {
		switch {
		case part.id == "TIT2" && part.body != nil && chapter.Title == "":
			chapter.Title = fieldsOf(part.body).text()
		case part.id == "APIC":
			meta.Note(sound.Marks, sound.HomeID3, "chapters' pictures")
		default:
			meta.Note(sound.Marks, sound.HomeID3, "chapters' links and other fields")
		}
	}
	if inner.isDamaged() {
		meta.Note(sound.Damaged, sound.HomeID3, "an ID3 chapter")
	}
	if tally.Admit(sound.CueItem, 0) {
		meta.Chapters = append(meta.Chapters, chapter)
	}
}

// isBareTable holds for a table of contents that only lists, as cues in their order do.
func (f frame) isBareTable() bool {
	if f.id != "CTOC" {
		return false
	}
	table := fields{rest: f.body}
	table.latin1()
	head := table.take(2)
	if len(head) < 2 {
		return false
	}
	for range head[1] {
		table.latin1()
	}
	return isPadding(table.rest)
}

// movedChapter follows a delay, and forgets the offsets into a file that is written anew.
func (f frame) movedChapter(change sound.Change) frame {
	at, delay := f.timesAt(), sound.TimeOf(change.Delay, change.ToRate)
	times := appendTime(appendTime(nil, readTime(f.body[at:])+delay), readTime(f.body[at+4:])+delay)
	if times = append(times, noOffsets...); bytes.HasPrefix(f.body[at:], times) {
		return f
	}
	return newFrame(f.id, slices.Concat(f.body[:at], times, f.body[at+len(times):]))
}

// chaptersOf ends a cue without a length where the next starts, or else with the sound.
func chaptersOf(header sound.Header) []sound.Chapter {
	cues := slices.SortedStableFunc(slices.Values(header.Meta.Cues), func(a, b sound.Cue) int { return cmp.Compare(a.Start, b.Start) })
	chapters := make([]sound.Chapter, len(cues))
	for i, cue := range cues {
		end := max(cue.Start, header.Frames)
		if cue.Length > 0 {
			end = cue.Start + min(cue.Length, math.MaxInt64-cue.Start)
		} else if i+1 < len(cues) {
			end = cues[i+1].Start
		}
		chapters[i] = sound.Chapter{Start: sound.TimeOf(cue.Start, header.Rate), End: sound.TimeOf(end, header.Rate), Title: cue.Label}
	}
	return chapters
}

func chapterFrames(chapters []sound.Chapter, version byte) []frame {
	if len(chapters) == 0 {
		return nil
	}
	var frames, tables []frame
	var ids []string
	for i, c := range chapters {
		ids = append(ids, "chp"+strconv.Itoa(i))
		body := append(appendTime(appendTime([]byte(ids[i]+"\x00"), c.Start), c.End), noOffsets...)
		if c.Title != "" {
			body = append(body, titleFrame(c.Title, version)...)
		}
		frames = append(frames, newFrame("CHAP", body))
	}
	if len(ids) > maxEntries {
		var tableIDs []string
		for listed := range slices.Chunk(ids, maxEntries) {
			id := "toc" + strconv.Itoa(len(tables))
			tableIDs, tables = append(tableIDs, id), append(tables, tableFrame(id, tableOrdered, listed))
		}
		ids = tableIDs
	}
	return slices.Concat([]frame{tableFrame("toc", tableOrdered|tableIsTop, ids)}, tables, frames)
}

// titleFrame is padded, in a carried tag of version 2.4, as far as its size would reach in 2.3.
// ffmpeg reads it so, and drops a chapter that is shorter.
func titleFrame(title string, version byte) []byte {
	const longestPadded = 1 << 16
	f := newFrame("TIT2", encode(version, "", title))
	packed := f.appendTo(nil, version)
	if len(f.stored) > longestPadded {
		return packed
	}
	plainSize := int(be.Uint32(packed[len(f.id):]))
	return append(packed, make([]byte, plainSize-len(f.stored))...)
}

func tableFrame(id string, flags byte, listed []string) frame {
	body := append([]byte(id), 0, flags, byte(len(listed)))
	for _, entry := range listed {
		body = append(append(body, entry...), 0)
	}
	return newFrame("CTOC", body)
}
