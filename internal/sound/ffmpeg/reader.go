package ffmpeg

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/satkit-go/satkit/internal/delegate"
	"github.com/satkit-go/satkit/internal/media"
	"github.com/satkit-go/satkit/internal/sound"
)

const (
	// maxPadding is the most frames that an encoder adds. A stated length that would drop more is not believed.
	maxPadding = 8192
	// slackSeconds is how far a file's stated length may lie beyond its sound's.
	slackSeconds = 0.25
)

// reader starts ffmpeg when it is first read.
type reader struct {
	source  *source
	process *delegate.Process
	samples *bufio.Reader
	heard   complaints

	headBytes, bytes int64 // that ffmpeg gave
	left             int64 // bytes before the padding; negative if that is not known
	ended, cutShort  bool
}

func (r *reader) Header() sound.Header       { return r.source.header }
func (r *reader) CutShort() bool             { return r.cutShort }
func (*reader) LateMetadata() sound.Metadata { return sound.Metadata{} }

// VideoFormat names the format that the file turned out to have, or is "".
func (r *reader) VideoFormat() string {
	if slices.ContainsFunc(r.source.listing.streams, stream.isVideo) {
		return videoNames[r.source.demuxer]
	}
	return ""
}

func (r *reader) start() (err error) {
	s := r.source
	if s.soundEnd != 0 && s.soundEnd != s.contents.Size() { // or ffmpeg would take the tags for damage
		if s.file, err = delegate.NewFile(s.env, io.NewSectionReader(s.contents, 0, s.soundEnd)); err != nil {
			return err
		}
		s.soundEnd = 0
	}
	r.heard = complaints{demuxer: s.demuxer, codec: s.sound.codec}
	job := s.job()
	job.Hear = r.heard.hear
	job.Args = slices.Concat(job.Args, []string{"-progress", "pipe:2", "-stats_period", "3600"}, s.conversion, waveOutput(s.header.Encoding))
	if r.process, err = Program.Start(s.env, job); err != nil {
		return err
	}
	frameBytes := s.header.FrameBytes()
	r.samples, r.left = bufio.NewReaderSize(r.process, maxPadding*frameBytes+1), s.frames*int64(frameBytes)
	found, size, ok := readWaveHead(r.samples)
	if r.headBytes = size; ok && found == s.shape {
		n, _ := r.samples.Discard(int(s.delay) * frameBytes) // Read meets an early end too
		r.bytes = int64(n)
		return nil
	}
	if _, err := r.samples.Peek(1); err == nil {
		return errors.New("ffmpeg gives other sound than it found in the file")
	}
	if err := r.process.Wait(); err != nil {
		return err
	}
	return r.process.EndedEarly()
}

func (r *reader) Read(frames []byte) (filled int, err error) {
	if r.process == nil {
		if err := r.start(); err != nil {
			return 0, err
		}
	}
	for filled < len(frames) && !r.ended {
		room := frames[filled:]
		if r.left == 0 {
			r.skipPadding()
		} else if r.left > 0 {
			room = room[:min(int64(len(room)), r.left)]
		}
		n, err := r.samples.Read(room)
		filled, r.bytes, r.left = filled+n, r.bytes+int64(n), r.left-int64(n)
		if r.ended = err != nil; r.ended {
			if err := r.end(); err != nil {
				return 0, err
			}
		}
	}
	if filled == 0 && len(frames) > 0 {
		return 0, io.EOF
	}
	return filled, nil
}

func (r *reader) skipPadding() {
	if rest, err := r.samples.Peek(r.samples.Size()); err != nil {
		n, _ := r.samples.Discard(len(rest)) // they were peeked
		r.bytes += int64(n)
	}
	r.left = -1
}

// end holds what ffmpeg gave against what it says that it gave, and what the file says that it has.
func (r *reader) end() error {
	s, heard := r.source, &r.heard
	if err := r.process.Wait(); err != nil {
		return err
	}
	frameBytes, rate := int64(s.header.FrameBytes()), float64(s.header.Rate)
	if !heard.finished || heard.bytes != r.headBytes+r.bytes || r.bytes%frameBytes != 0 {
		return r.process.EndedEarly()
	}
	stated, seconds := r.statedSeconds(), float64(r.bytes/frameBytes)/rate
	r.cutShort = s.cutShort || heard.cutShort && !s.isChecked
	switch isShort := seconds < stated-slackSeconds; {
	case r.cutShort:
	case s.damage != "":
		s.env.Lose(media.LostDamaged, "the file is damaged: "+s.damage)
	case heard.first != "":
		s.env.Lose(media.LostDamaged, "the file is damaged, and was decoded as far as ffmpeg could: "+heard.first)
	case isShort && heard.seconds >= stated-slackSeconds:
		s.env.Warn(fmt.Sprintf("the sound has gaps of %.1f s in all, which are closed", stated-seconds))
	case isShort && s.isChecked:
		return r.process.EndedEarly()
	case isShort:
		r.cutShort = true
	}
	if heard.changedShape {
		s.env.Lose(media.LostSound, "the rate or the channels change along the way, and ffmpeg made them all like the first")
	}
	return nil
}

// statedSeconds is 0 unless the file gives the length of this sound.
func (r *reader) statedSeconds() float64 {
	s := r.source
	hasOthers := slices.ContainsFunc(s.listing.streams, func(other stream) bool { return other != s.sound && !other.isCover() })
	switch {
	case s.listing.isGuess:
		return 0
	case s.frames != sound.UnknownLength:
		return float64(s.frames) / float64(s.header.Rate)
	case hasOthers:
		return 0
	}
	return s.listing.seconds
}

// complaints is what ffmpeg says while it decodes. It ends with success after most damage.
type complaints struct {
	demuxer, codec string

	first                  string
	cutShort, changedShape bool
	isDecoding, finished   bool
	bytes                  int64   // that it wrote
	seconds                float64 // where the last of them lies in the file
}

func (c *complaints) hear(line string) {
	m := parseMessage(line)
	says := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(m.text, word) })
	}
	// While it opens the file it also looks at the video and the covers.
	isOfSound := c.isDecoding || strings.HasPrefix(m.from, "["+c.demuxer) || strings.HasPrefix(m.from, "["+c.codec)
	switch {
	case m.level == "":
		c.hearProgress(line)
	case m.level == "info":
		c.changedShape = c.changedShape || c.isDecoding && says("frame changed from rate", "because audio parameters changed")
		c.isDecoding = c.isDecoding || strings.HasPrefix(m.text, "Stream mapping:")
	case !isOfSound, says("monoton", "Could not update timestamps"):
	case says("ended prematurely", "partial file"), says("Packet corrupt") && c.demuxer != "mpegts" && c.demuxer != "wav":
		c.cutShort = true
	case c.first == "" && (m.isError() || says("corrupt")) && (c.demuxer != "wav" || m.isError()):
		c.first = m.text
	}
}

func (c *complaints) hearProgress(line string) {
	key, value, _ := strings.Cut(line, "=")
	number, _ := strconv.ParseInt(value, 10, 64)
	switch key {
	case "total_size":
		c.bytes = number
	case "out_time_us":
		c.seconds = float64(number) / 1e6
	case "progress":
		c.finished = value == "end"
	}
}
