package ffmpeg

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

// ffmpeg's own form of tags and chapters is lines of key=value, with backslashes before what is special.
const (
	metadataMark = ";FFMETADATA1\n"
	chapterMark  = "[CHAPTER]"
)

// tagKeys has ffmpeg's names that differ from ours.
var tagKeys = map[string]string{
	"ALBUM_ARTIST": "ALBUMARTIST", "TRACK": "TRACKNUMBER", "DISC": "DISCNUMBER", "YEAR": "DATE", "LYRICS-ENG": "LYRICS",
	"SORT_NAME": "TITLESORT", "SORT_ARTIST": "ARTISTSORT", "SORT_ALBUM": "ALBUMSORT",
}

// technicalKeys describe the file and its coding, and are true of no other.
var technicalKeys = []string{
	"MAJOR_BRAND", "MINOR_VERSION", "COMPATIBLE_BRANDS", "HANDLER_NAME", "VENDOR_ID", "DURATION", "BPS", "NUMBER_OF_FRAMES", "NUMBER_OF_BYTES",
	"_STATISTICS_WRITING_APP", "_STATISTICS_WRITING_DATE_UTC", "_STATISTICS_TAGS",
}

// cutEntry takes a line off the text. A heading has only a key.
func cutEntry(text []byte) (key, value string, rest []byte) {
	var fields [2][]byte
	field := 0
	for ; len(text) > 0 && text[0] != '\n'; text = text[1:] {
		if text[0] == '=' && field == 0 {
			field++
			continue
		}
		if text[0] == '\\' && len(text) > 1 {
			text = text[1:]
		}
		fields[field] = append(fields[field], text[0])
	}
	return strings.ToUpper(media.Text(fields[0])), media.Text(fields[1]), text[min(1, len(text)):]
}

func parseMetadata(text []byte, rate int, tally *sound.Tally) (meta sound.Metadata) {
	framesPerTick := 0.0
	for len(text) > 0 && tally.Err() == nil {
		var key, value string
		key, value, text = cutEntry(text)
		key, last := cmp.Or(tagKeys[key], key), len(meta.Cues)-1
		switch {
		case key == chapterMark:
			tally.Admit(sound.CueItem, 0)
			meta.Cues = append(meta.Cues, sound.Cue{})
		case value == "" || slices.Contains(technicalKeys, strings.TrimSuffix(key, "-ENG")) || key == "LANGUAGE" && value == "und":
		case last < 0:
			tally.Admit(sound.TagItem, len(key)+len(value))
			meta.Tags = append(meta.Tags, sound.Tag{Key: key, Value: value})
		case key == "TIMEBASE":
			var seconds, ticks int
			_, _ = fmt.Sscanf(value, "%d/%d", &seconds, &ticks) // ffmpeg wrote it
			framesPerTick = float64(rate) * float64(seconds) / float64(max(ticks, 1))
		case key == "START":
			ticks, _ := strconv.ParseInt(value, 10, 64)
			meta.Cues[last].Start = int64(min(max(math.Round(float64(ticks)*framesPerTick), 0), 1<<53))
		case key == "TITLE":
			tally.Admit(sound.LabelItem, len(value))
			meta.Cues[last].Label = value
		case key != "END" && tally.Admit(sound.LabelItem, 0):
			meta.Note(sound.Marks, "", "chapters' other fields")
		}
	}
	return meta
}

var escaper = strings.NewReplacer(`\`, `\\`, "=", `\=`, ";", `\;`, "#", `\#`, "\n", "\\\n", "\r", "\\\r", "\x00", " ")

// makeChapters takes cues in order. Each lasts until the next.
func makeChapters(cues []sound.Cue, rate int, frames int64) string {
	var text strings.Builder
	text.WriteString(metadataMark)
	for i, cue := range cues {
		end := max(frames, cue.Start+1)
		if i+1 < len(cues) {
			end = cues[i+1].Start
		}
		label := escaper.Replace(cue.Label)
		if strings.HasSuffix(label, `\`) { // which ffmpeg would take to escape the line's end
			label += " "
		}
		fmt.Fprintf(&text, "%s\nTIMEBASE=1/%d\nSTART=%d\nEND=%d\ntitle=%s\n", chapterMark, rate, cue.Start, end, label)
	}
	return text.String()
}
