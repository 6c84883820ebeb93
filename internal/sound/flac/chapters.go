package flac

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/sound"
)

// Chapters are the comments CHAPTER001=00:01:02.500 and CHAPTER001NAME=text.
const (
	chapterKey  = "CHAPTER000"
	maxChapters = 1000
)

// chapterStart reads the comment that gives a chapter's time, in seconds.
func chapterStart(tag sound.Tag) (seconds float64, ok bool) {
	number, isChapter := strings.CutPrefix(tag.Key, "CHAPTER")
	if !isChapter || len(tag.Key) != len(chapterKey) || strings.Trim(number, "0123456789") != "" || strings.Count(tag.Value, ":") != 2 {
		return 0, false
	}
	for part := range strings.SplitSeq(tag.Value, ":") {
		value, err := strconv.ParseFloat(part, 64)
		if err != nil || !(value >= 0 && value < 1e6) { // which also refuses NaN
			return 0, false
		}
		seconds = float64(60*seconds) + value
	}
	return seconds, true
}

func clock(seconds float64) string {
	ms := int64(math.Round(1000 * seconds))
	return fmt.Sprintf("%02d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
}

// readChapters sorts the comments into tags and chapters.
func readChapters(tags []sound.Tag, rate int) (meta sound.Metadata) {
	chapters, named := map[string]int{}, map[string]bool{} // by the key of their time
	tags = slices.DeleteFunc(tags, func(tag sound.Tag) bool {
		seconds, ok := chapterStart(tag)
		if _, taken := chapters[tag.Key]; !ok || taken {
			return false
		}
		chapters[tag.Key] = len(meta.Cues)
		meta.Cues = append(meta.Cues, sound.Cue{Start: int64(math.Round(seconds * float64(rate)))})
		meta.CueTags = append(meta.CueTags, tag)
		return true
	})
	// Any other field, such as CHAPTER001URL, finds its chapter only by that number.
	keepNumbers := slices.IsSortedFunc(meta.Cues, byStart)
	for key, at := range chapters {
		keepNumbers = keepNumbers && key == keyOfChapter(at, len(meta.Cues))
	}
	for _, tag := range tags {
		key := tag.Key[:min(len(chapterKey), len(tag.Key))]
		switch at, ofChapter := chapters[key]; {
		case ofChapter && tag.Key == key+"NAME" && !named[key]:
			meta.Cues[at].Label, named[key] = tag.Value, true
			meta.CueTags = append(meta.CueTags, tag)
		case ofChapter && !keepNumbers:
			meta.Note(sound.Marks, home, "chapters' links and other fields")
			meta.CueTags = append(meta.CueTags, tag)
		default:
			meta.Tags = append(meta.Tags, tag)
		}
	}
	return meta
}

func byStart(a, b sound.Cue) int { return cmp.Compare(a.Start, b.Start) }

// keyOfChapter counts from 1, unless every number is needed.
func keyOfChapter(index, count int) string {
	return fmt.Sprintf("CHAPTER%03d", min(1, maxChapters-count)+index)
}

func makeChapters(cues []sound.Cue, rate int) (tags []sound.Tag) {
	for i, cue := range slices.SortedStableFunc(slices.Values(cues), byStart) {
		key := keyOfChapter(i, len(cues))
		tags = append(tags, sound.Tag{Key: key, Value: clock(float64(cue.Start) / float64(rate))})
		if cue.Label != "" {
			tags = append(tags, sound.Tag{Key: key + "NAME", Value: cue.Label})
		}
	}
	return tags
}

// delayChapter moves the tag if it is a chapter's time.
func delayChapter(tag sound.Tag, change sound.Change) sound.Tag {
	if seconds, ok := chapterStart(tag); ok && change.Delay != 0 {
		tag.Value = clock(seconds + float64(change.Delay)/float64(change.ToRate))
	}
	return tag
}
