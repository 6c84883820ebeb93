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

// cutChapters takes the chapters out of the tags.
func cutChapters(tags []sound.Tag, rate int) (rest []sound.Tag, cues []sound.Cue) {
	byNameKey := map[string]int{}
	tags = slices.DeleteFunc(tags, func(tag sound.Tag) bool {
		seconds, ok := chapterStart(tag)
		if !ok {
			return false
		}
		if _, taken := byNameKey[tag.Key+"NAME"]; taken {
			return false
		}
		byNameKey[tag.Key+"NAME"] = len(cues)
		cues = append(cues, sound.Cue{Start: int64(math.Round(seconds * float64(rate)))})
		return true
	})
	return slices.DeleteFunc(tags, func(tag sound.Tag) bool {
		at, isName := byNameKey[tag.Key]
		if isName {
			cues[at].Label = tag.Value
			delete(byNameKey, tag.Key)
		}
		return isName
	}), cues
}

func makeChapters(cues []sound.Cue, rate int) (tags []sound.Tag) {
	first := min(1, maxChapters-len(cues)) // from 1, unless every number is needed
	inOrder := slices.SortedStableFunc(slices.Values(cues), func(a, b sound.Cue) int { return cmp.Compare(a.Start, b.Start) })
	for i, cue := range inOrder {
		key := fmt.Sprintf("CHAPTER%03d", first+i)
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
