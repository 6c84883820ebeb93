package mp3

import (
	"errors"
	"io"

	"github.com/satkit-go/satkit/internal/media"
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

// part is one of the files that a stream was joined from.
type part struct {
	info          *infoFrame // nil if it has none
	frames, bytes int64
	sum           uint16
	hasGap        bool
}

// findings are what a stream held beside its frames.
type findings struct {
	tags              sound.Metadata
	junkBefore        int64 // bytes
	gaps              int64 // between frames
	junkBehind        bool
	cutEnd, wrongSums bool
}

// timeline gives a stream's frames of sound, without the delay and padding of each part.
type timeline struct {
	pieces     splitter
	tally      *sound.Tally // nil if tags are to be passed over
	checksSums bool

	part     part
	last     layer3.Header // 0 before the first frame
	cut      bool          // since the last frame
	junk     int64         // bytes since the last frame
	zeros    int64         // since the last frame or tag
	findings findings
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
		// Within a part, zeros stand where frames were wiped.
		if info == nil && t.part.frames > 0 && !t.part.isOver() && t.zeros >= int64(t.last.MainStart()) {
			t.junk += t.zeros
		}
		t.zeros = 0
		t.noteGap()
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
		t.findings.tags = t.findings.tags.Merge(trailer.ParseTag(tag, t.tally))
		err = t.tally.Err()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		t.findings.tags.Note(sound.Damaged, "", "a tag that is cut short")
		_, err = io.Copy(io.Discard, t.pieces.src)
	}
	return err
}

// noteGap accounts for what came between the last frame and this one.
func (t *timeline) noteGap() {
	switch {
	case t.last == 0:
		t.findings.junkBefore = t.junk
	case t.cut || t.junk > 0:
		t.findings.gaps++
		t.part.hasGap = true
	}
}

func (t *timeline) startPart(info *infoFrame) {
	if p := &t.part; p.isShort() && !t.cut && t.junk == 0 {
		t.findings.gaps++
	}
	t.endPart()
	t.part, t.cut, t.junk = part{info: info}, false, 0
}

func (p *part) isOver() bool { return p.info != nil && p.frames == p.info.frames && p.frames > 0 }

// isShort allows for encoders that count the tag's own frame.
func (p *part) isShort() bool { return p.info != nil && p.frames < p.info.frames-1 }

func (t *timeline) endPart() {
	if p := &t.part; t.checksSums && p.info != nil && !p.hasGap && p.info.contradicts(p.bytes, p.sum) {
		t.findings.wrongSums = true
	}
}

func (t *timeline) place(frame []byte) placed {
	h, p := layer3.HeaderAt(frame), &t.part
	followsGap := t.cut || t.junk > 0
	changesRate := t.last != 0 && h.Rate() != t.last.Rate()
	goesOn := p.frames > 0 && !changesRate
	if p.isOver() || changesRate {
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
	return placed{data: frame, header: h, from: within(from), to: max(within(from), within(to)), startsPart: !goesOn, followsGap: followsGap}
}

func (t *timeline) end() error {
	if t.last == 0 {
		return ErrNoFrames
	}
	t.endPart()
	t.findings.cutEnd = t.cut || t.part.isShort() && !t.part.hasGap
	if t.part.isShort() && t.part.hasGap {
		t.findings.gaps = max(t.findings.gaps, 1)
	}
	t.findings.junkBehind = t.junk > 0
	return io.EOF
}

// report tells the Env of the bytes that no decoded sound carries.
func (f *findings) report(env *media.Env) {
	if f.junkBefore > 0 {
		env.Lose(media.LostUnexplained, "bytes before the first whole MP3 frame are dropped")
	}
	if f.gaps > 0 {
		env.Lose(media.LostDamaged, "MP3 frames are missing, or other bytes stand between them, so some sound may be missing")
	}
	if f.junkBehind {
		env.Lose(media.LostUnexplained, "bytes behind the last MP3 frame are dropped")
	}
	if f.wrongSums {
		env.Warn("the frames do not match the sum in the LAME tag, so they are damaged or were edited")
	}
}
