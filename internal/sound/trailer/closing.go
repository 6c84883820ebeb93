package trailer

import (
	"bytes"
	"errors"
	"io"
	"strconv"

	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound/id3"
)

const (
	// maxClosingTags is four times the kinds that there are.
	maxClosingTags = 16
	// pipeReach is all that a Source can show of what is ahead.
	pipeReach = 32 << 10
)

// Closing finds the tags that end one input, by reading backwards: some state their size
// only at their ends. On a pipe it sees those in the last 32 KiB. The zero value is ready.
type Closing struct {
	starts   []int64 // in bytes before the end, the last tag first
	searched bool
}

// Next says how far ahead the next closing tag starts, and its size, which is 0 if none is
// in sight. It may Peek.
func (c *Closing) Next(src *media.Source) (distance, size int64) {
	var rest *io.SectionReader
	if file := src.File(); file != nil {
		rest = io.NewSectionReader(file, src.Offset(), file.Size()-src.Offset())
	} else if last, err := src.Peek(pipeReach); errors.Is(err, io.EOF) {
		rest = io.NewSectionReader(bytes.NewReader(last), 0, int64(len(last)))
	} else {
		return 0, 0
	}
	if !c.searched {
		c.starts, c.searched = closingStarts(rest), true
	}
	var end int64
	for _, start := range c.starts {
		if start <= rest.Size() {
			distance, size, end = rest.Size()-start, start-end, start
		}
	}
	return distance, size
}

func closingStarts(file *io.SectionReader) (starts []int64) {
	for at := (place{file, file.Size()}); len(starts) < maxClosingTags; {
		size := at.tagBefore()
		if size == 0 || size > min(at.offset, media.MaxMetadata) {
			break
		}
		at.offset -= size
		starts = append(starts, file.Size()-at.offset)
	}
	return starts
}

// place is where a tag may end.
type place struct {
	file   io.ReaderAt
	offset int64
}

// read takes n bytes from so far back, or none if they are not there.
func (p place) read(back, n int64) []byte {
	if back > p.offset {
		return nil
	}
	data := make([]byte, n)
	if got, _ := p.file.ReadAt(data, p.offset-back); got < len(data) { // reading forwards will meet the error too
		return nil
	}
	return data
}

func (p place) last(n int64) []byte { return p.read(n, n) }

func (p place) has(mark string, back int64) bool {
	return string(p.read(back, int64(len(mark)))) == mark
}

// tagBefore is the length of the tag that ends here, or 0. ID3v1 has the weakest mark, so it comes last.
func (p place) tagBefore() int64 {
	footer := p.last(apeHeaderSize)
	switch appended := int64(id3.SizeByFooter(p.last(id3.HeaderSize))); {
	case startsAPEEnd(footer):
		return p.apeBefore(int64(le.Uint32(footer[apeSizeAt:])))
	case appended > 0 && int64(id3.Size(p.read(appended, id3.HeaderSize))) == appended:
		return appended
	case p.has(lyrics1End, int64(len(lyrics1End))):
		text := p.last(min(p.offset, int64(len(lyricsStart)+maxLyrics1+len(lyrics1End))))
		if at := bytes.LastIndex(text, []byte(lyricsStart)); at >= 0 {
			return int64(len(text) - at)
		}
	case p.has(lyrics2End, int64(len(lyrics2End))):
		const endSize = int64(lyricsSizeDigits + len(lyrics2End))
		size, err := strconv.ParseUint(string(p.read(endSize, lyricsSizeDigits)), 10, 32)
		if whole := int64(size) + endSize; err == nil && p.has(lyricsStart, whole) {
			return whole
		}
	case id3.IsEnhanced(p.last(id3.EnhancedSize)):
		return id3.EnhancedSize
	case p.has("TAG", id3.Version1Size):
		return id3.Version1Size
	}
	return 0
}

// apeBefore takes the size in a footer on trust only if a header or an item starts where it
// points, since a false one would make sound a tag.
func (p place) apeBefore(size int64) int64 {
	const shortestKey = 2
	if size < apeHeaderSize {
		return 0
	}
	if whole := size + apeHeaderSize; apeSize(p.read(whole, apeHeaderSize)) == whole {
		return whole
	}
	first := p.read(size, apeKeyAt+shortestKey)
	if size == apeHeaderSize || first != nil && int64(le.Uint32(first)) < size && le.Uint32(first[4:])&^(apeItemType|1) == 0 && first[apeKeyAt] >= ' ' {
		return size
	}
	return 0
}
