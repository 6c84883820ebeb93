package mp3

import (
	"errors"
	"io"
	"time"

	"github.com/satkit-go/satkit/internal/sound"
	"github.com/satkit-go/satkit/internal/sound/mp3/layer3"
	"github.com/satkit-go/satkit/internal/sound/trailer"
)

// maxLeadingJunk is how much, zeros aside, may come before the first frame.
const maxLeadingJunk = 1 << 20

// placed is a frame of sound, and its place in the stream.
type placed struct {
	data       []byte // until the next frame is asked for
	header     layer3.Header
	from, to   int  // the samples of it that are kept
	startsPart bool // nothing before it belongs to the same recording
	followsGap bool // frames may be missing just before it
}

// timeline gives a stream's frames of sound, without the delay and padding of each part.
type timeline struct {
	pieces     splitter
	tally      *sound.Tally // nil if tags are to be passed over
	checksSums bool

	part           part
	last           layer3.Header // 0 before the first frame
	cut            bool          // since the last frame
	junk           int64         // bytes since the last frame
	zeros          int64         // since the last frame or tag
	elapsed        time.Duration
	hasNewChapters bool // in a tag since the last frame
	findings       findings
}

// next returns io.EOF after the last frame, once.
func (t *timeline) next() (placed, error) {
	for {
		p, err := t.pieces.next()
		if errors.Is(err, io.EOF) {
			return placed{}, t.end()
		}
		if err == nil {
			err = t.take(p)
		}
		if err != nil {
			return placed{}, err
		}
		if p.kind != framePiece {
			continue
		}
		info := parseInfo(p.data)
		t.noteGap(p.data, info != nil)
		if info != nil {
			t.startPart(info)
			t.last = layer3.HeaderAt(p.data)
		} else {
			return t.place(p.data), nil
		}
	}
}

func (t *timeline) take(p piece) error {
	switch p.kind {
	case tagPiece:
		t.zeros = 0
		return t.takeTag(p.size)
	case cutPiece:
		t.cut = true
	case junkPiece:
		t.junk += p.size
	case paddingPiece:
		t.zeros += p.size
	}
	if t.last == 0 && t.junk > maxLeadingJunk {
		return ErrNoFrames
	}
	return t.pieces.src.Skip(p.size)
}

func (t *timeline) takeTag(size int64) (err error) {
	var tag []byte
	if t.tally == nil {
		err = t.pieces.src.Skip(size)
	} else if tag, err = t.tally.Read(t.pieces.src, size); err == nil {
		hadNone := t.findings.tags.Chapters == nil
		t.findings.tags = t.findings.tags.Merge(trailer.ParseTag(tag, t.tally))
		t.hasNewChapters = t.hasNewChapters || hadNone
		err = t.tally.Err()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		t.findings.tags.Note(sound.Damaged, "", "a tag that is cut short")
		_, err = io.Copy(io.Discard, t.pieces.src)
	}
	return err
}

// noteGap accounts for what came between the last frame and this one. Sound is missing only
// if the frame goes on from others; zeros then stand where frames were wiped.
func (t *timeline) noteGap(frame []byte, isInfo bool) {
	zeros := t.zeros
	if t.zeros = 0; t.last == 0 {
		t.findings.junkBefore = t.junk
		return
	}
	if !t.cut && t.junk == 0 && zeros < int64(t.last.MainStart()) {
		return
	}
	reach, _ := layer3.Reach(frame)
	if startsFile := isInfo || reach == 0 && t.junk < int64(t.last.MainStart()) && !t.part.isShort(); startsFile && !t.cut {
		t.findings.junkBetween = t.findings.junkBetween || t.junk > 0
		return
	}
	t.junk += zeros
	t.findings.gaps++
	t.part.gaps++
	t.part.gapBytes += t.junk
}

func (t *timeline) startPart(info *infoFrame) {
	if p := &t.part; p.isShort() {
		t.findings.gaps++
	}
	t.endPart()
	t.part, t.cut, t.junk = part{info: info}, false, 0
}

func (t *timeline) endPart() {
	if p := &t.part; t.checksSums && p.info != nil && p.gaps == 0 && p.info.contradicts(p.bytes, p.sum) {
		t.findings.wrongSums = true
	}
}

func (t *timeline) place(frame []byte) placed {
	h, p := layer3.HeaderAt(frame), &t.part
	followsGap := t.cut || t.junk > 0
	changesRate := t.last != 0 && h.Rate() != t.last.Rate()
	goesOn := p.frames > 0 && !changesRate
	if p.isOver() || changesRate {
		if reach, _ := layer3.Reach(frame); reach > 0 && !changesRate && !followsGap && p.info.lame != 0 {
			t.findings.undercounted = true
		}
		t.startPart(nil)
	}
	from, to, start := int64(0), int64(-1), p.frames*int64(h.Samples())
	if p.info != nil {
		from, to = p.info.kept()
	}
	if to < 0 {
		to = start + int64(h.Samples())
	}
	within := func(sample int64) int { return int(min(max(sample-start, 0), int64(h.Samples()))) }
	p.frames++
	p.bytes += int64(len(frame))
	if t.checksSums && p.info != nil {
		p.sum = addToCRC(p.sum, frame)
	}
	t.last, t.cut, t.junk = h, false, 0
	t.delayChapters()
	t.elapsed += sound.TimeOf(int64(max(0, within(to)-within(from))), h.Rate())
	return placed{data: frame, header: h, from: within(from), to: max(within(from), within(to)), startsPart: !goesOn, followsGap: followsGap}
}

// delayChapters makes those of a tag that sound follows count from there, as a joined file's do.
func (t *timeline) delayChapters() {
	for i := 0; t.hasNewChapters && i < len(t.findings.tags.Chapters); i++ {
		t.findings.tags.Chapters[i].Start += t.elapsed
		t.findings.tags.Chapters[i].End += t.elapsed
	}
	t.hasNewChapters = false
}

func (t *timeline) end() error {
	if t.last == 0 {
		return ErrNoFrames
	}
	t.endPart()
	t.findings.cutEnd = t.cut && !t.part.isOver() || t.part.isCut()
	t.findings.junkBehind = t.junk > 0 || t.cut && t.part.isOver()
	return io.EOF
}
